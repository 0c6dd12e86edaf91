"""Observations, packed into one row for each series, variable and block of four weeks.

A reading belongs to the block in which it starts.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from sqlalchemy import Connection, bindparam, func, select

from forecasting.core.clock import DAY, EARLIEST, LATEST
from forecasting.core.readings import Readings
from forecasting.core.variables import VARIABLES
from service.storage.schema.tables import reading_blocks as blocks
from service.storage.series.merging import Changes, count_changes, merge, timestamps
from service.storage.series.packing import pack, packed_columns, unpack

BLOCK = 28 * DAY
"""Part of the stored format."""

_OWNED = blocks.c.series_key == bindparam("series")
_IN_RANGE = (
    select(blocks.c.variable, blocks.c.data)
    .where(_OWNED, blocks.c.block.between(bindparam("first"), bindparam("last")))
    .order_by(blocks.c.block)
)
_NEWEST_LOAD = (
    select(blocks.c.data)
    .where(_OWNED, blocks.c.variable == "load", blocks.c.block <= bindparam("last"))
    .order_by(blocks.c.block.desc())
    .limit(3)
)


@dataclass(frozen=True)
class Span:
    start: int
    end: int
    readings: int


def read(connection: Connection, series: int, start: int = EARLIEST, end: int = LATEST) -> dict[str, Readings]:
    """By variable, the readings that start in the range."""
    found = _read_blocks(connection, series, start // BLOCK, (end - 1) // BLOCK)
    cut = {variable: readings.between(start, end) for variable, readings in found.items()}
    return {variable: readings for variable, readings in cut.items() if len(readings)}


def spans(connection: Connection, series: Iterable[int]) -> dict[int, dict[str, Span]]:
    """What each of these series holds of each variable."""
    totals = func.min(blocks.c.first_start), func.max(blocks.c.last_end), func.sum(blocks.c.readings)
    owner = blocks.c.series_key, blocks.c.variable
    found: dict[int, dict[str, Span]] = {key: {} for key in series}
    query = select(*owner, *totals).where(blocks.c.series_key.in_(found)).group_by(*owner)
    for key, variable, start, end, count in connection.execute(query):
        found[key][variable] = Span(start, end, int(count))
    return found


def last_load_end(connection: Connection, series: int, by: int = LATEST) -> int | None:
    """The end of the newest load reading that had ended by then."""
    # Two blocks may hold only later readings: the one around ``by``, and one whose last reading reaches into it.
    for data in connection.scalars(_NEWEST_LOAD, {"series": series, "last": by // BLOCK}).all():
        load = unpack([data])
        ends = load.starts + load.seconds
        if ends[0] <= by:
            return int(ends[ends <= by][-1])
    return None


def store(connection: Connection, series: int, new: Mapping[str, Readings], step: int, *, dry_run: bool) -> Changes:
    """Merges readings in. The caller holds the series' lock."""
    times = timestamps(new)
    if not len(times):
        return Changes()
    # A reading may reach over the edge of its block.
    stored = _read_blocks(connection, series, int(times[0]) // BLOCK - 1, int(times[-1]) // BLOCK + 1)
    changes = count_changes(stored, new)
    if changes.any and not dry_run:
        for variable, readings in new.items():
            old = stored.get(variable, Readings.empty())
            _replace(connection, series, variable, old, merge(old, readings, step))
    return changes


def delete(connection: Connection, series: int, start: int, end: int, variables: Iterable[str]) -> int:
    """Removes the readings that start in the range, and counts their timestamps. The caller holds the series' lock."""
    stored = _read_blocks(connection, series, start // BLOCK, (end - 1) // BLOCK)
    removed = {}
    for variable in stored.keys() & variables:
        old = stored[variable]
        removed[variable] = old.between(start, end)
        _replace(connection, series, variable, old, old.select((old.starts < start) | (old.starts >= end)))
    return len(timestamps(removed))


def _read_blocks(connection: Connection, series: int, first: int, last: int) -> dict[str, Readings]:
    pieces = defaultdict(list)
    for variable, data in connection.execute(_IN_RANGE, {"series": series, "first": first, "last": last}).all():
        pieces[variable].append(data)
    return {variable: unpack(pieces[variable]) for variable in VARIABLES if variable in pieces}


def _replace(connection: Connection, series: int, variable: str, old: Readings, new: Readings) -> None:
    """Writes only the blocks that differ."""
    before = {block: pack(readings) for block, readings in _by_block(old).items()}
    after = {block: packed_columns(readings) for block, readings in _by_block(new).items()}
    outdated = [block for block, data in before.items() if block not in after or after[block]["data"] != data]
    rows = [{"block": block, **columns} for block, columns in after.items() if columns["data"] != before.get(block)]
    if outdated:
        owned = blocks.c.series_key == series, blocks.c.variable == variable
        connection.execute(blocks.delete().where(*owned, blocks.c.block.in_(outdated)))
    if rows:
        connection.execute(blocks.insert(), [{"series_key": series, "variable": variable, **row} for row in rows])


def _by_block(readings: Readings) -> dict[int, Readings]:
    numbers = readings.starts // BLOCK
    firsts = np.flatnonzero(np.diff(numbers, prepend=numbers[:1] - 1)).tolist()
    ends = [*firsts[1:], len(readings)]
    return {int(numbers[first]): readings.select(slice(first, end)) for first, end in zip(firsts, ends, strict=False)}
