"""The series' rows. Whoever changes anything that a series owns locks its row first, and bumps its version."""

from collections.abc import Collection
from dataclasses import asdict, dataclass, fields
from functools import lru_cache
from typing import Any, ClassVar

from sqlalchemy import Connection, Row, bindparam, select

from forecasting.core.clock import Clock
from forecasting.series import SeriesSettings
from service.errors import NotFound
from service.storage.holders import SERIES, Kind
from service.storage.ids import is_id
from service.storage.schema.tables import series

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

    @property
    def clock(self) -> Clock:
        return self.settings.clock


def find(connection: Connection, series_id: str, *, lock: bool = False) -> Series | None:
    if not is_id(series_id):
        return None
    row = connection.execute(_BY_ID.with_for_update() if lock else _BY_ID, {"id": series_id}).first()
    return None if row is None else _series(row)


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
    return _series(row)


def listed(connection: Connection, after: str | None, limit: int, among: Collection[str] | None = None) -> list[Series]:
    query = select(series).where(series.c.id > (after or "")).order_by(series.c.id).limit(limit)
    if among is not None:
        query = query.where(series.c.id.in_(among))
    return [_series(row) for row in connection.execute(query)]


def insert(connection: Connection, series_id: str, settings: SeriesSettings, description: str | None, now: int) -> None:
    values = {"id": series_id, "description": description, "version": 1, "created_at": now, **_columns(settings)}
    connection.execute(series.insert().values(values))


def update(connection: Connection, key: int, settings: SeriesSettings, description: str | None) -> None:
    connection.execute(series.update().where(series.c.key == key).values(description=description, **_columns(settings)))
    bump(connection, key)


def bump(connection: Connection, key: int) -> int:
    """Returns the new version."""
    query = series.update().where(series.c.key == key).values(version=series.c.version + 1)
    return connection.execute(query.returning(series.c.version)).scalar_one()


def delete(connection: Connection, key: int) -> None:
    connection.execute(series.delete().where(series.c.key == key))


def _series(row: Row[Any]) -> Series:
    settings = _settings(**{name: getattr(row, name) for name in _SETTINGS}, inputs=tuple(row.inputs or ()))
    return Series(row.key, row.id, row.description, settings, row.version, row.created_at)


def _columns(settings: SeriesSettings) -> dict[str, Any]:
    return {name: value for name, value in asdict(settings).items() if name in series.c}
