from marshmallow import Schema, fields

from forecasting import PRODUCTS
from forecasting.request import MAX_DAYS_BACK, MAX_HOURS, MAX_WEEKS, PREVIOUS_DAY, QUANTILES
from service.api.schemas.annotations import AppliedAdjustmentSchema
from service.api.schemas.common import (
    ID,
    Moment,
    Repeated,
    Reply,
    TableQuery,
    Text,
    WarningSchema,
    about,
    by_name,
    choice,
    count,
    many,
    number,
    text,
    time,
    whole,
)
from service.api.schemas.explanations import DayComparisonSchema, PointExplanationSchema
from service.api.schemas.selection import SelectionSchema
from service.api.schemas.uploads import UploadQuery
from service.operations.forecasts.csv_layout import DECIMALS, DELIMITERS
from service.operations.forecasts.fallback import SOURCES

_QUANTILES = f"Default: {','.join(map(str, QUANTILES))}."


def levels() -> fields.List[float]:
    return fields.List(fields.Float(), metadata=about(_QUANTILES))


class ForecastOptions(Schema):
    """Those that do not depend on the moment, and so suit a schedule too."""

    model = Text(
        metadata=about(
            "A model's id, or a method for its newest model. A named model never falls back. Default: the active one."
        )
    )
    explain = fields.Boolean(metadata=about("Adds an explanation to each point."))
    with_weather = fields.Boolean(metadata=about("Adds to each point the weather and inputs, as the model used them."))
    compare = choice((PREVIOUS_DAY,), "Adds to each point its change from the day before, by cause.")
    hours = whole(1, MAX_HOURS, "For `curve`. Default: 48.")
    weeks = whole(1, MAX_WEEKS, "For `weekly`. Default: 4.")
    threshold = fields.Float(metadata=about("For `peak`: adds the probability of exceeding this load."))
    month_peak = fields.Boolean(metadata=about("For `peak`: adds the probability that it is the peak of its month."))
    cross_check = fields.Boolean(metadata=about("For `peak` and `energy`: adds the newest tree model's opinion."))
    members = fields.Boolean(metadata=about("For a total: adds the forecast of each member. They add up to it."))


class _AtMoment(ForecastOptions):
    as_of = Moment(
        metadata=about(
            "The forecast origin; default now. Only load that had ended by then is used. `latest` is the end of the "
            "newest load reading, with all the weather that is stored."
        )
    )
    weather = choice(
        ("known", "observed"),
        "`known`, the default: measurements before `as_of`, then the newest weather forecast issued by then, then an "
        "estimate. `observed`: measured weather throughout.",
    )
    compare = Text(
        metadata=about(
            f"`{PREVIOUS_DAY}`, or a date before the forecast's first day and at most {MAX_DAYS_BACK} days before "
            "`as_of`. Adds to each point its change from that day, by cause. Not for `weekly`. With format=text, the "
            f"default is `{PREVIOUS_DAY}`."
        )
    )
    date = fields.Date(
        metadata=about(
            "For `next-day`, `peak` and `energy`: the local day, up to 7 days on. The last two also serve today."
        )
    )


class CsvLayoutQuery(Schema):
    csv_columns = Repeated(
        Text(),
        metadata=about("For CSV: exactly these columns, in this order. Default: those that the forecast has."),
    )
    csv_delimiter = choice(DELIMITERS, "For CSV. Default: `comma`.")
    csv_decimal = choice(DECIMALS, "For CSV: the decimal mark. Default: `point`.")
    csv_timezone = Text(metadata=about("For CSV: the IANA zone of its times, such as UTC. Default: the series'."))


class ForecastTableQuery(TableQuery, CsvLayoutQuery):
    pass


class ForecastQuery(_AtMoment, CsvLayoutQuery):
    quantiles = Repeated(fields.Float(), metadata=about(f"Repeated, or with commas. {_QUANTILES}"))
    format = choice(("json", "csv", "text"), "Default: by the Accept header, else JSON.")


class WhatIfQuery(ForecastQuery, UploadQuery):
    class Meta:
        exclude = ("dry_run",)

    temperature_offset = fields.Float(metadata=about("Degrees, in the series' unit, to add from `as_of` on."))


class ForecastRequestSchema(_AtMoment):
    product = choice(PRODUCTS, load_default="next-day")
    quantiles = levels()


class BatchRequestSchema(SelectionSchema, ForecastRequestSchema):
    format = choice(("json", "csv"), "As in the query string.")


class PeakHourSchema(Reply):
    start = time(example="2026-03-05T18:00:00-05:00")
    probability = number(example=0.72)


class MonthPeakSchema(Reply):
    probability = number("That this day sets the peak of its calendar month.", 0.18)
    measured_so_far = number("The month's highest valid reading. Null before its first.", 1291.5, allow_none=True)
    measured_time = time("The start of that reading.", allow_none=True)
    quantiles = by_name(fields.Float(), "Of the month's peak.", {"0.05": 1291.5, "0.5": 1318.0, "0.95": 1402.3})


class WeatherValueSchema(Reply):
    value = number("Blended over the stations and, if forecast, corrected.", 21.4)
    source = choice(("observed", "forecast", "estimated"), required=True)


class PointSchema(Reply):
    start = time(example="2026-03-05T00:00:00-05:00")
    end = time(example="2026-03-05T01:00:00-05:00")
    value = number(example=812.4)
    quantiles = by_name(fields.Float(), "By level. They never cross.", {"0.05": 789.0, "0.5": 812.1, "0.95": 838.9})
    model_value = number("Where an adjustment touches the point: the model's own value.", 777.4, required=False)
    peak_time = time("Of `peak`: the start of the highest interval in its most likely hour.", required=False)
    peak_hours = many(PeakHourSchema, "Of `peak`: the probability that it falls in each hour.", required=False)
    exceedance_probability = number("Of `peak`, with `threshold`.", 0.08, required=False)
    average_load = number("Of `energy`.", 1034.7, required=False)
    measured_so_far = number(
        "Of today's `peak` or `energy`, once the day has a valid reading: the highest of them, or their energy.",
        1180.4,
        required=False,
    )
    month_peak = fields.Nested(MonthPeakSchema, metadata=about("Of `peak`, with month_peak=true."))
    explanation = fields.Nested(PointExplanationSchema, metadata=about("With explain=true."))
    comparison = fields.Nested(DayComparisonSchema, metadata=about("With `compare`."))
    weather = by_name(
        fields.Nested(WeatherValueSchema),
        "With with_weather=true, by variable: for `peak` at the peak's interval, and for `energy` the day's mean. "
        "`weekly` and a profile of similar days have none.",
        required=False,
    )


class ModelNameSchema(Reply):
    id = text("Null for the similar-day and bottom-up fallbacks.", ID, allow_none=True)
    method = text(example="auto")


class FallbackSchema(Reply):
    source = choice(SOURCES, required=True)
    reason = text("Why the active model did not answer: the code of its error.", "damaged_artifact")


class CrossCheckSchema(Reply):
    model = fields.Nested(ModelNameSchema, required=True)
    value = number("The tree's.", 1412.0)
    difference = number("The model's own value less the tree's.", 18.2)
    tolerance = number("The largest difference that their uncertainty explains.", 96.5)
    agrees = fields.Boolean(required=True)
    explanation = fields.Nested(PointExplanationSchema, required=True)


class ForecastWarningSchema(WarningSchema):
    members = many(fields.String(), "On a total: the first 100 series under it that this concerns.", required=False)
    count = count("On a total: how many it concerns.", 1, required=False)


class MemberForecastSchema(Reply):
    series = text(example="north")
    product = choice(PRODUCTS, required=True)
    as_of = time(example="2026-03-04T09:00:00-05:00")
    unit = text("Of the values: the series' unit, or its energy unit for `energy`.", "MW")
    model = fields.Nested(ModelNameSchema, required=True)
    fallback = fields.Nested(
        FallbackSchema, required=True, allow_none=True, metadata=about("Null unless a fallback made the forecast.")
    )
    weather_source = choice(
        ("observed", "forecast", "estimated", "none"),
        "`estimated` if any part was; `none` if the model uses no weather.",
        required=True,
    )
    warnings = many(ForecastWarningSchema)
    adjustments = many(AppliedAdjustmentSchema, "Those that it includes, in the order applied.")
    points = many(PointSchema)
    cross_check = fields.Nested(CrossCheckSchema, metadata=about("With cross_check=true."))
    reconciliation = choice(("bottom-up", "mint"), "Of a total: how it was made to agree with its members.")


class ForecastSchema(MemberForecastSchema):
    members = many(
        MemberForecastSchema,
        "With members=true, in the total's unit. On `peak`, each value is the member's share of the total's peak. A "
        "total with a meter of its own also has the member `(unaccounted)`.",
        required=False,
    )


class SeriesProblemSchema(Reply):
    series = text(example="south")
    status = count("What a request for this series alone would have got.", 409)
    code = text(example="stale_load")
    detail = text()


class BatchSchema(Reply):
    forecasts = many(ForecastSchema, "In the order asked for.")
    errors = many(SeriesProblemSchema, "One for each series that has no forecast.")
