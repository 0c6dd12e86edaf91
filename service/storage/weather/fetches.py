"""How the fetching of each station's weather stands. Whoever writes a row holds its station's lock."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict, dataclass

from sqlalchemy import Connection, and_, func, select

from service.storage.schema.fetch_tables import station_fetches as fetches
from service.storage.schema.station_tables import stations
from service.storage.weather.stations import Station

_SOURCE = ("provider", "latitude", "longitude")
_CURRENT = and_(fetches.c.station_key == stations.c.key, *(fetches.c[name] == stations.c[name] for name in _SOURCE))
"""A row counts only while its station keeps the provider and the place that it was written for."""


@dataclass(frozen=True)
class Fetch:
    """The defaults are those of a station that has never been fetched."""

    due_at: int = 0
    not_before: int = 0
    """Not even on demand."""
    throttled_until: int = 0
    """After a 429. It holds for every station of this provider."""
    lease: str | None = None
    lease_until: int = 0
    attempted_at: int | None = None
    succeeded_at: int | None = None
    failures: int = 0
    """In a row."""
    error: Mapping[str, str] | None = None
    warnings: Sequence[Mapping[str, str]] = ()
    last_modified: str | None = None
    history_from: int | None = None
    history_until: int | None = None
    """The past between these two has been fetched."""


def of_stations(connection: Connection, keys: Collection[int]) -> dict[int, Fetch]:
    columns = [column for column in fetches.c if column.name not in _SOURCE]
    rows = connection.execute(select(*columns).join(stations, _CURRENT).where(stations.c.key.in_(keys)))
    found = {values.pop("station_key"): Fetch(**values) for values in map(dict, rows.mappings())}
    return {key: found.get(key, Fetch()) for key in keys}


def of_station(connection: Connection, key: int) -> Fetch:
    return of_stations(connection, [key])[key]


def save(connection: Connection, station: Station, fetch: Fetch) -> None:
    source = {name: getattr(station, name) for name in _SOURCE}
    connection.execute(fetches.delete().where(fetches.c.station_key == station.key))
    connection.execute(fetches.insert().values(station_key=station.key, **source, **asdict(fetch)))


def throttles(connection: Connection, now: int) -> dict[str, int]:
    """Until when each provider that has answered 429 is left alone."""
    query = select(fetches.c.provider, func.max(fetches.c.throttled_until)).where(fetches.c.throttled_until > now)
    return {row[0]: row[1] for row in connection.execute(query.group_by(fetches.c.provider))}


def first_due(connection: Connection, providers: Collection[str], now: int) -> int | None:
    """The key of the station that has waited longest, of those that are due and that no worker holds."""
    due_at, lease_until = func.coalesce(fetches.c.due_at, 0), func.coalesce(fetches.c.lease_until, 0)
    willing = set(providers).difference(throttles(connection, now))
    query = select(stations.c.key).outerjoin(fetches, _CURRENT).where(stations.c.provider.in_(willing))
    return connection.scalar(query.where(due_at <= now, lease_until <= now).order_by(due_at, stations.c.key).limit(1))
