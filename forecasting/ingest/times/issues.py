"""Reads the column that says when each row's weather forecast run was issued."""

from dataclasses import dataclass, replace

import numpy as np

from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.core.clock import DAY
from forecasting.errors import InvalidInput
from forecasting.ingest import limits, names
from forecasting.ingest.context import Context
from forecasting.ingest.table import Column, Table
from forecasting.ingest.times.columns import TimeColumns
from forecasting.ingest.times.dates import NO_DAY, days_in, find_order
from forecasting.ingest.times.fields import date_text, read_fields
from forecasting.ingest.times.file_clock import FileClock, clock_in, find_clock, settled
from forecasting.ingest.times.stamps import Stamps, zone_offsets
from forecasting.ingest.values.numbers import rough_number
from forecasting.ingest.wording import listed, quoted

_SHORTEST_WITH_HOUR = 1e8
"""A number below this is a date such as 20260305 or an Excel serial; above, it counts seconds or has the hour."""


@dataclass(frozen=True)
class Issues:
    times: Ints
    """When each run was issued, oldest first."""
    runs: Ints
    """Each row's place in ``times``."""


def find_issue_column(table: Table, times: TimeColumns) -> str | None:
    """The column named issued_at, perhaps with its clock."""
    found = [
        column.name
        for column in table.others(times.names)
        if names.squashed(column.name) == "issuedat" or names.words(column.name).startswith("issued at ")
    ]
    if len(found) > 1:
        detail = f"{listed(found)} could each say when a run was issued. Keep one of them."
        raise InvalidInput(detail, code="ambiguous_column")
    return found[0] if found else None


def read_issues(
    table: Table,
    name: str,
    times: TimeColumns,
    stamps: Stamps,
    values: dict[str, Floats],
    clock: FileClock,
    context: Context,
) -> Issues:
    """``stamps`` and ``clock`` are those of the rows' own times. A row with no value needs no time of issue."""
    valued = np.logical_or.reduce([~np.isnan(found) for found in values.values()])
    table = table.select(valued)
    column = table[name]
    if clock_in(column.title, clock.zone):
        clock = find_clock(table, [column.title], context)
    walls, offsets = _as_written(table, column, stamps.date_order, clock, context)
    offsets = np.where(np.isnan(offsets), zone_offsets(table, times.zone, walls, clock.zone), offsets)
    issued = walls - np.nan_to_num(offsets).astype(np.int64)
    if (naive := np.isnan(offsets)).any():
        issued[naive] = _on_clock(table.select(naive), name, walls[naive], clock, context)
        if not clock.stated and not np.isnan(stamps.offsets).any():
            detail = f"{quoted(name)} has no offset, unlike the other times, and was taken for {clock.zone.name}."
            context.warn("assumed_timezone", f"{detail} timezone overrides this.")
    distinct, places = np.unique(issued, return_inverse=True)
    limits.check(len(distinct), limits.MAX_RUNS, "weather forecast runs")
    # An empty row goes with the row above it, whose run it most likely belongs to.
    return Issues(distinct, places[np.maximum(np.cumsum(valued) - 1, 0)])


def _as_written(
    table: Table, column: Column, date_order: str | None, clock: FileClock, context: Context
) -> tuple[Ints, Floats]:
    """Each row's time on its own clock, and its offset or NaN."""
    fields, _ = read_fields(date_text(column), column.name, clock.zone)
    _require(table, column, fields.readable & (fields.kind > 0), "is not a date and time")
    ordered = replace(context, options=replace(context.options, date_order=context.options.date_order or date_order))
    days = days_in(fields, find_order(fields, table, column, ordered))
    _require(table, column, (days != NO_DAY) & (fields.seconds >= 0), "is not a time in the years 1950 to 2199")
    if not fields.seconds.any() and not any(":" in c or rough_number(c) > _SHORTEST_WITH_HOUR for c in column.sample):
        detail = f"{quoted(column.name)} has no time of day, so each run was taken to be known from midnight."
        context.warn("assumed_issue_time", f"{detail} If it came later, backtests will look too good: give the time.")
    return days * DAY + fields.seconds, fields.offset


def _on_clock(table: Table, name: str, walls: Ints, clock: FileClock, context: Context) -> Ints:
    """In the repeated hour the later pass is taken, so that no run is used before it was known."""
    zone = settled(clock, np.unique(walls)).zone
    passes = zone.passes(walls)
    _require(table, table[name], ~passes.skipped, f"is a time that the clocks in {zone.name} skipped")
    if passes.repeated.any():
        cell = quoted(table[name].cell(passes.repeated.argmax()))
        context.warn("repeated_hour", f"{cell} in {quoted(name)} came twice in {zone.name}; the later was taken.")
    return np.where(passes.repeated, passes.second, passes.first)


def _require(table: Table, column: Column, holds: Bools, fault: str) -> None:
    if not holds.all():
        row = int(holds.argmin())
        cause = f"{quoted(cell)} in {quoted(column.name)} {fault}" if (cell := column.cell(row)) else None
        remedy = "Write when the run was issued like 2026-03-04T06:00:00Z."
        raise table.refusal(row, f"{cause or f'{quoted(column.name)} is empty'}. {remedy}", "invalid_time")
