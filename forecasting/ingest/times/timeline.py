"""Gives every row the interval that it covers, in seconds since 1970 UTC."""

from dataclasses import dataclass, replace

import numpy as np

from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.core.clock import HOUR
from forecasting.ingest.context import Context
from forecasting.ingest.table import Table
from forecasting.ingest.times import spacing
from forecasting.ingest.times.clock_changes import Rows, instants, misfits, near_change
from forecasting.ingest.times.file_clock import FileClock, check_assumed, settled
from forecasting.ingest.times.labels import find_label
from forecasting.ingest.times.runs import instants_by_run, lengths_by_run, without_overlaps
from forecasting.ingest.times.stamps import Stamps
from forecasting.ingest.times.zones import Zone


@dataclass(frozen=True)
class Timeline:
    starts: Ints
    seconds: Ints
    kept: Bools
    """False for a row that has no place in time, such as filler for a skipped hour."""
    stated: bool
    """Whether the file or the sender gave the lengths. If not, they come from the spacing."""
    label: str
    timezone: str | None
    read_at_end: bool = False
    """Whether a register in a row was read at the end of the row's interval."""

    @property
    def moments(self) -> Ints:
        return self.starts + self.seconds * self.read_at_end


def place(
    table: Table,
    titles: list[str],
    stamps: Stamps,
    values: dict[str, Floats],
    clock: FileClock,
    context: Context,
    runs: Ints | None = None,
    *,
    spaced_alike: bool = False,
) -> Timeline:
    """``runs`` numbers each row's weather forecast run or, with ``spaced_alike``, its part of the load."""
    main = next(iter(values.values()))
    valued, naive = ~np.isnan(main), np.isnan(stamps.offsets)
    given, step = 60 * (context.options.interval_minutes or 0), context.settings.clock.step
    stamps, inclusive = _tidied(stamps)
    walls = stamps.walls
    if stamps.spans is not None:
        label, is_end = stamps.label or "start", False
    else:
        # A register, like weather, is read at a moment.
        has_load = valued & ("load" in values and not context.options.cumulative)
        is_inclusive = inclusive and has_load.any() and not context.options.label
        label = "end" if is_inclusive else find_label(table, titles, stamps, has_load, clock.zone, context)
        is_end = label == "end"
    gap = given or spacing.usual_gap(walls, step)
    local = without_overlaps(walls, naive & valued, runs)
    clock = settled(clock, local - gap * is_end)
    times = walls - np.nan_to_num(stamps.offsets).astype(np.int64)
    kept = np.ones(len(walls), bool)
    if naive.any():
        # At a clock change an end is written as its start plus the step (02:00, then 04:00), or as the clock
        # showed it at that moment (01:00, then 03:00).
        shift = (
            min(gap, HOUR)
            if is_end and misfits(local - min(gap, HOUR), clock.zone) <= misfits(local, clock.zone)
            else 0
        )
        rows = Rows(table, np.flatnonzero(naive), stamps.marks[naive], main[naive])
        if runs is None:
            found, kept[naive] = instants(walls[naive] - shift, rows, clock, context)
        else:
            found, kept[naive] = instants_by_run(walls[naive] - shift, runs[naive], rows, clock, context)
        times[naive] = found + shift
    seconds = np.full(len(times), given or step)
    if not given:
        if runs is None or spaced_alike:
            seconds[kept] = spacing.lengths(times[kept], step, backwards=is_end)
        else:
            seconds[kept] = lengths_by_run(times[kept], runs[kept], step, backwards=is_end)
        if stamps.spans is not None:
            seconds = _stated_lengths(stamps.spans, seconds, walls, naive, clock.zone)
    timezone = clock.zone.name if naive.any() else None
    if not clock.stated and "load" not in values:
        check_assumed(table, titles, local, clock.zone, context)
    is_ranged = stamps.spans is not None
    read_at_end = is_end or (is_ranged and context.options.label != "start")
    return Timeline(times - seconds * is_end, seconds, kept, bool(given) or is_ranged, label, timezone, read_at_end)


def _tidied(stamps: Stamps) -> tuple[Stamps, bool]:
    """With times on their marks, and whether they were the last minute or second of an interval, as 00:59 is."""
    walls = stamps.walls
    if stamps.spans is None and len(walls) > 1:
        for short in (1, 60):
            if not ((walls + short) % 300).any():
                return replace(stamps, walls=walls + short), True
    return replace(stamps, walls=spacing.snapped(walls)), False


def _stated_lengths(spans: Floats, inferred: Ints, walls: Ints, naive: Bools, zone: Zone) -> Ints:
    """At a clock change publishers write all sorts of ends, so the spacing is trusted there."""
    if np.nanmin(spans, initial=np.inf) == np.nanmax(spans, initial=0):
        return np.full(len(walls), int(np.nanmin(spans)))
    doubtful = np.isnan(spans) | (naive & near_change(walls, zone) & (spans > inferred))
    return np.where(doubtful, inferred, np.nan_to_num(spans).astype(np.int64))
