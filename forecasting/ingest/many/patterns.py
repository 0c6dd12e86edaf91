"""Reads the times of many series once.

Most series of a file have the same times, and making sense of times is nearly all the cost of a short upload. So one
series is read in full, and the others with the very same cells of time take over its intervals.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.readings import Readings
from forecasting.errors import InvalidInput
from forecasting.ingest.context import Context
from forecasting.ingest.table import Column, Table
from forecasting.ingest.times.columns import find_times
from forecasting.ingest.times.file_clock import find_clock
from forecasting.ingest.times.stamps import read_stamps
from forecasting.ingest.upload import Upload
from forecasting.ingest.values import sentinels
from forecasting.ingest.values.conversion import QUANTITIES, convert, find_unit, share_unit
from forecasting.ingest.values.registers import check_not_register
from forecasting.ingest.values.units import Unit


@dataclass(frozen=True)
class _Variable:
    column: Column
    unit: Unit | None
    rows: Ints
    """Among a series' rows, that of each reading."""
    readings: Readings


@dataclass(frozen=True)
class Pattern:
    """How one series' rows became readings."""

    upload: Upload
    variables: Mapping[str, _Variable]
    context: Context

    def apply(self, cells: Mapping[str, Floats]) -> Upload | None:
        """Takes another series' numbers, by column. None if they need a full reading."""
        context, readings = replace(self.context, warnings=[]), {}
        for variable, known in self.variables.items():
            written, starts, seconds = (
                cells[known.column.name][known.rows],
                known.readings.starts,
                known.readings.seconds,
            )
            try:
                if variable == "load":
                    check_not_register(starts, written, known.unit, known.column, context)
                elif QUANTITIES.get(variable) == ("share",):
                    share_unit(written, known.unit, known.column, context)
                values = convert(written, seconds, variable, known.unit, known.column, context)
            except InvalidInput:
                return None
            if sentinels.hidden(variable, written, values, np.ones(len(values), bool), context).any():
                return None
            readings[variable] = Readings(starts, seconds, values)
        return None if context.warnings else Upload(readings, self.upload.interpretation)


def pattern_of(table: Table, cells: Mapping[str, Floats], upload: Upload, context: Context) -> Pattern | None:
    """``upload`` is what a full reading made of ``table``. None unless each number simply became one reading."""
    read = upload.interpretation
    if upload.warnings or read.layout != "long" or any(name not in cells for name in read.columns.values()):
        return None
    if read.cumulative or table.summed_over:
        return None
    order = _time_order(table, upload, replace(context, warnings=[]))
    if order is None:
        return None
    variables = {}
    for variable, readings in upload.readings.items():
        column = table[read.columns[variable]]
        rows = order[~np.isnan(cells[column.name][order])]
        if len(rows) != len(readings):
            return None
        variables[variable] = _Variable(column, find_unit(table, column, variable, None, context), rows, readings)
    pattern = Pattern(upload, variables, context)
    again = pattern.apply(cells)
    same = again and all(
        np.array_equal(again.readings[name].values, upload.readings[name].values) for name in variables
    )
    return pattern if same else None


def _time_order(table: Table, upload: Upload, context: Context) -> Ints | None:
    """None if a time is written twice, since the values then have a say in what it means."""
    only_times = replace(table, columns=tuple(table[name] for name in upload.interpretation.timestamp_columns))
    times = find_times(only_times, context.options.timestamp_column, [])
    titles = [table[name].title for name in (times.date, times.clock, times.counter) if name]
    kept, stamps = read_stamps(only_times, times, [], find_clock(table, titles, context).zone, context)
    moments = stamps.walls - np.nan_to_num(stamps.offsets).astype(np.int64)
    order = np.argsort(moments)
    return order if len(kept) == len(table) and np.diff(moments[order]).all() else None
