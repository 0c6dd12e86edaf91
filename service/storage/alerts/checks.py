"""When each series' forecast was last checked, and what was found."""

from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy import Connection, bindparam, func, or_, select

from service.storage.schema.alert_tables import forecast_checks as checks
from service.storage.schema.station_tables import series_stations, stations
from service.storage.schema.tables import series
from service.storage.sets import one_of

_STATION_VERSIONS = (
    select(func.coalesce(func.sum(stations.c.version), 0))
    .join_from(series_stations, stations)
    .where(series_stations.c.series_key == series.c.key)
)
_VERSION = series.c.version + _STATION_VERSIONS.scalar_subquery()


def due(connection: Connection, changed_by: int, unchanged_by: int, limit: int) -> dict[int, int]:
    """The versions, by key, of the series that have waited longest since a check made by one of those times."""
    checked_at = func.coalesce(checks.c.checked_at, 0)
    wanted = or_(checked_at <= unchanged_by, (checked_at <= changed_by) & (checks.c.version != _VERSION))
    query = select(series.c.key, _VERSION).outerjoin_from(series, checks).where(wanted)
    return {
        key: int(version) for key, version in connection.execute(query.order_by(checked_at, series.c.key).limit(limit))
    }


def mark(connection: Connection, versions: Mapping[int, int], now: int) -> None:
    """Records a check as begun, so that no other worker makes it. The caller has taken its turn."""
    known = set(
        connection.scalars(select(checks.c.series_key).where(one_of(connection, checks.c.series_key, versions)))
    )
    for key in sorted(versions.keys() - known):
        _insert(connection, key)
    if versions:
        query = checks.update().where(checks.c.series_key == bindparam("owner")).values(checked_at=now)
        connection.execute(query, [{"owner": key, "version": versions[key]} for key in sorted(versions)])


def findings(connection: Connection, key: int) -> Sequence[Mapping[str, Any]]:
    return connection.scalar(select(checks.c.findings).where(checks.c.series_key == key)) or []


def store(connection: Connection, key: int, found: Sequence[Mapping[str, Any]]) -> None:
    """The caller has taken its turn."""
    if connection.scalar(select(checks.c.series_key).where(checks.c.series_key == key)) is None:
        _insert(connection, key)
    connection.execute(checks.update().where(checks.c.series_key == key).values(findings=found or None))


def oldest(connection: Connection) -> int | None:
    """The time of the check that is longest ago. A series that has had none counts from its creation."""
    checked_at = func.coalesce(func.nullif(checks.c.checked_at, 0), series.c.created_at)
    return connection.scalar(select(func.min(checked_at)).outerjoin_from(series, checks))


def _insert(connection: Connection, key: int) -> None:
    """Does nothing if the series has been deleted."""
    owner = select(series.c.key).where(series.c.key == key).with_for_update(read=True, key_share=True)
    if connection.scalar(owner) is not None:
        connection.execute(checks.insert().values(series_key=key, version=0, checked_at=0))
