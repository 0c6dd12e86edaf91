"""Fits one variable's values to the series' intervals."""

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import HOUR, Clock
from forecasting.core.readings import Readings
from forecasting.errors import InvalidInput
from forecasting.ingest.context import Context
from forecasting.ingest.duplicates import last_of_each
from forecasting.ingest.table import Column, Table
from forecasting.ingest.times import spacing
from forecasting.ingest.times.timeline import Timeline
from forecasting.ingest.values import registers, sentinels
from forecasting.ingest.values.conversion import check_energy_or_power, convert, register_unit, tidy
from forecasting.ingest.values.units import Unit
from forecasting.ingest.wording import counted, duration, quoted

_ROWS_TO_TELL_A_STEP = 12
_COARSE_WEATHER = 6 * HOUR
_LONGEST_RESAMPLED = HOUR
"""Spreading a longer reading evenly would make up the shape of the day."""
_LATE_READING = 1.5
"""A register may be read this many intervals after the last time. A longer wait is a gap."""


def to_readings(
    table: Table, column: Column, variable: str, values: Floats, unit: Unit | None, timeline: Timeline, context: Context
) -> Readings:
    if variable == "load" and context.options.cumulative:
        return _from_register(table, column, values, unit, timeline, context)
    clock = context.settings.clock
    rows = last_of_each(table, column.name, timeline.starts, values, timeline.kept & ~np.isnan(values), context)
    if not len(rows):
        return Readings.empty()
    starts, seconds = timeline.starts[rows], timeline.seconds[rows]
    if not timeline.stated and _ROWS_TO_TELL_A_STEP < len(rows) < timeline.kept.sum():
        # A column may be filled in every second or fourth row only, and then has a step of its own.
        is_end = timeline.label == "end" and variable == "load"
        own = spacing.lengths(starts + seconds * is_end, clock.step, backwards=is_end)
        if (np.diff(starts) > seconds[:-1]).mean() > 0.9:
            starts, seconds = starts + (seconds - own) * is_end, own
    if variable == "load":
        registers.check_not_register(starts, values[rows], unit, column, context)
        _check_load(table, rows, starts, seconds, context)
        if unit is None:
            check_energy_or_power(table, column, values[rows], seconds, context)
        if not timeline.stated and 1 < len(rows) == len(table) and (np.diff(starts) > seconds[:-1]).all():
            detail = f"No two rows follow one another, so each was taken to cover {duration(seconds[0])}."
            context.warn("assumed_interval", f"{detail} interval_minutes overrides this.")
    elif np.median(seconds) > _COARSE_WEATHER:
        detail = f"{quoted(column.name)} has a value every {duration(int(np.median(seconds)))} only."
        context.warn("coarse_weather", f"{detail} Each is taken as the value at that moment, not as an average.")
    converted = convert(values[rows], seconds, variable, unit, column, context)
    seconds = np.minimum(seconds, np.diff(starts, append=starts[-1] + seconds[-1]))
    heads = np.where(seconds <= clock.step, np.minimum(seconds, clock.floor(starts) + clock.step - starts), seconds)
    is_combined = len(context.options.load_columns) > 1 or bool(table.summed_over)
    # A long reading of weather that is merely too hot stays, as the evidence of a wrong unit.
    is_long = (heads > clock.step) & ((variable == "load") | sentinels.is_code_like(values[rows]))
    is_averaged = (heads < clock.step) | is_long | is_combined
    false = sentinels.hidden(variable, values[rows], converted, is_averaged, context)
    sentinels.report(values[rows][false], column, context)
    if variable != "load":
        return Readings(starts, heads, converted).select(~false)
    return _split(Readings(starts, seconds, converted).select(~false), clock)


def _split(load: Readings, clock: Clock) -> Readings:
    """Load that runs over the end of an interval counts towards the next as well."""
    ends, firsts = load.starts + load.seconds, clock.floor(load.starts)
    pieces = (clock.ceil(ends) - firsts) // clock.step
    if (pieces == 1).all():
        return load
    source = np.repeat(np.arange(len(load)), pieces)
    intervals = firsts[source] + (np.arange(len(source)) - (np.cumsum(pieces) - pieces)[source]) * clock.step
    starts = np.maximum(intervals, load.starts[source])
    return Readings(starts, np.minimum(intervals + clock.step, ends[source]) - starts, load.values[source])


def _from_register(
    table: Table, column: Column, values: Floats, unit: Unit | None, timeline: Timeline, context: Context
) -> Readings:
    """The average load between each two readings. In a gap the energy is known, but not when it was used."""
    clock, name, moments = context.settings.clock, quoted(column.name), timeline.moments
    rows = last_of_each(table, column.name, moments, values, timeline.kept & ~np.isnan(values), context)
    if not len(rows):
        return Readings.empty()
    if len(rows) == 1:
        detail = f"{name} has one reading, and a register's load lies between two. Send the reading before it too."
        raise InvalidInput(detail, code="no_values")
    times, seconds = moments[rows], np.diff(moments[rows])
    is_gap = seconds > _LATE_READING * (_LONGEST_RESAMPLED if context.options.resample else clock.step)
    if is_gap.mean() > 0.5:
        raise _too_coarse(table, rows[is_gap.argmax()], int(np.median(seconds[is_gap])), context)
    energy, known = registers.differences(times, values[rows], column, context)
    if is_gap.any():
        detail = f"{name} has {counted(int(is_gap.sum()), 'gap')}, first after {clock.text(times[is_gap.argmax()])}."
        context.warn("register_gaps", f"{detail} No load was stored for them.")
    load = convert(
        tidy(energy * HOUR / seconds), seconds, "load", register_unit(unit, column, context), column, context
    )
    return _split(Readings(times[:-1], seconds, load).select(known & ~is_gap), clock)


def _too_coarse(table: Table, row: int, seconds: int, context: Context) -> InvalidInput:
    spread = ", or pass resample=true to spread it evenly" if seconds <= _LONGEST_RESAMPLED else ""
    scattered = " If the rows are scattered readings, pass interval_minutes to say what each covers."
    return table.refusal(
        row,
        f"the load covers {duration(seconds)}, which is coarser than the series' "
        f"{duration(context.settings.clock.step)}. Use a series with a coarser resolution_minutes{spread}."
        f"{'' if context.options.cumulative else scattered}",
        "coarse_load",
    )


def _check_load(table: Table, rows: Ints, starts: Ints, seconds: Ints, context: Context) -> None:
    clock = context.settings.clock
    if (coarse := np.flatnonzero(seconds > (_LONGEST_RESAMPLED if context.options.resample else clock.step))).size:
        raise _too_coarse(table, rows[coarse[0]], seconds[coarse[0]], context)
    gaps = np.diff(starts)
    if context.options.interval_minutes and (gaps < seconds[:-1]).sum() > len(gaps) / 2:
        at = np.flatnonzero(gaps < seconds[:-1])[0]
        detail = f"the next reading comes after {duration(gaps[at])}, so it cannot cover {duration(seconds[at])}."
        raise table.refusal(rows[at], f"{detail} Correct interval_minutes, or leave it out.", "invalid_option")
    # Samples at odd moments are split at the interval's end, but a whole interval that is out of step fits nowhere.
    astride = np.flatnonzero((seconds == clock.step) & (starts != clock.floor(starts)))
    if len(astride) > len(starts) / 2 and not context.options.resample:
        raise table.refusal(
            rows[astride[0]],
            f"{duration(clock.step)} of load from {clock.text(starts[astride[0]])} would straddle two of the series' "
            "intervals. Check timezone. If the times are right, as for UTC hours in a half-hour zone, pass "
            "resample=true to share each reading between the two. If the reading is shorter, pass interval_minutes.",
            "misaligned_load",
        )
