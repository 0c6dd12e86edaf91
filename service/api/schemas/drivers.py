from typing import Any

from marshmallow import Schema, fields

from forecasting.drivers import DAY_CHOICES
from service.api.schemas.common import Moment, Reply, WarningSchema, about, choice, count, many, number, text, time


def _one(schema: type[Reply], description: str | None = None, *, allow_none: bool = True) -> Any:
    return fields.Nested(schema, required=True, allow_none=allow_none, metadata=about(description))


class DriversQuery(Schema):
    start = Moment(metadata=about("A date or a time. Default: the first reading.", "2025-12-01"))
    end = Moment(metadata=about("Left out itself. Default: after the last reading.", "2026-03-01"))
    days = choice(DAY_CHOICES, "Every day, working days, or weekends and holidays.", load_default="all")


class CorrelationSchema(Reply):
    input = text(example="min_temperature_1")
    meaning = text(example="lowest temperature of the day before")
    days = count("On which both the input and the load are known.", 1820)
    average_load = number("Pearson's correlation with the day's average load.", -0.78, allow_none=True)
    peak_load = number("And with its peak.", -0.74, allow_none=True)


class LagSchema(Reply):
    hours = count(example=24)
    correlation = number(example=0.89, allow_none=True)


class CompositeSchema(Reply):
    value = number("The mean of the load's correlation and the size of the temperature's.", 0.86)
    load_input = text(example="peak_load_1")
    load_correlation = number(example=0.9)
    temperature_input = text(example="mean_temperature")
    temperature_correlation = number(example=-0.82)


class CompositesSchema(Reply):
    average_load = _one(CompositeSchema)
    peak_load = _one(CompositeSchema)


class SlopeSchema(Reply):
    threshold = number("The day's average temperature at which it sets in.", 13.5)
    load_per_degree = number("The extra load for each degree beyond the threshold.", 61.2)
    days = count("Beyond the threshold.", 1130)


class TemperatureResponseSchema(Reply):
    heating = _one(SlopeSchema, "Null if load does not rise with cold.")
    cooling = _one(SlopeSchema, "Null if load does not rise with heat.")
    explained = number("The share of the variance left by the calendar and growth that these account for.", 0.92)


class TemperatureResponsesSchema(Reply):
    average_load = _one(TemperatureResponseSchema)
    peak_load = _one(TemperatureResponseSchema)


class TrendSchema(Reply):
    load_per_year = number(example=78.4)
    percent_per_year = number("Of the mean load. Null unless load stays well above zero.", 3.6, allow_none=True)
    weather_corrected = fields.Boolean(required=True)


class TrendsSchema(Reply):
    average_load = _one(TrendSchema)
    peak_load = _one(TrendSchema)


class YearSchema(Reply):
    year = count(example=2025)
    days = count(example=365)
    average_load = number(example=2310.5)
    peak_load = number(example=4635.0)
    change_percent = number("Of average load, against the same days of the year before.", 3.1, allow_none=True)


class DriversSchema(Reply):
    series = text(example="north")
    unit = text(example="MW")
    temperature_unit = text(example="C")
    start = time("Of the first load reading in the period.", "2021-01-01T00:00:00-05:00")
    end = time("Of the last.")
    days = count("How many were analysed.", 1821)
    warnings = many(WarningSchema)
    correlations = many(CorrelationSchema)
    composite_correlation = _one(CompositesSchema, allow_none=False)
    temperature_response = _one(TemperatureResponsesSchema, allow_none=False)
    growth = _one(TrendsSchema, "The linear trend.", allow_none=False)
    years = many(YearSchema, "Each calendar year, as measured.")
    autocorrelation = many(LagSchema, "Of hourly load, on all days, for lags of up to a week.")
