"""How the fetching of a station's weather stands, and asking for a fetch now."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from sqlalchemy import Connection

from service.errors import Conflict
from service.operations.context import Context
from service.storage.weather import fetches, stations
from service.storage.weather.fetches import Fetch
from service.storage.weather.stations import Station

STATUSES = ("off", "due", "running", "failed", "ok")


@dataclass(frozen=True)
class FetchStatus:
    status: str
    next_at: int | None
    fetch: Fetch


def of_stations(context: Context, connection: Connection, found: Sequence[Station]) -> dict[int, FetchStatus]:
    """By key, for those that have a provider."""
    providers = {station.key: station.provider for station in found if station.provider}
    if not providers:
        return {}
    now, statuses = context.now(), {}
    throttles = fetches.throttles(connection, now)
    for key, fetch in fetches.of_stations(connection, providers).items():
        provider = providers[key]
        next_at = max(fetch.due_at, throttles.get(provider, now))
        status = _status(fetch, now) if provider in context.settings.weather_providers else "off"
        statuses[key] = FetchStatus(status, None if status in ("off", "running") else next_at, fetch)
    return statuses


def request(context: Context, station_id: str, history: bool) -> None:
    """Makes the station due as soon as its provider allows. With ``history``, all of its past is asked for again."""
    with context.database.write() as connection:
        station = stations.get(connection, station_id, lock=True)
        if station.provider is None:
            detail = f"The station {station.id!r} has no provider. PUT it with provider, latitude and longitude."
            raise Conflict(detail, code="no_provider")
        if station.provider not in context.settings.weather_providers:
            detail = (
                f"Fetching from {station.provider} is off. The operator turns it on with CLEARLOAD_WEATHER_PROVIDERS."
            )
            raise Conflict(detail, code="provider_disabled")
        fetch = fetches.of_station(connection, station.key)
        fetch = replace(fetch, due_at=min(fetch.due_at, max(context.now(), fetch.not_before)))
        if history:
            # A fetch under way loses its lease, since it would go on from where it is.
            fetch = replace(fetch, history_from=None, history_until=None, lease=None, lease_until=0)
        fetches.save(connection, station, fetch)


def _status(fetch: Fetch, now: int) -> str:
    if fetch.lease_until > now:
        return "running"
    if fetch.due_at <= now:
        return "due"
    return "failed" if fetch.error else "ok"
