"""Weather stations. Their observations and weather forecasts work as a series' own do."""

from typing import Any

from flask import Response, url_for

from forecasting.core.clock import Clock
from service.api import access, observations, weather
from service.api.blueprint import Blueprint, context
from service.api.preconditions import ETAG, etag_header, etag_of, precondition
from service.api.replies import page
from service.api.rows import spans_body
from service.api.schemas.common import PageQuery, TableQuery
from service.api.schemas.fetches import FetchQuery
from service.api.schemas.observations import DeletedSchema, DeleteQuery, ObservationListSchema, ObservationQuery
from service.api.schemas.series import IdPageQuery
from service.api.schemas.stations import StationListSchema, StationSchema, StationSettingsSchema
from service.api.schemas.uploads import (
    ObservationReceiptSchema,
    UploadQuery,
    WeatherReceiptSchema,
    WeatherUploadQuery,
    WeatherUploadSchema,
)
from service.api.schemas.weather import WeatherIssueListSchema, WeatherRowsSchema
from service.api.uploads import request_body
from service.operations.holders import HolderId
from service.operations.weather import fetch_status, stations
from service.operations.weather import weather as runs
from service.operations.weather.fetch_status import FetchStatus
from service.operations.weather.stations import StationOverview
from service.providers.registry import CREDITS
from service.storage.holders import STATION
from service.storage.weather.stations import StationSettings

routes = Blueprint(
    "Stations",
    "A station holds weather that many series share. Every key may read it; a key that is limited to some series "
    "cannot change it.",
)

_CSV_EXAMPLE = "timestamp,temperature\n2026-03-04T09:00:00-05:00,3.5\n"


@routes.get("/stations")
@access.filters_series
@routes.query(IdPageQuery)
@routes.response(200, StationListSchema)
def list_stations(query: dict[str, Any]) -> dict[str, Any]:
    """List the stations, by id"""
    found = stations.listed(context(), query.get("cursor"), query["limit"] + 1)
    shown, following = page(found, query["limit"], lambda overview: overview.station.id)
    return {"stations": [_body(overview) for overview in shown], "next": following}


@routes.put("/stations/<station_id>")
@routes.arguments(StationSettingsSchema(), example={"timezone": "America/New_York", "temperature_unit": "C"})
@routes.response(200, StationSchema, description="Updated", headers=ETAG)
@routes.alt_response(201, schema=StationSchema, success=True, headers=ETAG)
@routes.conditional
def put_station(body: dict[str, Any], station_id: str) -> tuple[dict[str, Any], int, dict[str, str]]:
    """Create or update a station

    A setting that is left out takes its default. A change that would alter the meaning of stored data is a 409.
    """
    overview, created = stations.put(context(), station_id, StationSettings(**body), precondition(_etag))
    return _body(overview), 201 if created else 200, etag_header(_etag(overview))


@routes.get("/stations/<station_id>")
@access.filters_series
@routes.response(200, StationSchema, headers=ETAG)
def get_station(station_id: str) -> tuple[dict[str, Any], dict[str, str]]:
    """Show a station's settings, data span and newest weather forecast"""
    overview = stations.get(context(), station_id)
    return _body(overview), etag_header(_etag(overview))


@routes.delete("/stations/<station_id>")
@access.needs("admin")
@routes.response(204)
@routes.conditional
def delete_station(station_id: str) -> None:
    """Delete a station with its weather

    While a series names it in `stations`, this is a 409 that lists those series.
    """
    stations.delete(context(), station_id, precondition(_etag))


@routes.post("/stations/<station_id>/fetch")
@routes.query(FetchQuery)
@routes.response(202, StationSchema)
def fetch_station_weather(query: dict[str, Any], station_id: str) -> tuple[dict[str, Any], int, dict[str, str]]:
    """Have a station's weather fetched from its provider now

    A job worker does it, as soon as the provider allows. The station's `fetch` says when, and how it went.
    """
    fetch_status.request(context(), station_id, query["history"])
    location = url_for("Stations.get_station", station_id=station_id)
    return _body(stations.get(context(), station_id)), 202, {"Location": location}


@routes.post("/stations/<station_id>/observations")
@routes.doc(requestBody=request_body({"timestamp": "2026-03-04T09:00:00-05:00", "temperature": 3.5}))
@routes.query(UploadQuery)
@routes.response(200, ObservationReceiptSchema)
def upload_station_observations(query: dict[str, Any], station_id: str) -> dict[str, Any]:
    """Upload a station's measured weather

    It works as a series' upload does, without load. The readings are kept as fine as they come.
    """
    return observations.upload_reply(query, HolderId(STATION, station_id))


@routes.get("/stations/<station_id>/observations")
@access.filters_series
@routes.query(ObservationQuery)
@routes.response(200, ObservationListSchema)
@routes.also_as("text/csv", _CSV_EXAMPLE)
def list_station_observations(query: dict[str, Any], station_id: str) -> Response:
    """Read a station's observations back, at the times that were uploaded

    CSV is paged only if `limit` is given, by a `Link` header.
    """
    return observations.list_reply(query, HolderId(STATION, station_id))


@routes.delete("/stations/<station_id>/observations")
@routes.query(DeleteQuery)
@routes.response(200, DeletedSchema)
def delete_station_observations(query: dict[str, Any], station_id: str) -> dict[str, Any]:
    """Delete a station's readings that start in a period"""
    return observations.delete_reply(query, HolderId(STATION, station_id))


@routes.post("/stations/<station_id>/weather-forecasts")
@routes.doc(
    requestBody=request_body({"timestamp": "2026-03-05T09:00:00-05:00", "temperature": 4.5}, WeatherUploadSchema)
)
@routes.query(WeatherUploadQuery)
@routes.response(200, WeatherReceiptSchema)
def upload_station_weather_forecast(query: dict[str, Any], station_id: str) -> dict[str, Any]:
    """Upload a station's weather forecast run, or many runs with an `issued_at` column

    Uploads with the same `issued_at` merge. Without `issued_at`, a repeat of the newest run adds nothing.
    """
    return weather.upload_reply(query, HolderId(STATION, station_id))


@routes.get("/stations/<station_id>/weather-forecasts")
@access.filters_series
@routes.query(PageQuery)
@routes.response(200, WeatherIssueListSchema)
def list_station_weather_forecasts(query: dict[str, Any], station_id: str) -> dict[str, Any]:
    """List a station's weather forecast runs, newest first"""
    return weather.list_reply(query, HolderId(STATION, station_id))


@routes.get("/stations/<station_id>/weather-forecasts/<issued_at>")
@access.filters_series
@routes.query(TableQuery)
@routes.response(200, WeatherRowsSchema)
@routes.also_as("text/csv", _CSV_EXAMPLE)
def get_station_weather_forecast(query: dict[str, Any], station_id: str, issued_at: str) -> Response:
    """Read one of a station's weather forecast runs back"""
    return weather.run_reply(query, HolderId(STATION, station_id), issued_at)


@routes.delete("/stations/<station_id>/weather-forecasts/<issued_at>")
@routes.response(204)
def delete_station_weather_forecast(station_id: str, issued_at: str) -> None:
    """Delete a station's weather forecast run that was uploaded by mistake"""
    runs.delete(context(), HolderId(STATION, station_id), issued_at)


def _etag(overview: StationOverview) -> str:
    return etag_of(_body(overview), StationSettingsSchema().fields)


def _body(overview: StationOverview) -> dict[str, Any]:
    station, run = overview.station, overview.newest_run
    return {
        **vars(station),
        "created_at": station.clock.text(station.created_at),
        "credit": station.provider and CREDITS[station.provider],
        "data": spans_body(station.clock, overview.spans),
        "newest_weather_forecast": run and weather.summary_body(station.clock, run),
        "fetch": overview.fetch and _fetch_body(station.clock, overview.fetch),
    }


def _fetch_body(clock: Clock, found: FetchStatus) -> dict[str, Any]:
    fetch = found.fetch
    times = {"attempted_at": fetch.attempted_at, "succeeded_at": fetch.succeeded_at, "next_at": found.next_at}
    return {
        "status": found.status,
        **{name: None if time is None else clock.text(time) for name, time in times.items()},
        "failures": fetch.failures,
        "error": fetch.error,
        "warnings": list(fetch.warnings),
    }
