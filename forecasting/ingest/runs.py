"""Parts a table's weather into forecast runs. All runs are fitted at once, moved apart in time, and then split."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.readings import Readings
from forecasting.history import WeatherIssue
from forecasting.ingest.context import Context
from forecasting.ingest.duplicates import last_of_each
from forecasting.ingest.intervals import to_readings
from forecasting.ingest.table import Column, Table
from forecasting.ingest.times.issues import Issues
from forecasting.ingest.times.runs import apart, lengths_by_run, together
from forecasting.ingest.times.timeline import Timeline
from forecasting.ingest.values.units import Unit


def readings_of_runs(
    table: Table,
    column: Column,
    variable: str,
    values: Floats,
    unit: Unit | None,
    timeline: Timeline,
    issues: Issues,
    context: Context,
) -> Readings:
    """One variable's readings in all runs, with their starts moved ``apart``."""
    usable = timeline.kept & ~np.isnan(values)
    rows = last_of_each(table, column.name, timeline.starts, values, usable, context, issues.runs)
    starts, seconds, runs = timeline.starts[rows], timeline.seconds[rows], issues.runs[rows]
    has_gap = (np.diff(starts) > seconds[:-1])[np.diff(runs) == 0]
    if not timeline.stated and has_gap.sum() > 0.9 * len(has_gap):
        # As in a single run, a column that is filled in every third row only has a step of its own.
        seconds = lengths_by_run(starts, runs, context.settings.clock.step)
    moved = replace(timeline, starts=apart(starts, runs), seconds=seconds, kept=np.ones(len(rows), bool), stated=True)
    return to_readings(table, column, variable, values[rows], unit, moved, context)


def split_runs(moved: Mapping[str, Readings], issues: Issues) -> tuple[WeatherIssue, ...]:
    """The runs that have any value, oldest first."""
    found: list[dict[str, Readings]] = [{} for _ in issues.times]
    for variable, readings in moved.items():
        starts, runs = together(readings.starts)
        whole = replace(readings, starts=starts)
        present, firsts = np.unique(runs, return_index=True)
        for run, first, end in zip(present.tolist(), firsts.tolist(), [*firsts[1:].tolist(), len(runs)], strict=True):
            found[run][variable] = whole.select(slice(first, end))
    return tuple(WeatherIssue(time, run) for time, run in zip(issues.times.tolist(), found, strict=True) if run)


def newest_values(moved: Mapping[str, Readings]) -> dict[str, Readings]:
    """For each variable and time, the value of the newest run that has one."""
    newest = {}
    for variable, readings in moved.items():
        starts, from_end = np.unique(together(readings.starts)[0][::-1], return_index=True)
        last = readings.select(len(readings) - 1 - from_end)
        seconds = np.minimum(last.seconds, np.diff(starts, append=starts[-1] + last.seconds[-1]))
        newest[variable] = Readings(starts, seconds, last.values)
    return newest
