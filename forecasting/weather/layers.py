"""The best available value for each interval: a what-if, a measurement, or the newest forecast."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from forecasting.cleaning import weather_faults
from forecasting.cleaning.reasons import STUCK
from forecasting.core.arrays import Bools, Floats
from forecasting.core.clock import HOUR
from forecasting.core.grid import Grid, interpolated
from forecasting.core.readings import Readings
from forecasting.history import History, WeatherIssue
from forecasting.weather.runs import COARSEST

_BRIDGED = 3 * HOUR
"""A gap of up to this length is interpolated, and does not count as estimated."""


@dataclass(frozen=True)
class Layers:
    """One variable, with an entry for each real interval of a grid."""

    values: Floats
    """NaN where nothing covers the interval."""
    measured: Floats
    lead: Floats
    """Days since the issue that gave the value; NaN where no issue did."""
    replaced: Bools
    """Where a faulty value was set aside."""


def layered(history: History, variable: str, grid: Grid, until: int, issues: Sequence[WeatherIssue]) -> Layers:
    """Measurements that had ended by ``until``, then the issues from the newest back."""
    step = grid.clock.step
    raw = history.values(variable, grid.start, grid.end)
    raw[grid.index(until) :] = np.nan
    replaced = weather_faults(variable, raw, grid.times, history.settings) > 0
    raw[replaced] = np.nan
    measured = _at_resolution(raw, step, grid.index(until))
    values, lead = measured.copy(), np.full(len(raw), np.nan)
    missing = np.isnan(values)
    left = int(missing.sum())
    for issue in reversed(issues):
        if not left:
            break
        readings = issue.readings.get(variable)
        if not readings or not missing[part := span_of(readings, grid)].any():
            continue
        # A forecast may well hold one value for days, so it cannot be stuck.
        faults = weather_faults(variable, readings.values, readings.starts, history.settings)
        faulty = (faults > 0) & (faults != STUCK)
        found = sampled(readings.select(~faulty), grid, part, history.settings.limits(variable))
        if faulty.any():
            replaced[part] |= missing[part] & np.isin(grid.times[part], grid.clock.floor(readings.starts[faulty]))
        taken = missing[part] & ~np.isnan(found)
        values[part][taken], missing[part][taken] = found[taken], False
        lead[part][taken] = np.maximum(grid.times[part][taken] - issue.issued_at, 0) / (24 * HOUR)
        left -= int(taken.sum())
    if issues and left:
        values = interpolated(values, _BRIDGED // step)
        lead[missing & ~np.isnan(values)] = 0
    return Layers(values, measured, lead, replaced)


def span_of(readings: Readings, grid: Grid) -> slice:
    """The real intervals from the first reading to the end of the last."""
    end = int(readings.starts[-1]) + min(int(readings.seconds[-1]), COARSEST)
    return slice(grid.index(int(readings.starts[0])), grid.index(grid.clock.ceil(end)))


def sampled(readings: Readings, grid: Grid, part: slice, possible: tuple[float, float]) -> Floats:
    """A forecast's values at these intervals, interpolated between readings up to six hours apart."""
    times = grid.times[part]
    readings = readings.select((readings.values >= possible[0]) & (readings.values <= possible[1]))
    if not len(readings):
        return np.full(len(times), np.nan)
    if readings.seconds.min() < grid.clock.step:
        readings = readings.by_interval(grid.clock)
    starts = readings.starts
    before = np.maximum(np.searchsorted(starts, times, side="right") - 1, 0)
    bridged = np.append(np.diff(starts) <= COARSEST, False)[before]
    inside = times < starts[before] + np.minimum(readings.seconds[before], COARSEST)
    covered = (times > starts[0] - grid.clock.step) & (bridged | inside)
    return np.where(
        covered, np.where(bridged, np.interp(times, starts, readings.values), readings.values[before]), np.nan
    )


def _at_resolution(raw: Floats, step: int, end: int) -> Floats:
    """Interpolates short gaps. The last of some coarse readings holds until the next would be due."""
    known = np.flatnonzero(~np.isnan(raw))
    if len(known) < 2 or len(known) == known[-1] - known[0] + 1:
        return raw
    spacing = min(int(np.median(np.diff(known[-25:]))), COARSEST // step)
    values = interpolated(raw, max(_BRIDGED // step, spacing - 1))
    values[known[-1] : min(known[-1] + spacing, end)] = raw[known[-1]]
    return values
