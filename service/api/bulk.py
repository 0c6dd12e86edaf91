"""One request for many series."""

from collections.abc import Callable
from typing import Any, TypeVar

from flask import Response
from marshmallow import Schema, ValidationError

from forecasting.errors import InvalidInput
from service.api import access
from service.api.batch import MAX_SERIES, checked_batch
from service.api.blueprint import Blueprint, context
from service.api.bodies import uploaded_file
from service.api.issued import issued_body
from service.api.jobs import job_body
from service.api.many_forecasts import CSV_EXAMPLE, many_reply
from service.api.parsing import described
from service.api.replies import json_reply, page, wanted_format
from service.api.schemas.bulk import (
    BulkIssuedSchema,
    BulkIssueSchema,
    BulkJobsSchema,
    BulkReceiptSchema,
    BulkTrainingSchema,
    BulkUploadQuery,
    CollectedSchema,
    CollectQuery,
    SetupReportSchema,
    SetupSchema,
    TagListSchema,
    TagQuery,
)
from service.api.schemas.series import SeriesSettingsSchema
from service.api.schemas.stations import StationSettingsSchema
from service.api.selecting import problem_of, selection_of
from service.api.series import definition_of
from service.api.uploads import read_options, request_body
from service.operations.forecasts import collecting, many
from service.operations.forecasts.csv_layout import CsvLayout
from service.operations.forecasts.issued import day_range
from service.operations.models import bulk_training
from service.operations.models.training import TrainingRequest
from service.operations.series import bulk_uploads, setup
from service.operations.series.definitions import naming
from service.operations.series.selection import chosen, tag_counts
from service.operations.totals.screening import screened_document
from service.storage.weather.stations import StationSettings

_Item = TypeVar("_Item")

routes = Blueprint("Many series", "One request for a whole network. `tag`, or a list of ids in `series`, selects them.")


@routes.post("/observations")
@access.filters_series
@routes.doc(requestBody=request_body({"timestamp": "2026-03-04T09:00:00-05:00", "north": 1184.2, "south": 731.0}))
@routes.query(BulkUploadQuery)
@routes.response(200, BulkReceiptSchema)
def upload_many(query: dict[str, Any]) -> Response:
    """Upload load and weather for many series

    With `series_column`, that column names each row's series. Without it, each column headed by a series' id is its
    load. Weather goes to each series of its row. The file is stored whole or not at all.
    """
    dry_run, series_column = query.pop("dry_run"), query.pop("series_column", None)
    with uploaded_file() as file:
        options = read_options(query)
        receipt = bulk_uploads.upload(context(), file, options, series_column, access.caller(), dry_run=dry_run)
    return json_reply(
        {
            "series": {name: vars(changes) for name, changes in receipt.changes.items()},
            "dry_run": dry_run,
            "interpretation": receipt.interpretation.to_dict(),
            "warnings": [vars(warning) for warning in receipt.warnings],
        }
    )


@routes.post("/series")
@access.filters_series
@routes.arguments(
    SetupSchema(), example={"series": [{"id": "east", "timezone": "America/New_York", "tags": ["zones"]}]}
)
@routes.response(200, SetupReportSchema)
def set_up_many(body: dict[str, Any]) -> Response:
    """Create or update many series, and their stations

    Each is set as by PUT, and they may name each other in any order. All are stored or none, and sending the same again
    changes nothing. A series that is not listed is left alone.
    """
    setup.check_size(len(body["series"]), len(body["stations"]))
    wanted = _by_id(body["series"], SeriesSettingsSchema(), definition_of, "Series")
    places = _by_id(body["stations"], StationSettingsSchema(), lambda each: StationSettings(**each), "Station")
    report = setup.apply(context(), wanted, places, access.caller(), dry_run=body["dry_run"])
    return json_reply({**vars(report), "dry_run": body["dry_run"]})


@routes.get("/tags")
@access.filters_series
@routes.query(TagQuery)
@routes.response(200, TagListSchema)
def list_tags(query: dict[str, Any]) -> dict[str, Any]:
    """List the tags in use"""
    counts = tag_counts(context(), access.caller())
    shown, following = page(sorted(tag for tag in counts if tag > query.get("cursor", "")), query["limit"], str)
    return {"tags": [{"tag": tag, "series_count": counts[tag]} for tag in shown], "next": following}


@routes.post("/models")
@access.filters_series
@routes.arguments(BulkTrainingSchema(), example={"tag": "feeders", "method": "auto"})
@routes.response(202, BulkJobsSchema)
def train_many(body: dict[str, Any]) -> dict[str, Any]:
    """Train up to 1,000 series

    Each gets a job, and a total's waits for those of its members. `GET /v1/jobs?tag` follows them all.
    """
    selection = selection_of(body)
    made, errors = bulk_training.submit(context(), selection, TrainingRequest(**body), access.caller())
    return {"jobs": [job_body(each) for each in made], "errors": [problem_of(*each) for each in errors.items()]}


@routes.post("/issued-forecasts")
@access.filters_series
@routes.arguments(BulkIssueSchema(), example={"tag": "feeders", "product": "next-day"})
@routes.response(200, BulkIssuedSchema)
def issue_many(body: dict[str, Any]) -> Response:
    """Issue a forecast for each of up to 1,000 series

    All are made as of the same moment. A series that fails is listed in `errors`, and the others are still issued.
    With `as_of`, sending it again issues only those that are missing.
    """
    found = chosen(context(), selection_of(body), access.caller(), MAX_SERIES)
    issued, errors = [], []
    for series, made in many.issue(context(), found, caller=access.caller(), **checked_batch(body, len(found))):
        if isinstance(made, Exception):
            errors.append(problem_of(series.id, made))
        else:
            document = screened_document(made[0].document, access.caller())
            summary = {name: document[name] for name in ("series", "as_of", "model", "fallback", "warnings")}
            issued.append({"id": made[0].id, "created": made[1], **summary})
    return json_reply({"issued_forecasts": issued, "errors": errors})


@routes.get("/issued-forecasts/latest")
@access.filters_series
@routes.query(CollectQuery)
@routes.response(200, CollectedSchema)
@routes.also_as("text/csv", CSV_EXAMPLE)
def collect_many(query: dict[str, Any]) -> Response:
    """Get each series' issued forecast with the latest `as_of` for a date

    A series that has none is listed in `errors`. In CSV, the header `Clearload-Missing-Count` counts those, and
    `Clearload-Missing` names the first 30.
    """
    found = chosen(context(), selection_of(query), access.caller())
    for series in found[:1] if "date" in query else ():
        day_range(series, query["date"])
    documents = (
        (series.id, record if isinstance(record, Exception) else issued_body(series, record))
        for series, record in collecting.latest(context(), found, query["product"], query.get("date"))
    )
    form = wanted_format(query.get("format"), "csv")
    return many_reply(documents, form, CsvLayout.taken_from(query, form))


def _by_id(
    items: list[dict[str, Any]], schema: Schema, build: Callable[[dict[str, Any]], _Item], noun: str
) -> dict[str, _Item]:
    """Each is checked here and not by the request's schema, so that a refusal gives its id and not its place."""
    found: dict[str, _Item] = {}
    for place, item in enumerate(items, 1):
        if not isinstance(name := item.pop("id", None), str):
            raise InvalidInput(f"{noun} number {place:,} needs an id, as text.", code="invalid_request")
        with naming(name, 2, noun):
            if name in found:
                raise InvalidInput("it is listed twice. Keep one.")
            try:
                found[name] = build(schema.load(item))
            except ValidationError as error:
                raise InvalidInput(described(error.normalized_messages()), code="invalid_request") from None
    return found
