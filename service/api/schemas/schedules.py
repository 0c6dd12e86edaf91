from marshmallow import Schema, fields, validate

from forecasting import METHODS, PRODUCTS
from forecasting.request import MAX_DAYS_AHEAD
from service.api.schemas.common import (
    ID,
    Page,
    Reply,
    Text,
    WarningSchema,
    about,
    by_name,
    choice,
    many,
    text,
    time,
    whole,
)
from service.api.schemas.forecasts import ForecastOptions, levels
from service.operations.schedules.schedules import KEEP_MODELS
from service.storage.schedules.schedules import ACTIONS, STATUSES

_CRON = about("Minute, hour, day of month, month and day of week, on the series' clock.", "0 9 * * *")


class ScheduleOptions(ForecastOptions):
    product = choice(PRODUCTS, "To issue. Default: next-day.")
    days_ahead = whole(
        0, MAX_DAYS_AHEAD, "For `next-day`, `peak` or `energy`: 1 is tomorrow. 0, today, suits the last two."
    )
    quantiles = levels()
    method = choice(METHODS, "To train. Default: auto.")
    params = fields.Dict(metadata=about("To train: the method's parameters."))
    history_days = whole(14, 7300, "To train on the last days only. Default: all the history.")
    keep_models = whole(1, 1000, f"To train: how many of its newest models are never pruned. Default: {KEEP_MODELS}.")


class NewScheduleSchema(ScheduleOptions):
    action = choice(ACTIONS, "`issue` a forecast, or `train` a model and activate it if it is better.", required=True)
    cron = Text(required=True, validate=validate.Length(max=200), metadata=_CRON)
    enabled = fields.Boolean(load_default=True)


class ScheduleChangeSchema(Schema):
    cron = Text(validate=validate.Length(max=200), metadata=_CRON)
    enabled = fields.Boolean(metadata=about("False pauses it."))


class RunSchema(Reply):
    due_at = time("The time that the cron expression gave, and the `as_of` of an issued forecast.")
    ran_at = time()
    missed_since = time(
        "The first of the earlier times that were missed, and that this run stands for.", allow_none=True
    )
    status = choice(STATUSES, required=True)
    job_id = text("Of a training.", ID, allow_none=True)
    result = by_name(
        None,
        "`issued_forecast_id` and `fallback`; or the job's `model_id`, `activated` and `comparisons`.",
        {"issued_forecast_id": ID, "fallback": None},
        allow_none=True,
    )
    error = fields.Nested(WarningSchema, required=True, allow_none=True)


class ScheduleSchema(Reply, ScheduleOptions):
    id = text(example=ID)
    action = choice(ACTIONS, required=True)
    cron = fields.String(required=True, metadata=_CRON)
    timezone = text("The series'.", "America/New_York")
    shared_schedule_id = text("The shared schedule that this is a copy of, if any.", ID, allow_none=True)
    enabled = fields.Boolean(required=True)
    next_run_at = time("Null while it is paused.", allow_none=True)
    last_run = fields.Nested(RunSchema, required=True, allow_none=True)
    created_at = time()


class ScheduleListSchema(Page):
    schedules = many(ScheduleSchema)


class RunListSchema(Page):
    runs = many(RunSchema)
