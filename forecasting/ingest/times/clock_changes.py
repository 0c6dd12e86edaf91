"""Turns clock times into instants across the hour that a clock change skips or repeats."""

from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.core.clock import DAY, HOUR
from forecasting.ingest.context import Context
from forecasting.ingest.table import Table
from forecasting.ingest.times.file_clock import FileClock
from forecasting.ingest.times.patterns import FIRST, FLAGGED, SECOND, UNMARKED
from forecasting.ingest.times.zones import Passes, Zone
from forecasting.ingest.wording import counted


@dataclass(frozen=True)
class Rows:
    """The rows of a table whose times carry no offset, in the file's order."""

    table: Table
    places: Ints
    """Their places in the table."""
    marks: Ints
    values: Floats
    """Of the main variable; NaN where it is missing."""


def misfits(walls: Ints, zone: Zone) -> int:
    """How many of these times, near a clock change, cannot be as they are: skipped, or doubled outside a repeat."""
    near = walls[near_change(walls, zone)]
    passes = zone.passes(near)
    single = near[~passes.repeated]
    return int(passes.skipped.sum()) + len(single) - len(np.unique(single))


def near_change(walls: Ints, zone: Zone) -> Bools:
    times = zone.passes(walls).first
    return zone.offsets(times - 2 * HOUR) != zone.offsets(times + 2 * HOUR)


def instants(walls: Ints, rows: Rows, clock: FileClock, context: Context) -> tuple[Ints, Bools]:
    """When each time happened, and whether its row can be kept."""
    passes = clock.zone.passes(walls)
    times, kept = passes.first.copy(), ~passes.skipped
    if (passes.skipped & ~np.isnan(rows.values)).any():
        _skipped_hour(walls, passes, rows, times, kept, clock, context)
    if passes.repeated.any():
        _repeated_hours(walls, passes, rows, times, kept, clock, context)
    return times, kept


def _by_change(walls: Ints, chosen: Bools) -> list[Ints]:
    found = np.flatnonzero(chosen)
    # Half a day either way, since a change at midnight spans two dates.
    days = (walls[found] + DAY // 2) // DAY
    return [found[days == day] for day in np.unique(days)]


def _skipped_hour(
    walls: Ints, passes: Passes, rows: Rows, times: Ints, kept: Bools, clock: FileClock, context: Context
) -> None:
    """Values in an hour that never was are filler, or else the file is not on this clock at all."""
    valued = passes.skipped & ~np.isnan(rows.values)
    order = np.argsort(walls, kind="stable")

    def at(wanted: Ints) -> Floats:
        found = order[np.minimum(np.searchsorted(walls, wanted, sorter=order), len(walls) - 1)]
        return np.where(walls[found] == wanted, rows.values[found], np.nan)

    for hour in _by_change(walls, valued):
        earlier, before, own, after = (at(walls[hour] + hours * HOUR) for hours in (-2, -1, 0, 1))
        averaged_before, averaged = _same(2 * before, earlier + own), _same(2 * own, before + after)
        if len(hour) == 1 and averaged_before and not averaged and clock.stated:
            # The filler is the row before, an average of its neighbours; this row holds that hour's real value.
            kept[walls == walls[hour[0]] - HOUR], kept[hour] = False, True
            times[hour] -= HOUR
            continue
        # On a flat or evenly rising curve a real value looks like filler too.
        is_filler = not averaged_before and (averaged or not own.any() or _same(own, before) or _same(own, after))
        if not is_filler and not clock.stated:
            fixed = clock.zone.standard(int(walls[hour[0]])).name
            raise rows.table.refusal(
                rows.places[hour[0]],
                f"{_text(walls[hour[0]])} has a value, but the clocks in {clock.zone.name} skipped that time, so the "
                f"file may be on another clock. Pass timezone={fixed} if it keeps standard time all year, "
                f"timezone=UTC, or timezone={clock.zone.name} to drop that hour as filler.",
                "ambiguous_timezone",
            )
    first = np.flatnonzero(valued)[0]
    context.warn(
        "skipped_hour",
        f"Dropped {counted(int(valued.sum()), 'value')} of filler for the hour that the clocks in {clock.zone.name} "
        f"skipped, first at {_text(walls[first])} ({rows.table.row(rows.places[first])}).",
    )


def _same(one: Floats, other: Floats) -> bool:
    return np.allclose(one, other, rtol=1e-7)


def _repeated_hours(
    walls: Ints, passes: Passes, rows: Rows, times: Ints, kept: Bools, clock: FileClock, context: Context
) -> None:
    # A flag that is set all summer means daylight time. One that is set only here marks the repeat.
    flags_summer = ((rows.marks == FLAGGED) & ~passes.repeated).any()
    is_second = (rows.marks == SECOND) | ((rows.marks == UNMARKED) if flags_summer else (rows.marks == FLAGGED))
    moves = np.sign(np.diff(walls))
    forwards, backwards = int((moves > 0).sum()), int((moves < 0).sum())
    is_ordered = min(forwards, backwards) <= max(0.2 * (forwards + backwards), 1)
    for hour in _by_change(walls, passes.repeated):
        where = f"The hour from {_text(walls[hour].min())} came twice in {clock.zone.name}"
        hour = hour[::-1] if backwards > forwards else hour
        if np.isin(rows.marks[hour], (FIRST, SECOND, FLAGGED)).any():
            second = is_second[hour]
        elif len(np.unique(walls[hour])) == len(hour) and not (is_ordered and (np.diff(walls[hour]) < 0).any()):
            opens_file = walls[hour].min() == walls.min() and walls[hour].max() < walls.max()
            second = np.full(len(hour), opens_file)
            if not np.isnan(rows.values[hour]).all():
                fixed = clock.zone.standard(int(walls[hour[0]])).name
                doubt = "" if clock.stated else f" If the file keeps standard time all year, pass timezone={fixed}."
                which = "second" if opens_file else "first"
                context.warn(
                    "repeated_hour", f"{where}, but the file has it once; it was taken for the {which}.{doubt}"
                )
        elif is_ordered:
            second = _second_by_order(walls[hour], rows.values[hour])
        else:
            kept[hour] = False
            remedy = "Sort the rows by time, or give each time its offset."
            context.warn(
                "repeated_hour", f"{where}, and unsorted rows cannot tell which is which, so it was left out. {remedy}"
            )
            continue
        times[hour] = np.where(second, passes.second[hour], passes.first[hour])


def _second_by_order(walls: Ints, values: Floats) -> Bools:
    """Either the clock runs through the hour twice, or each time is listed twice running."""
    back = np.flatnonzero(np.diff(walls) < 0)
    if len(back) == 1:
        return np.arange(len(walls)) > back[0]
    second = np.zeros(len(walls), bool)
    for wall in np.unique(walls):
        same = np.flatnonzero(walls == wall)
        differs = values[same] != values[same[0]]
        # With more than two, some are plain duplicates.
        second[same] = differs if len(same) > 2 and differs.any() else np.arange(len(same)) > 0
    return second


def _text(wall: int | np.integer) -> str:
    return str(np.datetime64(int(wall), "s"))[:16].replace("T", " ")
