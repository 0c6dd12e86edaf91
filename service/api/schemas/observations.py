from typing import Any

from marshmallow import Schema, fields, post_dump

from forecasting.core.variables import VARIABLES, WEATHER, Variable
from service.api.schemas.common import (
    Moment,
    Page,
    Reply,
    TableQuery,
    Text,
    about,
    count,
    many,
    number,
    page_limit,
    text,
    time,
    whole,
)

_VARIABLES = f"{', '.join(VARIABLES)} and a series' inputs"
_SPARSE = {"required": False, "allow_none": True}


class _Row(Reply):
    @post_dump(pass_original=True)
    def _with_inputs(self, dumped: dict[str, Any], row: dict[str, Any], **_: Any) -> dict[str, Any]:
        """A series' inputs are further numbers, under their own names."""
        return row | dumped

    timestamp = time("The start of the interval.")
    # Every schema has a method named load.
    power = number("The average power, in the series' unit.", 1184.2, data_key="load", attribute="load", **_SPARSE)


def _weather_field(variable: Variable) -> fields.Field:
    unit = "In the series' temperature unit." if variable.name == "temperature" else variable.unit
    return number(unit, variable.example, **_SPARSE)


ObservationSchema = _Row.from_dict({name: _weather_field(each) for name, each in WEATHER.items()}, name="Observation")
WeatherRowSchema = Reply.from_dict(
    {
        "timestamp": time("The start of the interval."),
        "issued_at": time("Of its run, where a body holds many.", required=False),
        **{name: _weather_field(each) for name, each in WEATHER.items()},
    },
    name="WeatherRow",
)


class PeriodQuery(Schema):
    start = Moment(metadata=about("A date or a time. Default: the first reading."))
    end = Moment(metadata=about("Left out of the period. Default: after the last reading."))


class ObservationQuery(PeriodQuery, TableQuery):
    limit = whole(1, 100_000, "The most intervals on a page. Default: 10,000 as JSON, and all as CSV.")


class ObservationListSchema(Page):
    observations = many(ObservationSchema)


class DeleteQuery(Schema):
    start = Moment(required=True, metadata=about("A date or a time.", "2026-03-04"))
    end = Moment(required=True, metadata=about("Left out of the period.", "2026-03-05"))
    variable = fields.List(Text(), metadata=about(f"Only these of {_VARIABLES}. Default: all."))


class DeletedSchema(Reply):
    deleted = count("Timestamps that lost a reading.", 24)


class QualityQuery(PeriodQuery):
    limit = page_limit()
    cursor = whole(0, 2**53, "Set by the previous page's `next`.")


class FlagSchema(Reply):
    variable = text(f"One of {_VARIABLES}.", "load")
    start = time()
    end = time(example="2026-03-05T10:00:00-05:00")
    reason = text("Stable, for programs.", "spike")
    detail = text(example="1 reading of 11842 MW. The jump is far larger than is usual.")
    station = text("Null for the series' own readings.", "albany", allow_none=True)


class QualitySchema(Page):
    flags = many(FlagSchema, "In time order.")
    total = count("Flags in the period, over all pages.", 1)
