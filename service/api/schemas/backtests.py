from marshmallow import Schema, fields

from forecasting import METHODS
from forecasting.evaluation.plan import BACKTEST_PRODUCTS, DEFAULT_DAYS, MAX_DAYS
from forecasting.request import MAX_DAYS_AHEAD
from service.api.schemas.common import (
    ID,
    Page,
    Reply,
    Text,
    WarningSchema,
    about,
    choice,
    count,
    many,
    text,
    time,
    whole,
)
from service.api.schemas.figures import FiguresSchema, UnscoredSchema


class PlanSchema(Schema):
    methods = fields.List(choice(METHODS), metadata=about("Default: `auto` alone.", ["auto", "gmdh"]))
    params = fields.Dict(values=fields.Dict(), metadata=about("Each method's parameters.", {"gmdh": {"cpm": 2}}))
    product = choice(BACKTEST_PRODUCTS, "Default: the first of these that every method serves.")
    start = Text(metadata=about(f"A local date. Default: {DEFAULT_DAYS} days before `end`.", "2026-01-01"))
    end = Text(metadata=about("A local date, left out. Default: after the last whole day of load.", "2026-03-01"))
    training_start = Text(allow_none=True, metadata=about("A local date. Default: the first reading.", "2023-01-01"))
    issue_time = Text(
        allow_none=True,
        metadata=about("The local time of issue on the day before. Default: the midnight that ends it.", "09:00"),
    )
    days_ahead = whole(1, MAX_DAYS_AHEAD, "3 issues Monday's forecast on Friday. Default: 1.", strict=True)
    refit_days = whole(1, MAX_DAYS, "Train again after this many days. Default: never.", strict=True, allow_none=True)
    weather = choice(("known", "observed"), "As for a forecast. Default: `known`.")


class TallySchema(WarningSchema):
    count = count("How many forecasts met it. `detail` is the first one's.", 28)


class HourFiguresSchema(FiguresSchema):
    hour = count("On the local clock.", 18)


class DayTypeFiguresSchema(FiguresSchema):
    day_type = choice(("workday", "weekend", "holiday"), required=True)


class MonthFiguresSchema(FiguresSchema):
    month = text(example="2026-01")


class ResultSummarySchema(Reply):
    method = text(example="auto")
    trainings = count(example=1)
    warnings = many(TallySchema)
    skipped = many(TallySchema, "Forecasts that could not be made, as when the meter had been silent for a week.")
    overall = fields.Nested(FiguresSchema, required=True)
    on_measured_weather = fields.Nested(
        FiguresSchema,
        allow_none=True,
        metadata=about(
            "If forecasts had to estimate their weather, for want of stored weather forecasts: `overall`, with those "
            "made again on the measured weather. The error with real weather forecasts lies between the two."
        ),
    )


class ResultSchema(ResultSummarySchema):
    by_hour = many(HourFiguresSchema)
    by_day_type = many(DayTypeFiguresSchema)
    by_month = many(MonthFiguresSchema)


class BacktestSummarySchema(Reply):
    id = text(example=ID)
    series = text(example="north")
    job_id = text("The job that ran it.", ID)
    created_at = time()
    plan = fields.Nested(PlanSchema, required=True, metadata=about("With its defaults filled in."))
    unit = text("Of the errors.", "MW")
    unscored = fields.Nested(UnscoredSchema, required=True)
    points_url = text("The points as CSV.", f"/v1/backtests/{ID}/points")
    results = many(ResultSummarySchema, "One for each method.")


class BacktestSchema(BacktestSummarySchema):
    results = many(ResultSchema, "One for each method.")


class BacktestListSchema(Page):
    backtests = many(BacktestSummarySchema)
