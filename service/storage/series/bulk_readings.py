"""Merges the readings of thousands of series, with two statements for each few hundred of them."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from sqlalchemy import Connection, or_, select, text
from sqlalchemy.dialects import postgresql, sqlite

from forecasting.core.readings import Readings
from service.storage.schema.tables import reading_blocks as blocks
from service.storage.series.merging import Changes, count_changes, merge, timestamps
from service.storage.series.packing import extended, packed_columns, unpack
from service.storage.series.readings import BLOCK, by_block
from service.storage.series.series import Series
from service.storage.sets import one_of

BLOCKS_AT_ONCE = 500
"""For each variable. That is 11 MB of 15-minute readings."""

New = tuple[Series, Mapping[str, Readings]]
Inspect = Callable[[Series, Sequence[bytes]], None]
"""Is shown the packed load that lies around a series' new readings, before they are stored."""

_Rows = list[Any]
_QUICK_COMPRESSION = text(
    "SELECT set_config(name, 'lz4', true) FROM pg_settings WHERE name = 'default_toast_compression' "
    "AND 'lz4' = ANY (enumvals)"
)
"""For this transaction, where the server has it. Compressing each block anew with the default is most of the cost."""


def store_many(connection: Connection, new: Sequence[New], inspect: Inspect, *, dry_run: bool) -> dict[int, Changes]:
    """By key. The caller holds the series' locks, and no variable is empty."""
    if connection.dialect.name == "postgresql":
        connection.execute(_QUICK_COMPRESSION)
    changes = {}
    for batch, start, end in _batches(new):
        stored = _read(connection, batch, start, end)
        rows: _Rows = []
        emptied: _Rows = []
        for series, readings in batch:
            old = stored[series.key]
            inspect(series, [row.data for row in old.get("load", ())])
            changes[series.key], written = _appended(old, readings) or _merged(old, readings, series.clock.step)
            for (variable, block), columns in written.items():
                place = {"series_key": series.key, "block": block, "variable": variable}
                (rows if columns else emptied).append(place | columns)
        if dry_run:
            continue
        for place in emptied:
            connection.execute(blocks.delete().filter_by(**place))
        if rows:
            connection.execute(_upsert(connection), rows)
    return changes


def _batches(new: Sequence[New]) -> Iterator[tuple[list[New], int, int]]:
    """Series whose readings fall in the same blocks, with the period that they cover."""
    groups: dict[tuple[int, int], list[tuple[New, int, int]]] = defaultdict(list)
    for item in new:
        start = min(int(each.starts[0]) for each in item[1].values())
        end = max(int(each.starts[-1] + each.seconds[-1]) for each in item[1].values())
        groups[start // BLOCK, end // BLOCK].append((item, start, end))
    for (first, last), group in groups.items():
        size = max(BLOCKS_AT_ONCE // (last - first + 1), 1)
        for at in range(0, len(group), size):
            items, starts, ends = zip(*group[at : at + size], strict=True)
            yield list(items), min(starts), max(ends)


def _read(connection: Connection, batch: Sequence[New], start: int, end: int) -> dict[int, dict[str, _Rows]]:
    """The blocks of the period, and the one before them if its last reading reaches into the period."""
    found: dict[int, dict[str, _Rows]] = {series.key: {} for series, _ in batch}
    query = select(blocks).where(
        one_of(connection, blocks.c.series_key, found),
        blocks.c.block.between(start // BLOCK - 1, end // BLOCK),
        or_(blocks.c.block >= start // BLOCK, blocks.c.last_end > start),
    )
    for row in sorted(connection.execute(query), key=lambda row: row.block):
        found[row.series_key].setdefault(row.variable, []).append(row)
    return found


_Written = dict[tuple[str, int], dict[str, Any]]
"""By variable and block, its new columns, or none if nothing is left in it."""


def _appended(old: Mapping[str, _Rows], new: Mapping[str, Readings]) -> tuple[Changes, _Written] | None:
    """The usual case, which unpacks nothing: all that is new comes after all that is stored."""
    start = min(each.starts[0] for each in new.values())
    if any(rows[-1].last_end > start for rows in old.values()):
        return None
    written = {}
    for variable, readings in new.items():
        last = old[variable][-1] if variable in old else None
        for block, part in by_block(readings).items():
            columns = packed_columns(part)
            if last and last.block == block:
                columns["first_start"], columns["readings"] = last.first_start, last.readings + len(part)
                columns["data"] = extended(last.data, columns["data"])
            written[variable, block] = columns
    count = len(timestamps(new)) if len(new) > 1 else len(next(iter(new.values())))
    return Changes(inserted=count), written


def _merged(old: Mapping[str, _Rows], new: Mapping[str, Readings], step: int) -> tuple[Changes, _Written]:
    stored = {variable: unpack([row.data for row in rows]) for variable, rows in old.items()}
    changes = count_changes(stored, new)
    written: _Written = {}
    for variable, readings in new.items() if changes.any else ():
        before = {row.block: row.data for row in old.get(variable, ())}
        merged = merge(stored.get(variable, Readings.empty()), readings, step)
        after = {block: packed_columns(part) for block, part in by_block(merged).items()}
        written |= {(variable, block): {} for block in before.keys() - after.keys()}
        written |= {(variable, block): row for block, row in after.items() if row["data"] != before.get(block)}
    return changes, written


def _upsert(connection: Connection) -> Any:
    insert = (postgresql if connection.dialect.name == "postgresql" else sqlite).insert(blocks)
    columns = {column.name: insert.excluded[column.name] for column in blocks.c if not column.primary_key}
    return insert.on_conflict_do_update(index_elements=list(blocks.primary_key), set_=columns)
