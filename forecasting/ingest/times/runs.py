"""Times in a table of many weather forecast runs, where each run is a series of its own and they overlap."""

from dataclasses import replace

import numpy as np

from forecasting.core.arrays import Bools, Ints
from forecasting.core.clock import DAY, EARLIEST, LATEST
from forecasting.ingest.context import Context
from forecasting.ingest.times import spacing
from forecasting.ingest.times.clock_changes import Rows, instants
from forecasting.ingest.times.file_clock import FileClock

_STRIDE = ((LATEST - EARLIEST) // DAY + 1) * DAY
"""Whole days, and longer than all the time that a file can cover."""


def apart(times: Ints, runs: Ints | None) -> Ints:
    """Moves each run past the one before it, so that all of them can be sorted and compared as one series."""
    return times if runs is None else times + runs * _STRIDE


def together(moved: Ints) -> tuple[Ints, Ints]:
    """Undoes ``apart``: the times, and their runs."""
    runs = (moved - EARLIEST) // _STRIDE
    return moved - runs * _STRIDE, runs


def rows_by_run(runs: Ints) -> list[Ints]:
    """The rows of each run that has any, in the table's order."""
    order = np.argsort(runs, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(runs[order])) + 1) if len(order) else []


def without_overlaps(walls: Ints, chosen: Bools, runs: Ints | None) -> Ints:
    """The chosen times as one series would have them: twice only where one run has them twice."""
    if runs is None:
        return walls[chosen]
    moved, counts = np.unique(apart(walls, runs)[chosen], return_counts=True)
    times, _ = together(moved)
    return np.concatenate([np.unique(times), np.unique(times[counts > 1])])


def instants_by_run(walls: Ints, runs: Ints, rows: Rows, clock: FileClock, context: Context) -> tuple[Ints, Bools]:
    """As ``instants``. Each run passes a clock change by itself, and one warning of a kind speaks for all."""
    passes = clock.zone.passes(walls)
    times, kept = passes.first.copy(), ~passes.skipped
    changing = np.flatnonzero(np.isin(runs, runs[passes.skipped | passes.repeated]))
    for places in rows_by_run(runs[changing]):
        run, own = changing[places], replace(context, warnings=[])
        part = Rows(rows.table, rows.places[run], rows.marks[run], rows.values[run])
        times[run], kept[run] = instants(walls[run], part, clock, own)
        for notice in own.warnings:
            if all(notice.code != earlier.code for earlier in context.warnings):
                context.warn(notice.code, notice.detail)
    return times, kept


def lengths_by_run(times: Ints, runs: Ints, step: int, *, backwards: bool = False) -> Ints:
    """As ``spacing.lengths``, for each run. Most runs are spaced alike, so each spacing is worked out once."""
    lengths = np.empty(len(times), np.int64)
    known: dict[bytes, Ints] = {}
    for rows in rows_by_run(runs):
        leads = times[rows] - times[rows[0]]
        if (key := leads.tobytes()) not in known:
            known[key] = spacing.lengths(leads, step, backwards=backwards)
        lengths[rows] = known[key]
    return lengths
