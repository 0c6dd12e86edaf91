"""The stations' rows, and which series use them.

Whoever changes a station's weather locks its row first, and bumps its version. No series is locked or written for it,
however many use the station, since a series' state includes its stations' versions. Whoever needs both locks takes the
series' first.
"""

from collections.abc import Collection, Iterable
from dataclasses import asdict, dataclass
from functools import lru_cache
from typing import Any, ClassVar

from sqlalchemy import Connection, Row, Select, bindparam, func, select

from forecasting.core.clock import Clock
from forecasting.series import RESOLUTIONS, SeriesSettings
from service.errors import NotFound
from service.storage.holders import STATION, Kind
from service.storage.ids import is_id
from service.storage.schema.station_tables import series_stations as links
from service.storage.schema.station_tables import stations
from service.storage.schema.tables import series

_OF_SERIES = (
    select(stations, links.c.series_key)
    .join(links, links.c.station_key == stations.c.key)
    .where(links.c.series_key.in_(bindparam("series", expanding=True)))
    .order_by(links.c.position)
)


@dataclass(frozen=True)
class StationSettings:
    timezone: str
    temperature_unit: str = "C"
    latitude: float | None = None
    longitude: float | None = None
    provider: str | None = None
    description: str | None = None


@dataclass(frozen=True)
class Station:
    kind: ClassVar[Kind] = STATION

    key: int
    id: str
    timezone: str
    temperature_unit: str
    latitude: float | None
    longitude: float | None
    provider: str | None
    description: str | None
    version: int
    created_at: int

    @property
    def settings(self) -> SeriesSettings:
        return reading_settings(self.timezone, self.temperature_unit)

    @property
    def clock(self) -> Clock:
        return self.settings.clock


@lru_cache(maxsize=1024)
def reading_settings(timezone: str, temperature_unit: str) -> SeriesSettings:
    """A station has no resolution. Its files are read as for the finest series, which keeps each reading as it is."""
    return SeriesSettings(timezone, min(RESOLUTIONS), temperature_unit=temperature_unit)


def find(connection: Connection, station_id: str, *, lock: bool = False) -> Station | None:
    return _one(connection, select(stations).where(stations.c.id == station_id), lock) if is_id(station_id) else None


def get(connection: Connection, station_id: str, *, lock: bool = False) -> Station:
    if found := find(connection, station_id, lock=lock):
        return found
    raise NotFound(
        f"There is no station {station_id[:100]!r}. GET /v1/stations lists them, and PUT /v1/stations/{{id}} creates "
        "one.",
        code="station_not_found",
    )


def by_key(connection: Connection, key: int, *, lock: bool = False) -> Station:
    if found := _one(connection, select(stations).where(stations.c.key == key), lock):
        return found
    raise NotFound("The station has been deleted.", code="station_not_found")


def listed(connection: Connection, after: str | None, limit: int) -> list[Station]:
    query = select(stations).where(stations.c.id > (after or "")).order_by(stations.c.id).limit(limit)
    return [_station(row) for row in connection.execute(query)]


def insert(connection: Connection, station_id: str, settings: StationSettings, now: int) -> None:
    connection.execute(stations.insert().values(id=station_id, version=1, created_at=now, **asdict(settings)))


def update(connection: Connection, key: int, settings: StationSettings) -> None:
    connection.execute(stations.update().where(stations.c.key == key).values(asdict(settings)))
    bump(connection, key)


def bump(connection: Connection, key: int) -> None:
    connection.execute(stations.update().where(stations.c.key == key).values(version=stations.c.version + 1))


def delete(connection: Connection, key: int) -> None:
    connection.execute(stations.delete().where(stations.c.key == key))


def of_series(connection: Connection, series_keys: Iterable[int]) -> dict[int, list[Station]]:
    """The stations of each of these series, in the order of its setting."""
    found: dict[int, list[Station]] = {key: [] for key in series_keys}
    for row in connection.execute(_OF_SERIES, {"series": list(found)}):
        found[row.series_key].append(_station(row))
    return found


def keys_to_link(connection: Connection, ids: Collection[str]) -> dict[str, int]:
    """The keys of those that exist, by id. None of them can be deleted until the transaction ends."""
    query = select(stations.c.id, stations.c.key).where(stations.c.id.in_(filter(is_id, ids))).order_by(stations.c.key)
    return {row.id: row.key for row in connection.execute(query.with_for_update(read=True, key_share=True))}


def users(connection: Connection, key: int, limit: int) -> tuple[list[str], int]:
    """The ids of the first series that use the station, and how many do."""
    query = select(series.c.id, func.count().over()).join_from(series, links).where(links.c.station_key == key)
    rows = connection.execute(query.order_by(series.c.id).limit(limit)).all()
    return [row.id for row in rows], rows[0][1] if rows else 0


def _one(connection: Connection, query: Select[Any], lock: bool) -> Station | None:
    row = connection.execute(query.with_for_update() if lock else query).first()
    return None if row is None else _station(row)


def _station(row: Row[Any]) -> Station:
    return Station(**{column.name: getattr(row, column.name) for column in stations.c})
