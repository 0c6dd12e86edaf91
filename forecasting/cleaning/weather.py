"""Faults in weather readings."""

import numpy as np

from forecasting.cleaning.reasons import FALSE_ZERO, IMPOSSIBLE, SPIKE, STUCK
from forecasting.cleaning.runs import runs
from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.core.clock import DAY, HOUR
from forecasting.core.variables import variable_named
from forecasting.series import SeriesSettings

LONGEST_SPIKE = 3
"""In readings. Weather that stays away for longer has really changed."""
STUCK_SECONDS = 2 * DAY
"""No real temperature holds one value for this long."""


def weather_faults(variable: str, values: Floats, times: Ints, settings: SeriesSettings) -> Ints:
    """For each interval, an index into ``REASONS``: 0 where the reading is valid or missing."""
    low, high = settings.limits(variable)
    faults = np.zeros(len(values), np.int8)
    faults[(values < low) | (values > high)] = IMPOSSIBLE
    kept = np.flatnonzero((values >= low) & (values <= high))
    known = variable_named(variable)
    if known.largest_jump is None or len(kept) < 3:
        return faults
    unit = settings.degree if variable == "temperature" else 1.0
    if known.largest_fall_to_zero is not None:
        false = _false_zeros(values[kept], times[kept], known.largest_fall_to_zero * unit)
        faults[kept[false]], kept = FALSE_ZERO, kept[~false]
    faults[kept[_spikes(values[kept], times[kept], known.largest_jump * unit)]] = SPIKE
    if variable == "temperature":
        faults[kept[_stuck(values[kept], times[kept])]] = STUCK
    return faults


def _steps(values: Floats, times: Ints, jump: float) -> Floats:
    """The step into each reading and out of the last, in jumps. NaN stands where there is no neighbour."""
    steps = np.full(len(values) + 1, np.nan)
    steps[1:-1] = np.diff(values) / (jump * np.sqrt(np.maximum(np.diff(times) / HOUR, 1)))
    return steps


def _false_zeros(values: Floats, times: Ints, jump: float) -> Bools:
    false = np.zeros(len(values), np.bool_)
    starts, ends = runs(values == 0)
    if len(starts):
        steps = _steps(values, times, jump)
        into, out = np.abs(steps[starts]), np.abs(steps[ends])
        # A frost is entered and left by degrees. One abrupt side is enough if the other is not gentle.
        abrupt = (np.fmax(into, out) > 1) & (np.fmin(into, out) > 0.5)
        false[values == 0] = np.repeat(abrupt, ends - starts)
    return false


def _spikes(values: Floats, times: Ints, jump: float) -> Bools:
    spikes = np.zeros(len(values), np.bool_)
    steps = _steps(values, times, jump)
    settled = -1
    for at in np.flatnonzero(np.abs(steps) > 1).tolist():
        if at <= settled:
            continue
        if at == 1 and abs(steps[1]) > 1.8 and np.argmax(np.abs(values[:2] - np.median(values[:8]))) == 0:
            spikes[0] = True
            continue
        back = np.flatnonzero(steps[at + 1 : at + 1 + LONGEST_SPIKE] * np.sign(steps[at]) < -0.7)
        if len(back):
            settled = at + 1 + int(back[0])
            spikes[at:settled] = True
        # At the end only a larger jump tells a fault from a front, and fronts cool faster than they warm.
        elif at == len(values) - 1 and not -1.8 <= steps[at] <= 1.2:
            spikes[at] = True
    return spikes


def _stuck(values: Floats, times: Ints) -> Bools:
    repeats = np.diff(values, prepend=np.nan) == 0
    starts, ends = runs(repeats)
    long = (times[ends - 1] - times[starts - 1] >= STUCK_SECONDS) & (ends - starts >= 12)
    # A temperature that never moved at all is a stand-in that the user chose.
    repeats[repeats.copy()] = np.repeat(long & (ends - starts < len(values) - 1), ends - starts)
    return repeats
