"""The archive of issued forecasts."""

from typing import Any

from flask import Response

from service.api import access
from service.api.blueprint import Blueprint, context
from service.api.creation import LOCATION, REPEATED, created
from service.api.forecast_replies import CSV_EXAMPLE, document_reply
from service.api.replies import json_reply, page, wanted_format
from service.api.schemas.forecasts import ForecastRequestSchema, ForecastTableQuery
from service.api.schemas.issued import (
    IssuedForecastListSchema,
    IssuedForecastQuery,
    IssuedForecastSchema,
    LatestIssuedForecastQuery,
)
from service.operations.forecasts import issued
from service.operations.forecasts.csv_layout import CsvLayout
from service.operations.totals.screening import screened_document
from service.storage.forecasts.issued import IssuedForecast
from service.storage.series.series import Series

routes = Blueprint("Issued forecasts", "What was issued, just as it was. Nothing here can be changed or deleted.")


@routes.post("/series/<series_id>/issued-forecasts")
@routes.arguments(ForecastRequestSchema(), required=False, example={"product": "next-day"})
@routes.response(201, IssuedForecastSchema, headers=LOCATION)
@routes.alt_response(200, schema=IssuedForecastSchema, description=REPEATED, success=True)
def issue_forecast(body: dict[str, Any], series_id: str) -> tuple[Response, int, dict[str, str]]:
    """Issue a forecast

    The same request with the same `as_of` returns the first issued forecast again, whatever has changed since.
    """
    series, record, new = issued.issue(context(), series_id, caller=access.caller(), **body)
    document, status, headers = created(issued_body(series, record), new)
    return json_reply(document), status, headers


@routes.get("/series/<series_id>/issued-forecasts")
@routes.query(IssuedForecastQuery)
@routes.response(200, IssuedForecastListSchema)
def list_issued_forecasts(query: dict[str, Any], series_id: str) -> Response:
    """List issued forecasts, the last one issued first"""
    limit, before = query.pop("limit"), query.pop("cursor", None)
    series, found = issued.listed(context(), series_id, before=before, limit=limit + 1, **query)
    shown, following = page(found, limit, lambda record: record.key)
    return json_reply({"issued_forecasts": [issued_body(series, record) for record in shown], "next": following})


@routes.get("/series/<series_id>/issued-forecasts/latest")
@routes.query(LatestIssuedForecastQuery)
@routes.response(200, IssuedForecastSchema)
@routes.also_as("text/csv", CSV_EXAMPLE)
def get_latest_issued_forecast(query: dict[str, Any], series_id: str) -> Response:
    """Get the issued forecast with the latest `as_of` for a date"""
    return _reply(*issued.latest(context(), series_id, query["product"], query.get("date")), query)


@routes.get("/series/<series_id>/issued-forecasts/<issued_id>")
@routes.query(ForecastTableQuery)
@routes.response(200, IssuedForecastSchema)
@routes.also_as("text/csv", CSV_EXAMPLE)
def get_issued_forecast(query: dict[str, Any], series_id: str, issued_id: str) -> Response:
    """Get an issued forecast"""
    return _reply(*issued.get(context(), series_id, issued_id), query)


def _reply(series: Series, record: IssuedForecast, query: dict[str, Any]) -> Response:
    form = wanted_format(query.get("format"), "csv")
    reply = document_reply(issued_body(series, record), form, CsvLayout.taken_from(query, form), series)
    reply.headers["Clearload-Issued-Forecast"] = record.id
    return reply


def issued_body(series: Series, record: IssuedForecast) -> dict[str, Any]:
    issued_at = series.clock.text(record.issued_at)
    return {
        "id": record.id,
        "issued_at": issued_at,
        "schedule_id": record.schedule_id,
        **screened_document(record.document, access.caller()),
    }
