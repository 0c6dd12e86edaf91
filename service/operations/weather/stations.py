"""Creating, describing and deleting weather stations. Their weather is stored and read as a series' own is."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass

from sqlalchemy import Connection
from sqlalchemy.exc import IntegrityError

from forecasting.errors import InvalidInput
from forecasting.series import check_coordinates
from service.errors import Conflict
from service.operations.context import Context
from service.operations.holders import Outcome, check_change
from service.operations.names import check_name, some_names
from service.operations.preconditions import Precondition
from service.operations.weather import fetch_status
from service.operations.weather.fetch_status import FetchStatus
from service.storage.holders import STATION
from service.storage.series import readings
from service.storage.series.readings import Span
from service.storage.weather import stations as stored
from service.storage.weather import weather
from service.storage.weather.stations import Station, StationSettings, reading_settings
from service.storage.weather.weather import WeatherRunSummary

MAX_STATIONS = 50
"""Of one series. Every forecast reads them all."""

_USERS_NAMED = 100


@dataclass(frozen=True)
class StationOverview:
    station: Station
    spans: Mapping[str, Span]
    newest_run: WeatherRunSummary | None
    """Of those issued by now."""
    fetch: FetchStatus | None
    """None if it has no provider."""


def put(
    context: Context, station_id: str, settings: StationSettings, precondition: Precondition[StationOverview] = None
) -> tuple[StationOverview, bool]:
    """Creates or updates a station, and says whether it was created."""
    try:
        return _put(context, station_id, settings, precondition)
    except IntegrityError:
        # A row that does not exist cannot be locked, so another request may have created it first.
        return _put(context, station_id, settings, precondition)


def get(context: Context, station_id: str) -> StationOverview:
    with context.database.read() as connection:
        return _overviews(context, connection, [stored.get(connection, station_id)])[0]


def listed(context: Context, after: str | None, limit: int) -> list[StationOverview]:
    with context.database.read() as connection:
        return _overviews(context, connection, stored.listed(connection, after, limit))


def described(context: Context, stations: Sequence[Station]) -> list[StationOverview]:
    with context.database.read() as connection:
        return _overviews(context, connection, stations)


def delete(context: Context, station_id: str, precondition: Precondition[StationOverview] = None) -> None:
    with context.database.write() as connection:
        station = stored.get(connection, station_id, lock=True)
        if precondition:
            precondition(_overviews(context, connection, [station])[0])
        names, count = stored.users(connection, station.key, _USERS_NAMED)
        if names:
            more = f" and {count - len(names):,} more" if count > len(names) else ""
            raise Conflict(
                f"The station {station.id!r} is used by the series {', '.join(names)}{more}. "
                "Take it out of their stations first.",
                code="station_in_use",
            )
        stored.delete(connection, station.key)


def keys_of(connection: Connection, ids: Sequence[str]) -> dict[str, int]:
    """The keys of the stations that series' settings name, by id."""
    keys = stored.keys_to_link(connection, ids) if ids else {}
    if missing := [name for name in ids if name not in keys]:
        raise InvalidInput(
            f"stations names {some_names(missing)}, but there is no such station. PUT /v1/stations/{{id}} creates one.",
            code="unknown_station",
        )
    return keys


def apply(connection: Connection, station_id: str, settings: StationSettings, now: int) -> Outcome:
    check_name(station_id, "A station's id")
    check_coordinates(settings.latitude, settings.longitude)
    if settings.provider and settings.latitude is None:
        raise InvalidInput("A provider needs the station's latitude and longitude. Give them, or leave provider out.")
    meaning = reading_settings(settings.timezone, settings.temperature_unit)
    station = stored.find(connection, station_id, lock=True)
    if station is None:
        stored.insert(connection, station_id, settings, now)
        return "created"
    if asdict(settings).items() <= asdict(station).items():
        return "unchanged"
    check_change(connection, station, meaning)
    stored.update(connection, station.key, settings)
    return "updated"


def _put(
    context: Context, station_id: str, settings: StationSettings, precondition: Precondition[StationOverview]
) -> tuple[StationOverview, bool]:
    with context.database.write() as connection:
        if precondition:
            station = stored.find(connection, station_id, lock=True)
            precondition(_overviews(context, connection, [station])[0] if station else None)
        outcome = apply(connection, station_id, settings, context.now())
        return _overviews(context, connection, [stored.get(connection, station_id)])[0], outcome == "created"


def _overviews(context: Context, connection: Connection, found: Sequence[Station]) -> list[StationOverview]:
    spans = readings.spans(connection, found)
    runs = weather.newest_summaries(connection, STATION, list(spans), context.now())
    fetches = fetch_status.of_stations(context, connection, found)
    return [StationOverview(each, spans[each.key], runs.get(each.key), fetches.get(each.key)) for each in found]
