"""Steps between readings that the load does not usually make."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import maximum_filter1d

from forecasting.cleaning.surroundings import FEW_DAYS, Surroundings, quantiles
from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import HOUR

SMALLEST_SHARE = 0.06
"""Of the load. A smaller fault does less harm than a false alarm."""
_NEARBY = np.arange(-16, 17)


@dataclass(frozen=True)
class Jumps:
    """For each reading, the step that led to it."""

    around: Surroundings
    excess: Floats
    """How far the step lies above (or, if negative, below) the steps that are usual at its time of day."""
    strength: Floats
    """The size of ``excess`` in tolerances."""
    tolerance: Floats
    """For each week, how much excess is ordinary."""
    ramp: Floats
    """For each week, the largest step of a usual day."""

    @classmethod
    def find(cls, around: Surroundings) -> "Jumps":
        values, week, size = around.values, around.week, around.size
        low, high = around.band
        before = np.concatenate([values[:1], values[:-1]])
        steps = values - before
        level = np.minimum(np.abs(values), np.abs(before))
        # Above the usual peak, in a heat wave or after a level shift, steps grow with the load.
        above = np.flatnonzero((level > 1.2 * size[week]) & (size[week] > 0))
        shrink = size[week[above]] / level[above]
        steps[above] *= shrink
        level[above] *= shrink

        ramp = around.usual_peak(np.abs(steps))
        excess = _excess(around, steps)
        tolerance = np.maximum(3 * around.usual_peak(np.abs(excess), 0.6), 0.4 * ramp)
        # A load that crosses most of its range in one step is switched, and may be switched at any hour.
        tolerance = np.where(ramp > 0.6 * (high - low), np.maximum(tolerance, 1.5 * ramp), tolerance)
        # A coarse meter moves in whole counts, and now and then by two.
        count = -around.usual_peak(np.where(steps == 0, np.nan, -np.abs(steps)))
        tolerance = np.fmax(tolerance, 2.5 * count)
        # Daily spikes must not excuse themselves.
        tolerance = np.where(around.clear_of_zero, np.minimum(tolerance, 2 * size), tolerance)
        ramp = np.where(around.clear_of_zero, np.minimum(ramp, size), ramp)
        # Where a usual day is all zero there is no scale to judge by.
        tolerance = np.where(size > 0, np.maximum(tolerance, 0.02 * size), np.inf)

        resumed = np.flatnonzero(np.diff(around.times) > around.step) + 1
        room = _drift(around, ramp, resumed - 1, resumed)
        excess[resumed] = steps[resumed] - np.clip(steps[resumed], -room, room)

        strength = np.abs(excess) / np.maximum(tolerance[week], SMALLEST_SHARE * level)
        # On a day of passing clouds, one more jump is no surprise.
        strong = np.flatnonzero(strength > 0.5)
        nearby = np.abs(steps).take(strong[:, None] + _NEARBY, mode="wrap")
        nearby[(strong[:, None] + _NEARBY < 0) | (strong[:, None] + _NEARBY >= len(steps))] = np.nan
        volatility = 2 * quantiles(nearby, 0.6)[0]
        strength[strong] = np.minimum(strength[strong], np.abs(steps[strong]) / np.maximum(volatility, 1e-30))
        return cls(around, excess, strength, tolerance, ramp)

    def within_reach(self, origin: int, later: Ints) -> Floats:
        """How far from reading ``origin`` the load could ordinarily be at some later readings."""
        return _drift(self.around, self.ramp, origin, later) + self.tolerance[self.around.week[origin]]


def _excess(around: Surroundings, steps: Floats) -> Floats:
    # With few days, the extremes would be the faults themselves.
    share = min(max(0.09, 1 / max(around.days - 1, 1)), 0.5)
    found = np.nan_to_num(around.usual_by_slot(steps, share, 1 - share, 0.3, 0.7))
    found[::2] *= -1
    bounds, common = found[:2], found[2:] * (around.days >= FEW_DAYS)
    # Huge spikes that happen to share a time of day are no precedent.
    limit = np.where(around.clear_of_zero, around.size, np.inf)
    bounds = np.minimum(bounds, common + limit[:, None])
    # An hour either way allows for clock changes, which a series with a fixed offset does not declare.
    fall, rise = maximum_filter1d(bounds, 2 * HOUR // around.step + 1, axis=2, mode="wrap")
    cells = around.week * fall.shape[1] + around.slot
    return steps - np.clip(steps, -fall.take(cells), rise.take(cells))


def _drift(around: Surroundings, ramp: Floats, origin: Ints | int, later: Ints) -> Floats:
    week = around.week[origin]
    low, high = around.band[:, week]
    intervals = (around.times[later] - around.times[origin]) / around.step
    return np.minimum(intervals * ramp[week], np.maximum(1.25 * (high - low), ramp[week]))
