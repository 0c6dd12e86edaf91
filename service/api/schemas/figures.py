"""The figures that backtests and the accuracy of issued forecasts share."""

from marshmallow import fields

from service.api.schemas.common import Reply, about, by_name, count, number, text


def _coverage() -> fields.Dict:
    return by_name(fields.Float(), "The percentage of outcomes in each central band.", {"50": 51.2, "90": 89.6})


class PeakFiguresSchema(Reply):
    count = count("Days scored.", 28)
    mape = number(example=1.4, allow_none=True)
    mae = number(example=19.3)
    bias = number(example=-2.1)
    coverage = _coverage()
    timing_minutes = number("The mean distance from the measured time of the peak.", 35.0, allow_none=True)
    within_hour = number("The percentage of days on which that was an hour or less.", 89.3, allow_none=True)


class FiguresSchema(Reply):
    count = count("Points scored. With none, the other figures are null.", 672)
    mape = number("In percent. Null where load nears zero.", 1.6, allow_none=True)
    mape_reason = text("Why `mape` is null.", allow_none=True)
    mae = number(example=17.2, allow_none=True)
    rmse = number(example=23.9, allow_none=True)
    bias = number("The mean of forecast less measured.", -0.4, allow_none=True)
    pinball = number("The mean over the seven default quantiles.", 5.1, allow_none=True)
    coverage = _coverage()
    skill = number("1 less the ratio of `mae` to that of last week's load.", 0.74, allow_none=True)
    peak = fields.Nested(PeakFiguresSchema, required=True, allow_none=True, metadata=about("Of the day's peak."))


class UnscoredSchema(Reply):
    missing = count("Intervals with no load reading.", 0)
    faulty = count("Intervals whose reading cleaning found faulty.", 1)
    outage = count("Intervals in an event of the kind `outage`.", 0)
