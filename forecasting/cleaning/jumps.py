"""Scores each step between readings by how unusual it is. The thresholds were set by judgement."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import maximum_filter1d

from forecasting.cleaning.local_statistics import MIN_PROFILE_DAYS, LocalStatistics, quantiles
from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import HOUR

CANDIDATE_SCORE = 0.5
"""A step that scores above this may start or end an excursion."""
MIN_SHARE_OF_LOAD = 0.06
"""The least tolerance, as a share of the load. A smaller fault does less harm than a false alarm."""
MIN_SHARE_OF_PEAK = 0.02
"""The least tolerance, as a share of the usual peak."""
MAX_TOLERANCE_IN_PEAKS = 2
"""The greatest tolerance of a load that stays clear of zero, as a multiple of the usual peak."""
EXCESS_QUANTILE, EXCESS_MULTIPLE = 0.6, 3
"""The tolerance is at least this multiple of this quantile of each day's largest excess."""
RAMP_SHARE = 0.4
"""The tolerance is at least this share of a usual day's largest step."""
SWITCHED_RANGE_SHARE, SWITCHED_RAMP_MULTIPLE = 0.6, 1.5
"""A load whose largest daily step exceeds this share of its daily range is tolerated this multiple of that step."""
METER_COUNTS = 2.5
"""The tolerance is at least this many of the meter's smallest steps."""
HIGH_LEVEL = 1.2
"""Above this multiple of the usual peak, steps are judged in proportion to the load."""
VOLATILITY_QUANTILE, VOLATILITY_MULTIPLE = 0.6, 2
"""Local volatility is this multiple of this quantile of the sizes of the nearby steps."""
NEARBY_STEPS = np.arange(-16, 17)
"""The steps that count as nearby, by their distance in readings."""
STEP_TAIL = 0.09
"""The usual steps at a time of day leave out this share at each end."""
TYPICAL_STEP_QUANTILES = (0.3, 0.7)
"""A narrower range of steps, which even frequent faults do not move."""
MAX_DRIFT_IN_RANGES = 1.25
"""However long a gap is, the load ordinarily moves over it by no more than this multiple of its daily range."""


@dataclass(frozen=True)
class Jumps:
    """For each reading, the step that led to it."""

    local: LocalStatistics
    excess: Floats
    """How far the step lies above (or, if negative, below) the steps that are usual at its time of day."""
    score: Floats
    """The size of ``excess`` as a multiple of the tolerance."""
    tolerance: Floats
    """For each week, how much excess is ordinary."""
    ramp: Floats
    """For each week, the largest step of a usual day."""

    @classmethod
    def find(cls, local: LocalStatistics) -> "Jumps":
        steps, level = _steps_and_levels(local)
        ramp = local.usual_peak(np.abs(steps))
        excess = _excess(local, steps)
        tolerance = _tolerance(local, steps, excess, ramp)
        # A spike that comes every day must not pass for the day's largest ramp.
        ramp = np.where(local.clear_of_zero, np.minimum(ramp, local.magnitude), ramp)

        after_gap = np.flatnonzero(np.diff(local.times) > local.step) + 1
        drift = _drift(local, ramp, after_gap - 1, after_gap)
        excess[after_gap] = steps[after_gap] - np.clip(steps[after_gap], -drift, drift)

        score = np.abs(excess) / np.maximum(tolerance[local.week], MIN_SHARE_OF_LOAD * level)
        # On a day of passing clouds, one more jump is not unusual.
        candidates = np.flatnonzero(score > CANDIDATE_SCORE)
        volatility = np.maximum(_volatility(steps, candidates), 1e-30)
        score[candidates] = np.minimum(score[candidates], np.abs(steps[candidates]) / volatility)
        return cls(local, excess, score, tolerance, ramp)

    def plausible_change(self, start: int, later: Ints) -> Floats:
        """How far from reading ``start`` the load could ordinarily be at some later readings."""
        return _drift(self.local, self.ramp, start, later) + self.tolerance[self.local.week[start]]


def _steps_and_levels(local: LocalStatistics) -> tuple[Floats, Floats]:
    """The step into each reading, and the smaller magnitude of its two ends."""
    values, peak = local.values, local.magnitude[local.week]
    before = np.concatenate([values[:1], values[:-1]])
    steps = values - before
    level = np.minimum(np.abs(values), np.abs(before))
    # Above the usual peak, in a heat wave or after a level shift, steps grow with the load, so both are scaled back.
    above = np.flatnonzero((level > HIGH_LEVEL * peak) & (peak > 0))
    shrink = peak[above] / level[above]
    steps[above] *= shrink
    level[above] *= shrink
    return steps, level


def _excess(local: LocalStatistics, steps: Floats) -> Floats:
    # With few days, the extremes would be the faults themselves.
    tail = min(max(STEP_TAIL, 1 / max(local.days - 1, 1)), 0.5)
    low, high, typical_low, typical_high = np.nan_to_num(
        local.usual_by_slot(steps, tail, 1 - tail, *TYPICAL_STEP_QUANTILES)
    )
    # Both are (2, weeks, slots): the size of a fall, and then of a rise.
    bounds = np.stack([-low, high])
    typical = np.stack([-typical_low, typical_high]) * (local.days >= MIN_PROFILE_DAYS)
    # Huge spikes that happen to share a time of day do not become usual.
    limit = np.where(local.clear_of_zero, local.magnitude, np.inf)
    bounds = np.minimum(bounds, typical + limit[:, None])
    # An hour either way allows for clock changes, which a series with a fixed offset does not declare.
    fall, rise = maximum_filter1d(bounds, 2 * HOUR // local.step + 1, axis=2, mode="wrap")
    cells = local.week * fall.shape[1] + local.slot
    return steps - np.clip(steps, -fall.take(cells), rise.take(cells))


def _tolerance(local: LocalStatistics, steps: Floats, excess: Floats, ramp: Floats) -> Floats:
    """For each week, how much excess is ordinary."""
    (low, high), peak = local.daily_range, local.magnitude
    tolerance = np.maximum(EXCESS_MULTIPLE * local.usual_peak(np.abs(excess), EXCESS_QUANTILE), RAMP_SHARE * ramp)
    # A load that crosses most of its range in one step is switched, and may be switched at any hour.
    is_switched = ramp > SWITCHED_RANGE_SHARE * (high - low)
    tolerance = np.where(is_switched, np.maximum(tolerance, SWITCHED_RAMP_MULTIPLE * ramp), tolerance)
    # A coarse meter moves in whole counts, and now and then by two.
    smallest_step = -local.usual_peak(np.where(steps == 0, np.nan, -np.abs(steps)))
    tolerance = np.fmax(tolerance, METER_COUNTS * smallest_step)
    # Spikes that come every day must not raise the tolerance until they pass.
    tolerance = np.where(local.clear_of_zero, np.minimum(tolerance, MAX_TOLERANCE_IN_PEAKS * peak), tolerance)
    # Where a usual day is all zero there is no scale to judge by.
    return np.where(peak > 0, np.maximum(tolerance, MIN_SHARE_OF_PEAK * peak), np.inf)


def _volatility(steps: Floats, at: Ints) -> Floats:
    """How large a step is ordinary among those around each of these readings."""
    places = at[:, None] + NEARBY_STEPS
    nearby = np.abs(steps).take(places, mode="wrap")
    nearby[(places < 0) | (places >= len(steps))] = np.nan
    return VOLATILITY_MULTIPLE * quantiles(nearby, VOLATILITY_QUANTILE)[0]


def _drift(local: LocalStatistics, ramp: Floats, start: Ints | int, later: Ints) -> Floats:
    """How far the load can move between two readings, ramping at its usual fastest rate."""
    week = local.week[start]
    low, high = local.daily_range[:, week]
    intervals = (local.times[later] - local.times[start]) / local.step
    return np.minimum(intervals * ramp[week], np.maximum(MAX_DRIFT_IN_RANGES * (high - low), ramp[week]))
