"""Handles times that occur more than once: a few are corrections, but many mean several series in one table."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.errors import InvalidInput
from forecasting.ingest.context import Context
from forecasting.ingest.sources.parts import several_sheets
from forecasting.ingest.table import Table
from forecasting.ingest.times.clock_changes import near_change
from forecasting.ingest.times.runs import apart
from forecasting.ingest.times.stamps import Stamps
from forecasting.ingest.times.zones import Zone
from forecasting.ingest.values.numbers import is_numeric
from forecasting.ingest.wording import counted, listed, quoted

_MANY = 12
_MOST_KEYS = 50


def check_one_series(
    table: Table, used: Sequence[str], stamps: Stamps, values: Floats, zone: Zone, runs: Ints | None = None
) -> None:
    """Refuses a table in which zones, meters or sheets share their times. Different ``runs`` may share them."""
    times = apart(stamps.walls - np.nan_to_num(stamps.offsets).astype(np.int64), runs)
    if (np.diff(times) > 0).all():
        return
    rows = np.flatnonzero(~np.isnan(values) & ~(np.isnan(stamps.offsets) & near_change(stamps.walls, zone)))
    rows = rows[np.argsort(times[rows], kind="stable")]
    clash = (np.diff(times[rows]) == 0) & (np.diff(values[rows]) != 0)
    earlier, later = rows[:-1][clash], rows[1:][clash]
    distinct = int((np.diff(times[rows]) > 0).sum()) + 1
    if table.parts is not None and (table.parts[earlier] != table.parts[later]).sum() > min(_MANY, distinct / 4):
        raise several_sheets(table.part_names)
    if len(earlier) <= min(distinct / 10, 10 * _MANY):
        return
    keys: list[tuple[float, bool, int, str, list[str]]] = []
    for column in table.others(used)[:_MOST_KEYS]:
        codes, labels = pd.factorize(np.array(column.strings().tolist(), object))
        is_key = len(labels) <= max(2 * len(rows) / distinct + 1, _MANY) or not is_numeric(column)
        if is_key and (share := (codes[earlier] != codes[later]).mean()) > 0.3:
            keys.append((-share, is_numeric(column), len(keys), column.name, [str(label) for label in labels]))
    if keys:
        *_, name, found = min(keys)
        raise InvalidInput(
            f"The table holds several series, one for each {quoted(name)}: {listed(found)}. Pick one with filter, "
            f"such as filter={name[:60]}={found[0][:60]}, or repeat filter to add several up.",
            code="several_series",
        )
    if len(earlier) >= max(_MANY, distinct / 2):
        raise table.refusal(
            later[0],
            f"its time is that of {table.row(earlier[0])}, with another value, and {len(earlier) - 1:,} more rows "
            "clash likewise. Send one series at a time, with the full time of day (and AM or PM) in every row.",
            "several_series",
        )


def last_of_each(
    table: Table, name: str, starts: Ints, values: Floats, usable: Bools, context: Context, runs: Ints | None = None
) -> Ints:
    """The usable rows by run and time. Of rows with the same time the last is kept, as a correction would be."""
    rows, keys = np.flatnonzero(usable), apart(starts, runs)
    rows = rows[np.argsort(keys[rows], kind="stable")]
    repeated = np.diff(keys[rows]) == 0
    if (clashes := np.flatnonzero(repeated & (np.diff(values[rows]) != 0))).size:
        one, other = rows[clashes[0]], rows[clashes[0] + 1]
        context.warn(
            "conflicting_duplicates",
            f"{quoted(name)} has conflicting duplicates at {counted(len(np.unique(starts[rows[clashes]])), 'time')}; "
            f"the last of each was kept. For {context.settings.clock.text(starts[one])}, {table.row(one)} has "
            f"{values[one]:g} and {table.row(other)} has {values[other]:g}.",
        )
    return rows[np.append(~repeated, True)] if len(rows) else rows
