"""Moves whole tables out of and into a database, whichever they are and at any revision of the schema."""

import base64
import itertools
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from sqlalchemy import JSON, Connection, LargeBinary, MetaData, Table, Text, cast, column, func, select, table, text

from service.storage.schema.all_tables import metadata

_BATCH_ROWS = 200
_COUNTERS = table("sqlite_sequence", column("name"), column("seq"))


def stored_tables(connection: Connection) -> list[Table]:
    """The service's tables as this database has them, each after those that it refers to."""
    found = MetaData()
    found.reflect(connection, only=lambda name, _: name in metadata.tables)
    return found.sorted_tables


def holds_data(connection: Connection, tables: Iterable[Table]) -> bool:
    return any(connection.scalar(select(1).select_from(each).limit(1)) for each in tables)


def artifacts(connection: Connection, tables: Iterable[Table]) -> dict[str, str]:
    """The SHA-256 of every file that a row names, by path."""
    queries = [select(each.c.path, each.c.sha256) for each in tables if "path" in each.c and "sha256" in each.c]
    return {path: sha256 for query in queries for path, sha256 in connection.execute(query)}


def read_rows(connection: Connection, source: Table) -> Iterator[list[Any]]:
    """JSON stays text, so that it comes back byte for byte, and its null differs from SQL's."""
    columns = [cast(each, Text) if isinstance(each.type, JSON) else each for each in source.c]
    query = select(*columns).order_by(*source.primary_key).execution_options(yield_per=_BATCH_ROWS)
    for row in connection.execute(query):
        yield [base64.b64encode(value).decode() if isinstance(value, bytes) else value for value in row]


def write_rows(connection: Connection, target: Table, names: Sequence[str], rows: Iterator[list[Any]]) -> int:
    """Takes what ``read_rows`` gave, and returns the number of rows."""
    binary = {each.name for each in target.c if isinstance(each.type, LargeBinary)}
    untyped = table(target.name, *map(column, names))
    count = 0
    while batch := [dict(zip(names, row, strict=True)) for row in itertools.islice(rows, _BATCH_ROWS)]:
        for row, name in itertools.product(batch, binary):
            row[name] = None if row[name] is None else base64.b64decode(row[name], validate=True)
        connection.execute(untyped.insert(), batch)
        count += len(batch)
    return count


def lock(connection: Connection, tables: Sequence[Table]) -> None:
    """Keeps other writers out until the transaction ends, as SQLite does by itself. Readers go on."""
    if connection.dialect.name == "postgresql" and tables:
        names = ", ".join(map(connection.dialect.identifier_preparer.format_table, tables))
        connection.execute(text(f"LOCK TABLE {names} IN EXCLUSIVE MODE"))
        # The files are copied within the transaction, which may take long.
        connection.execute(text("SET LOCAL idle_in_transaction_session_timeout = 0"))


def last_key(connection: Connection, owner: Table) -> int:
    """The highest key ever given out, or 0."""
    if "key" not in owner.c:
        return 0
    if connection.dialect.name == "sqlite":
        return connection.scalar(select(_COUNTERS.c.seq).where(_COUNTERS.c.name == owner.name)) or 0
    query = text("SELECT pg_sequence_last_value(pg_get_serial_sequence(:name, 'key'))")
    return connection.scalar(query, {"name": owner.name}) or 0


def skip_keys(connection: Connection, owner: Table, up_to: int) -> None:
    """Makes sure that no key up to this one is given out again."""
    if up_to <= last_key(connection, owner):
        return
    if connection.dialect.name == "sqlite":
        connection.execute(_COUNTERS.delete().where(_COUNTERS.c.name == owner.name))
        connection.execute(_COUNTERS.insert().values(name=owner.name, seq=up_to))
    else:
        connection.execute(select(func.setval(func.pg_get_serial_sequence(owner.name, "key"), up_to)))
