from marshmallow import Schema, fields

from service.api.schemas.common import (
    ID,
    Page,
    Reply,
    Text,
    WarningSchema,
    about,
    by_name,
    count,
    many,
    page_limit,
    text,
    time,
)
from service.api.schemas.forecasts import ForecastRequestSchema, SeriesProblemSchema
from service.api.schemas.issued import IssuedForecastSchema, LatestIssuedForecastQuery
from service.api.schemas.jobs import JobSchema
from service.api.schemas.models import TrainingSchema
from service.api.schemas.selection import SelectionQuery, SelectionSchema
from service.api.schemas.uploads import ChangesSchema, InterpretationSchema, ObservationUploadQuery


class BulkUploadQuery(ObservationUploadQuery):
    series_column = fields.String(metadata=about("The column that names each row's series."))


class BulkReceiptSchema(Reply):
    series = by_name(fields.Nested(ChangesSchema), "The counts of each series in the file.")
    dry_run = fields.Boolean(required=True, metadata=about("If true, the counts say what would happen.", False))
    interpretation = fields.Nested(InterpretationSchema, required=True)
    warnings = many(WarningSchema, "Each names the series that it is about.")


class SetupSchema(Schema):
    max_bytes = 2**24

    series = fields.List(
        fields.Dict(), load_default=list, metadata=about("Each has an `id`, and the fields of PUT /v1/series/{id}.")
    )
    stations = fields.List(
        fields.Dict(), load_default=list, metadata=about("Each has an `id`, and the fields of PUT /v1/stations/{id}.")
    )
    dry_run = fields.Boolean(load_default=False, metadata=about("Say what would change, and store nothing."))


class SetupReportSchema(Reply):
    series = by_name(fields.String(), "`created`, `updated` or `unchanged`, by id.", {"north": "created"})
    stations = by_name(fields.String(), "Likewise.", {})
    dry_run = fields.Boolean(required=True)


class TagQuery(Schema):
    limit = page_limit()
    cursor = Text(metadata=about("Set by the previous page's `next`."))


class TagSchema(Reply):
    tag = text(example="feeders")
    series_count = count(example=200)


class TagListSchema(Page):
    tags = many(TagSchema)


class BulkTrainingSchema(SelectionSchema, TrainingSchema):
    pass


class BulkJobsSchema(Reply):
    jobs = many(JobSchema, "Members come before their totals.")
    errors = many(SeriesProblemSchema, "One for each series that cannot train.")


class BulkIssueSchema(SelectionSchema, ForecastRequestSchema):
    pass


class IssuedSummarySchema(Reply):
    id = text(example=ID)
    series = text(example="north")
    created = fields.Boolean(required=True, metadata=about("False if it had been issued already."))
    as_of = time()
    model = by_name(None, "As in a forecast.", {"id": ID, "method": "auto"})
    fallback = by_name(None, "As in a forecast.", allow_none=True)
    warnings = many(WarningSchema)


class BulkIssuedSchema(Reply):
    issued_forecasts = many(IssuedSummarySchema, "Without their points, which `/v1/issued-forecasts/latest` gives.")
    errors = many(SeriesProblemSchema, "One for each series that has no forecast.")


class CollectQuery(SelectionQuery, LatestIssuedForecastQuery):
    pass


class CollectedSchema(Reply):
    forecasts = many(IssuedForecastSchema, "By the series' id.")
    errors = many(SeriesProblemSchema, "One for each series that has none.")
