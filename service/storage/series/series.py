"""The series' rows. Whoever changes anything that a series owns locks its row first, and bumps its version.

Whoever locks several does so in one statement, in the order of their keys, so that no two wait for each other.
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, fields
from functools import lru_cache
from typing import Any, ClassVar

from sqlalchemy import ColumnElement, Connection, Row, bindparam, select

from forecasting.core.clock import Clock
from forecasting.series import SeriesSettings
from service.errors import NotFound
from service.storage.holders import SERIES, Kind
from service.storage.ids import is_id
from service.storage.schema.network_tables import series_tags
from service.storage.schema.tables import series
from service.storage.sets import one_of

_BY_ID = select(series).where(series.c.id == bindparam("id"))
_SETTINGS = [field.name for field in fields(SeriesSettings) if field.name != "inputs"]
_settings = lru_cache(maxsize=1024)(SeriesSettings)


@dataclass(frozen=True)
class Series:
    kind: ClassVar[Kind] = SERIES

    key: int
    id: str
    description: str | None
    settings: SeriesSettings
    version: int
    """With ``key`` and its stations' versions, it names one state of everything that a forecast depends on."""
    created_at: int
    capacity: float | None = None
    """The most load that it should carry, in its own unit."""

    @property
    def clock(self) -> Clock:
        return self.settings.clock


def find(connection: Connection, series_id: str, *, lock: bool = False) -> Series | None:
    if not is_id(series_id):
        return None
    row = connection.execute(_BY_ID.with_for_update() if lock else _BY_ID, {"id": series_id}).first()
    return None if row is None else from_row(row)


def get(connection: Connection, series_id: str, *, lock: bool = False) -> Series:
    if found := find(connection, series_id, lock=lock):
        return found
    raise NotFound(
        f"There is no series {series_id[:100]!r}. GET /v1/series lists them, and PUT /v1/series/{{id}} creates one.",
        code="series_not_found",
    )


def by_key(connection: Connection, key: int | None, *, lock: bool = False) -> Series:
    query = select(series).where(series.c.key == key)
    row = connection.execute(query.with_for_update() if lock else query).first()
    if row is None:
        raise NotFound("The series has been deleted.", code="series_not_found")
    return from_row(row)


def by_ids(connection: Connection, ids: Iterable[str], *, lock: bool = False) -> dict[str, Series]:
    """Those that exist."""
    return {each.id: each for each in _where(connection, one_of(connection, series.c.id, filter(is_id, ids)), lock)}


def by_keys(connection: Connection, keys: Iterable[int], *, lock: bool = False) -> dict[int, Series]:
    """Those that exist."""
    return {each.key: each for each in _where(connection, one_of(connection, series.c.key, keys), lock)}


def listed(
    connection: Connection,
    after: str | None,
    limit: int | None,
    among: Collection[str] | None = None,
    tag: str | None = None,
) -> list[Series]:
    query = select(series).where(series.c.id > (after or "")).order_by(series.c.id).limit(limit)
    if among is not None:
        query = query.where(one_of(connection, series.c.id, filter(is_id, among)))
    if tag is not None:
        query = query.join(series_tags).where(series_tags.c.tag == tag)
    return [from_row(row) for row in connection.execute(query)]


def descriptions(
    connection: Connection, among: Collection[str] | None, tag: str | None = None
) -> dict[str, str | None]:
    query = select(series.c.id, series.c.description).order_by(series.c.id)
    if among is not None:
        query = query.where(one_of(connection, series.c.id, among))
    if tag is not None:
        query = query.join(series_tags).where(series_tags.c.tag == tag)
    return {row.id: row.description for row in connection.execute(query)}


def columns(settings: SeriesSettings, description: str | None, capacity: float | None) -> dict[str, Any]:
    """What a user may set in a series' row."""
    values = {name: getattr(settings, name) for name in (*_SETTINGS, "inputs")}
    return {**values, "description": description, "capacity": capacity}


def columns_of(found: Series) -> dict[str, Any]:
    return columns(found.settings, found.description, found.capacity)


def insert(connection: Connection, series_id: str, settings: SeriesSettings, description: str | None, now: int) -> None:
    insert_many(connection, {series_id: columns(settings, description, None)}, now)


def insert_many(connection: Connection, rows: Mapping[str, Mapping[str, Any]], now: int) -> None:
    """Takes the ``columns`` of each, by id."""
    if rows:
        values = [{"id": name, "version": 1, "created_at": now, **rows[name]} for name in sorted(rows)]
        connection.execute(series.insert(), values)


def update_many(connection: Connection, rows: Mapping[int, Mapping[str, Any]]) -> None:
    """Takes the ``columns`` of each, by key. The caller bumps their versions."""
    if rows:
        values = [{"old_key": key, **row} for key, row in rows.items()]
        connection.execute(series.update().where(series.c.key == bindparam("old_key")), values)


def bump_many(connection: Connection, keys: Collection[int]) -> None:
    if keys:
        connection.execute(
            series.update().where(one_of(connection, series.c.key, keys)).values(version=series.c.version + 1)
        )


def bump(connection: Connection, key: int) -> int:
    """Returns the new version."""
    query = series.update().where(series.c.key == key).values(version=series.c.version + 1)
    return connection.execute(query.returning(series.c.version)).scalar_one()


def delete(connection: Connection, key: int) -> None:
    connection.execute(series.delete().where(series.c.key == key))


def from_row(row: Row[Any]) -> Series:
    settings = _settings(**{name: getattr(row, name) for name in _SETTINGS}, inputs=tuple(row.inputs or ()))
    return Series(row.key, row.id, row.description, settings, row.version, row.created_at, row.capacity)


def _where(connection: Connection, condition: ColumnElement[bool], lock: bool) -> list[Series]:
    query = select(series).where(condition).order_by(series.c.key)
    return [from_row(row) for row in connection.execute(query.with_for_update() if lock else query)]
