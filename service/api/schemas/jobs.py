from marshmallow import fields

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
    number,
    text,
    time,
)
from service.storage.jobs import STATUSES


class JobQuery(PageQuery):
    series = fields.String(metadata=about("Only this series' jobs."))
    tag = Text(metadata=about("Only the jobs of the series with this tag."))
    status = choice(STATUSES)


class ComparisonSchema(Reply):
    incumbent_id = text("The model that was active.", ID)
    products = many(fields.String(), "What it was active for.", ["next-day"])
    better = fields.Boolean(required=True, metadata=about("Whether the new model won."))
    detail = text("The verdict in words.")
    figures = by_name(None, "The days and errors behind it; null if none could be had.", allow_none=True)


class JobResultSchema(Reply):
    model_id = text("Of a training.", ID, required=False)
    activated = many(fields.String(), "The products that the model became active for.", ["next-day"], required=False)
    comparisons = many(ComparisonSchema, "With activate=if-better, one for each model challenged.", required=False)
    backtest_id = text("Of a backtest.", ID, required=False)


class JobErrorSchema(Reply):
    code = text(example="not_enough_data")
    detail = text("The cause and the remedy.")


class JobSchema(Reply):
    id = text(example=ID)
    kind = text("`training`, `backtest`, or `issue` for a scheduled issue that failed.", "training")
    series = text(example="north")
    status = choice(STATUSES, required=True)
    progress = number("From 0 to 1.", 0.4)
    result = fields.Nested(JobResultSchema, required=True, allow_none=True)
    error = fields.Nested(JobErrorSchema, required=True, allow_none=True)
    request = by_name(None, "What was asked for.", {"method": "auto"})
    attempts = count("More than 1 if a worker died on it.", 1)
    created_at = time()
    started_at = time(allow_none=True)
    finished_at = time(allow_none=True)


class JobListSchema(Page):
    jobs = many(JobSchema)
