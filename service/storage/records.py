"""Queries that suit every table whose rows have a rising ``key`` and a public ``id``."""

from typing import Any

from sqlalchemy import ColumnElement, Connection, RowMapping, Table, select

from service.errors import NotFound
from service.storage.ids import is_id


def by_id(connection: Connection, table: Table, noun: str, wanted: str, remedy: str) -> RowMapping:
    query = select(table).where(table.c.id == wanted)
    if is_id(wanted) and (row := connection.execute(query).mappings().first()):
        return row
    raise NotFound(f"There is no {noun} {wanted[:100]!r}. {remedy}", code=f"{noun}_not_found")


def newest_first(
    connection: Connection, table: Table, before: int | None, limit: int | None, *conditions: ColumnElement[bool]
) -> list[RowMapping]:
    query = select(table).where(*conditions).order_by(table.c.key.desc()).limit(limit)
    return list(connection.execute(query if before is None else query.where(table.c.key < before)).mappings())


def insert(connection: Connection, table: Table, **values: Any) -> RowMapping:
    return connection.execute(table.insert().values(values).returning(table)).mappings().one()
