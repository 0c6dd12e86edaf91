"""Reads an upload from end to end."""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce

import numpy as np
import pandas as pd

from forecasting.core.arrays import Floats, Ints
from forecasting.core.readings import Readings
from forecasting.errors import InvalidInput, Notice
from forecasting.ingest.context import Context
from forecasting.ingest.duplicates import check_one_series
from forecasting.ingest.filters import filter_groups, filtered
from forecasting.ingest.intervals import to_readings
from forecasting.ingest.legends import with_legend
from forecasting.ingest.options import ReadOptions
from forecasting.ingest.publishers import recognise
from forecasting.ingest.runs import newest_values, readings_of_runs, split_runs
from forecasting.ingest.sources.frames import frame_table
from forecasting.ingest.sources.parts import read_table
from forecasting.ingest.sums import combined
from forecasting.ingest.table import Column, Table
from forecasting.ingest.times.columns import TimeColumns, find_times
from forecasting.ingest.times.file_clock import find_clock
from forecasting.ingest.times.issues import find_issue_column, read_issues
from forecasting.ingest.times.stamps import read_stamps
from forecasting.ingest.times.timeline import place
from forecasting.ingest.upload import Upload
from forecasting.ingest.values.columns import find_inputs, find_values, load_columns
from forecasting.ingest.values.conversion import QUANTITIES, find_unit, share_unit
from forecasting.ingest.values.numbers import Numbers, read_numbers
from forecasting.ingest.values.tariffs import check_columns, check_filter
from forecasting.ingest.values.units import Unit
from forecasting.ingest.wide import unfold
from forecasting.ingest.wording import listed
from forecasting.series import SeriesSettings

_NO_OPTIONS = ReadOptions()


def read_upload(
    body: bytes,
    settings: SeriesSettings,
    options: ReadOptions = _NO_OPTIONS,
    *,
    weather_only: bool = False,
    one_run: bool = False,
    max_bytes: int | None = None,
) -> Upload:
    """Reads a file of load or weather, in any of the forms that docs/uploads.md lists.

    With ``weather_only``, an ``issued_at`` column parts the rows into ``Upload.runs``, unless ``one_run`` is set.
    ``max_bytes`` lowers the limit on its size when unpacked.
    Raises InvalidInput, with the cause and the option that settles it, rather than guess.
    """
    warnings: list[Notice] = []
    table = read_table(body, options, warnings, max_bytes)
    return _read(table, Context(settings, options, recognise(table.names), weather_only, warnings), one_run)


def read_frame(
    frame: "pd.DataFrame | pd.Series[float]",
    settings: SeriesSettings,
    options: ReadOptions = _NO_OPTIONS,
    *,
    weather_only: bool = False,
    one_run: bool = False,
) -> Upload:
    """Reads a DataFrame or a Series by the same rules as a file.

    The times may be its index or a column. Naive ones are on the series' clock, unless ``options.timezone`` is set.
    """
    table = frame_table(frame)
    if not len(table):
        raise InvalidInput("The DataFrame has no rows.", code="no_table")
    return _read(table, Context(settings, options, recognise(table.names), weather_only), one_run)


def _read(table: Table, context: Context, one_run: bool) -> Upload:
    options = context.options
    check_filter(table, context)
    table, times, found = _layout(with_legend(filtered(table, options.filter), context.publisher), context)
    columns = {
        name: load_columns(table, first, context) if name == "load" else (first,) for name, first in found.items()
    }
    value_names = [name for each in columns.values() for name in each]
    issue_column = find_issue_column(table, times) if context.weather_only and not one_run else None
    time_names = (*times.names, *filter(None, [issue_column]))
    used = [*time_names, *value_names]
    titles = [table[name].title for name in (times.date, times.clock, times.counter) if name]
    clock = find_clock(table, titles, context)
    table, stamps = read_stamps(table, times, value_names, clock.zone, context)
    numbers, decimal = read_numbers(table, value_names, context)
    # For placing the rows, any one of the load's columns will do.
    values = {variable: reduce(np.fmax, (numbers[name].values for name in each)) for variable, each in columns.items()}
    values = {variable: each for variable, each in values.items() if not np.isnan(each).all()}
    if not values:
        detail = f"There is no number in {listed(value_names)}. Check the export, or name another column."
        raise InvalidInput(detail, code="no_values")
    issues = read_issues(table, issue_column, times, stamps, values, clock, context) if issue_column else None
    groups = issues.runs if issues else filter_groups(table)
    for name in columns[next(iter(values))]:
        check_one_series(table, used, stamps, numbers[name].values, clock.zone, groups)
    if "load" in values and table.load_columns is None:
        check_columns(table, columns["load"], table.others(used), context)
    timeline = place(table, titles, stamps, values, clock, context, groups, spaced_alike=not issues)
    readings: dict[str, Readings] = {}
    units: dict[str, str] = {}
    for variable in values:
        parts = []
        for name in columns[variable]:
            column, cells = table[name], numbers[name].values
            unit = _unit(table, column, variable, numbers[name], context)
            units.setdefault(variable, unit.name if unit else context.settings.unit_of(variable))
            if issues:
                parts.append(readings_of_runs(table, column, variable, cells, unit, timeline, issues, context))
            else:
                parts += [
                    to_readings(table, column, variable, each, unit, timeline, context)
                    for each in _by_group(cells, groups)
                ]
        if len(fitted := combined(parts, variable, context)):
            readings[variable] = fitted
    if not readings:
        raise InvalidInput(f"No value is left to store. {context.warnings[-1].detail}", code="no_values")
    lengths, counts = np.unique(next(iter(readings.values())).seconds, return_counts=True)
    interpretation = replace(
        table.source,
        publisher=context.publisher.name,
        rows=len(table),
        timestamp_columns=time_names,
        columns=table.source.columns or {variable: " + ".join(each) for variable, each in columns.items()},
        units=units,
        unused_columns=tuple(column.name for column in table.others(used)),
        filter=context.options.filter,
        timezone=timeline.timezone,
        label=timeline.label,
        date_order=stamps.date_order,
        decimal=decimal,
        interval_minutes=float(lengths[counts.argmax()] / 60),
        cumulative=options.cumulative if "load" in readings else None,
    )
    if issues:
        return Upload(newest_values(readings), interpretation, tuple(context.warnings), split_runs(readings, issues))
    return Upload(readings, interpretation, tuple(context.warnings))


def _unit(table: Table, column: Column, variable: str, numbers: Numbers, context: Context) -> Unit | None:
    unit = find_unit(table, column, variable, numbers.unit, context)
    return share_unit(numbers.values, unit, column, context) if QUANTITIES.get(variable) == ("share",) else unit


def _by_group(values: Floats, groups: Ints | None) -> Iterator[Floats]:
    """The values of each group of rows, with NaN in the others."""
    if groups is None:
        yield values
    else:
        yield from (np.where(groups == group, values, np.nan) for group in range(groups.max() + 1))


def _layout(table: Table, context: Context) -> tuple[Table, TimeColumns, dict[str, str]]:
    """The table with a row for each time, its time columns, and the column of each variable."""
    options = context.options
    if unfolded := unfold(table, context):
        table, variable = unfolded
        *_, time, values = table.names
        dates = find_times(table, options.timestamp_column, [values])
        if dates.clock or dates.counter:
            return table, find_times(table, time, [values]), {variable: values}
        raise InvalidInput(
            "The table has numbered columns, yet each row has a time of day. Pass load_column to pick one of them.",
            code="ambiguous_column",
        )
    inputs = find_inputs(table, context)
    rest = table.without(inputs.values())
    times = find_times(rest, options.timestamp_column, list(options.value_columns))
    return table, times, find_values(rest, times.names, len(inputs), context) | inputs


def read_series(table: Table, context: Context) -> Upload:
    """Reads the rows of one series in a file of many."""
    return _read(table, context, one_run=False)


def find_columns(table: Table, context: Context) -> tuple[tuple[str, ...], dict[str, str]]:
    """The columns of time, and the column of each variable. Neither, if the table has a column for each interval."""
    laid_out, times, columns = _layout(with_legend(table, context.publisher), context)
    return (times.names, columns) if laid_out.source.layout == "long" else ((), {})
