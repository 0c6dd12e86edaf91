"""Weather forecast runs."""

from typing import Any

from flask import Response

from forecasting.core.clock import Clock
from service.api.blueprint import Blueprint, context
from service.api.bodies import uploaded_file
from service.api.replies import json_reply, page, wanted_format
from service.api.rows import as_csv, as_objects
from service.api.schemas.common import PageQuery, TableQuery
from service.api.schemas.uploads import WeatherReceiptSchema, WeatherUploadQuery, WeatherUploadSchema
from service.api.schemas.weather import WeatherIssueListSchema, WeatherRowsSchema
from service.api.uploads import read_options, receipt_body, request_body
from service.operations.holders import HolderId
from service.operations.series import uploads
from service.operations.weather import weather
from service.storage.holders import SERIES
from service.storage.weather.weather import WeatherRunSummary

routes = Blueprint("Weather forecasts", "Every run is kept; a forecast uses the newest one issued by its as_of.")


@routes.post("/series/<series_id>/weather-forecasts")
@routes.doc(
    requestBody=request_body({"timestamp": "2026-03-05T09:00:00-05:00", "temperature": 4.5}, WeatherUploadSchema)
)
@routes.query(WeatherUploadQuery)
@routes.response(200, WeatherReceiptSchema)
def upload_weather_forecast(query: dict[str, Any], series_id: str) -> dict[str, Any]:
    """Upload a weather forecast run, or many runs with an `issued_at` column

    Uploads with the same `issued_at` merge. Without `issued_at`, a repeat of the newest run adds nothing.
    """
    return upload_reply(query, HolderId(SERIES, series_id))


@routes.get("/series/<series_id>/weather-forecasts")
@routes.query(PageQuery)
@routes.response(200, WeatherIssueListSchema)
def list_weather_forecasts(query: dict[str, Any], series_id: str) -> dict[str, Any]:
    """List the weather forecast runs, newest first"""
    return list_reply(query, HolderId(SERIES, series_id))


@routes.get("/series/<series_id>/weather-forecasts/<issued_at>")
@routes.query(TableQuery)
@routes.response(200, WeatherRowsSchema)
@routes.also_as("text/csv", "timestamp,temperature\n2026-03-05T09:00:00-05:00,4.5\n")
def get_weather_forecast(query: dict[str, Any], series_id: str, issued_at: str) -> Response:
    """Read one weather forecast run back"""
    return run_reply(query, HolderId(SERIES, series_id), issued_at)


@routes.delete("/series/<series_id>/weather-forecasts/<issued_at>")
@routes.response(204)
def delete_weather_forecast(series_id: str, issued_at: str) -> None:
    """Delete a weather forecast run that was uploaded by mistake"""
    weather.delete(context(), HolderId(SERIES, series_id), issued_at)


def upload_reply(query: dict[str, Any], which: HolderId) -> dict[str, Any]:
    dry_run, issued_at = query.pop("dry_run"), query.pop("issued_at", None)
    options = read_options(query)
    with uploaded_file() as file:
        receipt = uploads.upload_weather_forecast(context(), which, file, options, issued_at, dry_run)
    run = receipt.stored.weather_run
    newest = run and receipt.holder.clock.text(run.issued_at)
    return {"issued_at": newest, "runs": run.runs if run else 0, **receipt_body(receipt, dry_run)}


def run_reply(query: dict[str, Any], which: HolderId, issued_at: str) -> Response:
    rows = weather.get(context(), which, issued_at)
    if wanted_format(query.get("format"), "csv") == "csv":
        return as_csv(rows)
    return json_reply({"observations": as_objects(rows)})


def list_reply(query: dict[str, Any], which: HolderId) -> dict[str, Any]:
    holder, runs = weather.listed(context(), which, query.get("cursor"), query["limit"] + 1)
    shown, following = page(runs, query["limit"], lambda run: run.issued_at)
    return {"weather_forecasts": [summary_body(holder.clock, run) for run in shown], "next": following}


def summary_body(clock: Clock, run: WeatherRunSummary) -> dict[str, Any]:
    times = {name: clock.text(getattr(run, name)) for name in ("issued_at", "start", "end")}
    return {**times, "variables": run.variables}
