"""The archive of issued forecasts. Rows are added, and never changed."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import ColumnElement, Connection, select

from service.storage import owned, records
from service.storage.ids import new_id
from service.storage.schema.cycle_tables import issued_forecasts as issued
from service.storage.schema.tables import series as owners
from service.storage.series.series import Series
from service.storage.sets import one_of


@dataclass(frozen=True)
class Identity:
    """A series has one issued forecast at most for each of these."""

    product: str
    as_of: int
    start: int
    end: int
    """Of the period that the points cover."""
    variant: str
    """A digest of the other options, or empty if all had their defaults."""


@dataclass(frozen=True)
class IssuedForecast(Identity):
    key: int
    id: str
    series_key: int
    model_id: str | None
    """None for the similar-day fallback."""
    schedule_id: str | None
    issued_at: int
    """When it entered the archive, which is after ``as_of`` if the run was made up."""
    document: Mapping[str, Any]
    """The forecast, as its JSON reply."""


def get(connection: Connection, series: Series, issued_id: str) -> IssuedForecast:
    return IssuedForecast(**owned.by_id(connection, issued, series, issued_id))


def by_key(connection: Connection, key: int) -> IssuedForecast:
    return IssuedForecast(**connection.execute(select(issued).where(issued.c.key == key)).mappings().one())


def find(connection: Connection, series: int, identity: Identity) -> IssuedForecast | None:
    same = (issued.c[name] == value for name, value in vars(identity).items())
    row = connection.execute(select(issued).where(issued.c.series_key == series, *same)).mappings().first()
    return None if row is None else IssuedForecast(**row)


def find_many(
    connection: Connection, wanted: Collection[tuple[int, Identity]]
) -> dict[tuple[int, Identity], IssuedForecast]:
    """Takes series' keys with an identity each, and gives those that have been issued."""
    found = {}
    for identity in {identity for _, identity in wanted}:
        same = (issued.c[name] == value for name, value in vars(identity).items())
        keys = one_of(connection, issued.c.series_key, [key for key, each in wanted if each == identity])
        for row in connection.execute(select(issued).where(keys, *same)).mappings():
            found[row["series_key"], identity] = IssuedForecast(**row)
    return found


def latest(connection: Connection, series: int, start: int, end: int, product: str) -> IssuedForecast | None:
    """Of those that touch the range, the one with the latest ``as_of``."""
    query = select(issued).where(*_touching(series, start, end, product))
    row = connection.execute(query.order_by(issued.c.as_of.desc(), issued.c.key.desc()).limit(1)).mappings().first()
    return None if row is None else IssuedForecast(**row)


def latest_of_each(
    connection: Connection, keys: Iterable[int], start: int, end: int, product: str
) -> dict[int, IssuedForecast]:
    """As ``latest``, by the key of each series that has one."""
    other = issued.alias()
    newest = (
        select(other.c.key)
        .where(other.c.series_key == owners.c.key, other.c.end > start, other.c.start < end, other.c.product == product)
        .order_by(other.c.as_of.desc(), other.c.key.desc())
        .limit(1)
    )
    wanted = select(newest.scalar_subquery()).where(one_of(connection, owners.c.key, keys))
    rows = connection.execute(select(issued).where(issued.c.key.in_(wanted))).mappings()
    return {row["series_key"]: IssuedForecast(**row) for row in rows}


def between(
    connection: Connection, series: int, start: int, end: int, product: str | None = None
) -> Iterator[IssuedForecast]:
    """Those whose period touches the range, by rising ``as_of``."""
    query = select(issued).where(*_touching(series, start, end, product)).order_by(issued.c.as_of, issued.c.key)
    return (IssuedForecast(**row) for row in connection.execute(query).mappings())


def listed(
    connection: Connection, series: int, start: int, end: int, product: str | None, before: int | None, limit: int
) -> list[IssuedForecast]:
    rows = records.newest_first(connection, issued, before, limit, *_touching(series, start, end, product))
    return [IssuedForecast(**row) for row in rows]


def insert_many(
    connection: Connection, new: Sequence[tuple[int, Identity, Mapping[str, Any], str | None]], now: int
) -> list[IssuedForecast]:
    """Each has its series' key, its identity, its document and its schedule's id. The caller holds their locks."""
    rows: list[dict[str, Any]] = [
        {"id": new_id(), "series_key": series, "schedule_id": schedule_id, "issued_at": now, **vars(identity)}
        | {"model_id": document["model"]["id"], "document": document}
        for series, identity, document, schedule_id in new
    ]
    if not rows:
        return []
    keys = {row.id: row.key for row in connection.execute(issued.insert().returning(issued.c.id, issued.c.key), rows)}
    return [IssuedForecast(key=keys[row["id"]], **row) for row in rows]


def models_named(connection: Connection, model_ids: Iterable[str]) -> set[str]:
    """Which of these models made an issued forecast."""
    return set(connection.scalars(select(issued.c.model_id).where(issued.c.model_id.in_(model_ids)).distinct()))


def _touching(series: int, start: int, end: int, product: str | None) -> list[ColumnElement[bool]]:
    conditions = [issued.c.series_key == series, issued.c.end > start, issued.c.start < end]
    return conditions if product is None else [*conditions, issued.c.product == product]
