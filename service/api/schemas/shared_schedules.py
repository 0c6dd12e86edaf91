from marshmallow import Schema, fields

from service.api.schemas.common import (
    ID,
    Page,
    PageQuery,
    Reply,
    Text,
    about,
    by_name,
    choice,
    count,
    many,
    page_limit,
    text,
    time,
)
from service.api.schemas.schedules import NewScheduleSchema, RunSchema, ScheduleOptions
from service.api.schemas.selection import SelectionSchema
from service.storage.schedules.schedules import ACTIONS, STATUSES


class NewSharedScheduleSchema(SelectionSchema, NewScheduleSchema):
    pass


class SharedScheduleQuery(PageQuery):
    tag = Text(metadata=about("Only those of this tag."))


class SharedScheduleSchema(Reply, ScheduleOptions):
    id = text(example=ID)
    tag = text("Null if it was given a list of series.", "feeders", allow_none=True)
    action = choice(ACTIONS, required=True)
    cron = text("On each series' own clock.", "0 9 * * *")
    enabled = fields.Boolean(required=True)
    series_count = count("The series that it covers now.", 200)
    waiting = count("The series whose run is due, and has not been made yet.", 0)
    last_runs = by_name(fields.Integer(), "How many series' newest run has each status.", {"succeeded": 200})
    next_run_at = time("The earliest of any series. Null while it is paused, or has no series.", allow_none=True)
    created_at = time()


class SharedScheduleListSchema(Page):
    schedules = many(SharedScheduleSchema)


class LastRunQuery(Schema):
    status = choice(STATUSES)
    limit = page_limit()
    cursor = Text(metadata=about("Set by the previous page's `next`."))


class LastRunSchema(RunSchema):
    series = text(example="north")


class LastRunListSchema(Page):
    runs = many(LastRunSchema)
