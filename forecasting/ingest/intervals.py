"""Fits one variable's values to the series' intervals."""

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import HOUR
from forecasting.core.readings import Readings
from forecasting.ingest.context import Context
from forecasting.ingest.duplicates import last_of_each
from forecasting.ingest.table import Column, Table
from forecasting.ingest.times import spacing
from forecasting.ingest.times.timeline import Timeline
from forecasting.ingest.values.conversion import convert
from forecasting.ingest.values.units import Unit
from forecasting.ingest.wording import duration, quoted

_ENOUGH_TO_TELL = 12
_COARSE_WEATHER = 6 * HOUR


def to_readings(
    table: Table, column: Column, variable: str, values: Floats, unit: Unit | None, timeline: Timeline, context: Context
) -> Readings:
    clock = context.settings.clock
    rows = last_of_each(table, column.name, timeline.starts, values, timeline.kept & ~np.isnan(values), context)
    if not len(rows):
        return Readings.empty()
    starts, seconds = timeline.starts[rows], timeline.seconds[rows]
    if not timeline.stated and _ENOUGH_TO_TELL < len(rows) < timeline.kept.sum():
        # A column may be filled in every second or fourth row only, and then has a step of its own.
        is_end = timeline.label == "end" and variable == "load"
        own = spacing.lengths(starts + seconds * is_end, clock.step, backwards=is_end)
        if (np.diff(starts) > seconds[:-1]).mean() > 0.9:
            starts, seconds = starts + (seconds - own) * is_end, own
    if variable == "load":
        _check_load(table, rows, starts, seconds, context)
        if not timeline.stated and 1 < len(rows) == len(table) and (np.diff(starts) > seconds[:-1]).all():
            detail = f"No two rows follow one another, so each was taken to cover {duration(seconds[0])}."
            context.warn("assumed_interval", f"{detail} interval_minutes overrides this.")
    elif np.median(seconds) > _COARSE_WEATHER:
        detail = f"{quoted(column.name)} has a value every {duration(int(np.median(seconds)))} only."
        context.warn("coarse_weather", f"{detail} Each is taken as the value at that moment, not as an average.")
    converted = convert(values[rows], seconds, variable, unit, column, context)
    seconds = np.minimum(seconds, np.diff(starts, append=starts[-1] + seconds[-1]))
    heads = np.where(seconds <= clock.step, np.minimum(seconds, clock.floor(starts) + clock.step - starts), seconds)
    cut = np.flatnonzero(heads < seconds)
    if variable != "load" or not len(cut):
        return Readings(starts, heads, converted)
    # Load that runs over the end of an interval counts towards the next as well.
    return Readings(
        np.insert(starts, cut + 1, (starts + heads)[cut]),
        np.insert(heads, cut + 1, (seconds - heads)[cut]),
        np.insert(converted, cut + 1, converted[cut]),
    )


def _check_load(table: Table, rows: Ints, starts: Ints, seconds: Ints, context: Context) -> None:
    clock = context.settings.clock
    if (coarse := np.flatnonzero(seconds > clock.step)).size:
        raise table.refusal(
            rows[coarse[0]],
            f"the load covers {duration(seconds[coarse[0]])}, which is coarser than the series' "
            f"{duration(clock.step)}. Use a series with a coarser resolution_minutes or, if the rows are scattered "
            "readings, pass interval_minutes to say what each covers.",
            "coarse_load",
        )
    gaps = np.diff(starts)
    if context.options.interval_minutes and (gaps < seconds[:-1]).sum() > len(gaps) / 2:
        at = np.flatnonzero(gaps < seconds[:-1])[0]
        detail = f"the next reading comes after {duration(gaps[at])}, so it cannot cover {duration(seconds[at])}."
        raise table.refusal(rows[at], f"{detail} Correct interval_minutes, or leave it out.", "invalid_option")
    # Samples at odd moments are split at the interval's end, but a whole interval that is out of step fits nowhere.
    astride = np.flatnonzero((seconds == clock.step) & (starts != clock.floor(starts)))
    if len(astride) > len(starts) / 2:
        raise table.refusal(
            rows[astride[0]],
            f"{duration(clock.step)} of load from {clock.text(starts[astride[0]])} would straddle two of the series' "
            "intervals. Check timezone or, if the reading is shorter, pass interval_minutes.",
            "misaligned_load",
        )
