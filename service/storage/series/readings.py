"""Observations, packed into one row for each series or station, variable and block of four weeks.

A reading belongs to the block in which it starts.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from sqlalchemy import Connection, Select, bindparam, func, select

from forecasting.core.clock import DAY, EARLIEST, LATEST
from forecasting.core.readings import Readings
from forecasting.core.variables import VARIABLES
from service.storage.holders import Holder, Kind
from service.storage.schema.tables import reading_blocks
from service.storage.series.merging import Changes, count_changes, merge, timestamps
from service.storage.series.packing import pack, packed_columns, unpack

BLOCK = 28 * DAY
"""Part of the stored format."""

_NEWEST_LOAD = (
    select(reading_blocks.c.data)
    .where(reading_blocks.c.series_key == bindparam("series"), reading_blocks.c.variable == "load")
    .where(reading_blocks.c.block <= bindparam("last"))
    .order_by(reading_blocks.c.block.desc())
    .limit(3)
)


@dataclass(frozen=True)
class Span:
    start: int
    end: int
    readings: int


def in_order(variables: Iterable[str]) -> list[str]:
    """Load, the weather variables, and then any inputs by name."""
    given = set(variables)
    return [name for name in VARIABLES if name in given] + sorted(given.difference(VARIABLES))


def read(connection: Connection, holder: Holder, start: int = EARLIEST, end: int = LATEST) -> dict[str, Readings]:
    """By variable, the readings that start in the range."""
    return read_many(connection, [holder], start, end)[0]


def read_many(connection: Connection, holders: Sequence[Holder], start: int, end: int) -> list[dict[str, Readings]]:
    """As ``read``, for each of some holders of one kind."""
    return [
        {variable: cut for variable, readings in found.items() if len(cut := readings.between(start, end))}
        for found in _read_blocks(connection, holders, start // BLOCK, (end - 1) // BLOCK)
    ]


def spans(connection: Connection, holders: Sequence[Holder]) -> dict[int, dict[str, Span]]:
    """By key, what each of these holders of one kind has of each variable."""
    if not holders:
        return {}
    blocks, owner = holders[0].kind.blocks, holders[0].kind.owner
    totals = func.min(blocks.c.first_start), func.max(blocks.c.last_end), func.sum(blocks.c.readings)
    groups = blocks.c[owner], blocks.c.variable
    found: dict[int, dict[str, Span]] = {holder.key: {} for holder in holders}
    query = select(*groups, *totals).where(blocks.c[owner].in_(found)).group_by(*groups)
    for key, variable, start, end, count in connection.execute(query):
        found[key][variable] = Span(start, end, int(count))
    return {key: {name: held[name] for name in in_order(held)} for key, held in found.items()}


def last_load_end(connection: Connection, series: int, by: int = LATEST) -> int | None:
    """The end of the newest load reading that had ended by then."""
    # Two blocks may hold only later readings: the one around ``by``, and one whose last reading reaches into it.
    for data in connection.scalars(_NEWEST_LOAD, {"series": series, "last": by // BLOCK}).all():
        load = unpack([data])
        ends = load.starts + load.seconds
        if ends[0] <= by:
            return int(ends[ends <= by][-1])
    return None


def store(connection: Connection, holder: Holder, new: Mapping[str, Readings], *, dry_run: bool) -> Changes:
    """Merges readings in. The caller holds its lock."""
    times = timestamps(new)
    if not len(times):
        return Changes()
    # A reading may reach over the edge of its block.
    (stored,) = _read_blocks(connection, [holder], int(times[0]) // BLOCK - 1, int(times[-1]) // BLOCK + 1)
    changes = count_changes(stored, new)
    if changes.any and not dry_run:
        for variable, readings in new.items():
            old = stored.get(variable, Readings.empty())
            _replace(connection, holder, variable, old, merge(old, readings, holder.clock.step))
    return changes


def delete(connection: Connection, holder: Holder, start: int, end: int, variables: Iterable[str]) -> int:
    """Removes the readings that start in the range, and counts their timestamps. The caller holds its lock."""
    (stored,) = _read_blocks(connection, [holder], start // BLOCK, (end - 1) // BLOCK)
    removed = {}
    for variable in stored.keys() & variables:
        old = stored[variable]
        removed[variable] = old.between(start, end)
        _replace(connection, holder, variable, old, old.select((old.starts < start) | (old.starts >= end)))
    return len(timestamps(removed))


@cache
def _in_range(kind: Kind) -> Select[Any, Any, Any]:
    blocks = kind.blocks
    return (
        select(blocks.c[kind.owner], blocks.c.variable, blocks.c.data)
        .where(blocks.c[kind.owner].in_(bindparam("keys", expanding=True)))
        .where(blocks.c.block.between(bindparam("first"), bindparam("last")))
        .order_by(blocks.c[kind.owner], blocks.c.block)
    )


def _read_blocks(connection: Connection, holders: Sequence[Holder], first: int, last: int) -> list[dict[str, Readings]]:
    pieces: dict[int, dict[str, list[bytes]]] = {holder.key: defaultdict(list) for holder in holders}
    values = {"keys": list(pieces), "first": first, "last": last}
    for key, variable, data in connection.execute(_in_range(holders[0].kind), values).all():
        pieces[key][variable].append(data)
    return [{variable: unpack(held[variable]) for variable in in_order(held)} for held in pieces.values()]


def _replace(connection: Connection, holder: Holder, variable: str, old: Readings, new: Readings) -> None:
    """Writes only the blocks that differ."""
    blocks, owner = holder.kind.blocks, holder.kind.owner
    before = {block: pack(readings) for block, readings in by_block(old).items()}
    after = {block: packed_columns(readings) for block, readings in by_block(new).items()}
    outdated = [block for block, data in before.items() if block not in after or after[block]["data"] != data]
    rows = [{"block": block, **columns} for block, columns in after.items() if columns["data"] != before.get(block)]
    if outdated:
        owned = blocks.c[owner] == holder.key, blocks.c.variable == variable
        connection.execute(blocks.delete().where(*owned, blocks.c.block.in_(outdated)))
    if rows:
        connection.execute(blocks.insert(), [{owner: holder.key, "variable": variable, **row} for row in rows])


def by_block(readings: Readings) -> dict[int, Readings]:
    if len(readings) and (block := int(readings.starts[0]) // BLOCK) == readings.starts[-1] // BLOCK:
        return {block: readings}
    numbers = readings.starts // BLOCK
    firsts = np.flatnonzero(np.diff(numbers, prepend=numbers[:1] - 1)).tolist()
    ends = [*firsts[1:], len(readings)]
    return {int(numbers[first]): readings.select(slice(first, end)) for first, end in zip(firsts, ends, strict=False)}
