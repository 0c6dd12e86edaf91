"""Robust statistics of the weeks around each reading. The constants were set by judgement."""

from functools import cached_property

import numpy as np

from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.core.clock import DAY

WINDOW_DAYS = 28
"""Long enough to hold each weekday four times, and short enough to follow the seasons."""
MIN_PROFILE_DAYS = 5
"""With fewer, a fault would itself be the usual for its time of day."""
RANGE_QUANTILES = (0.05, 0.95)
"""A day's low and high, leaving out its extremes."""
LOWER_MEDIAN = 0.49
"""Just under a half, so that of two middle days the lower is taken."""
CLEAR_OF_ZERO_SHARE = 0.15
"""A load is clear of zero if a usual day stays further from it than this share of its peak."""


def quantiles(values: Floats, *shares: float) -> Floats:
    """(shares, ...): the nearest ranks along the last axis, ignoring NaN. Far quicker than ``nanquantile``."""
    ordered = np.sort(values.reshape(-1, values.shape[-1]), axis=1)
    last = np.maximum(ordered.shape[1] - 1 - np.isnan(ordered).sum(axis=1), 0)
    ranks = (np.multiply.outer(shares, last) + 0.5).astype(np.intp)
    return ordered[np.arange(len(ordered)), ranks].reshape(len(shares), *values.shape[:-1])


class LocalStatistics:
    """Readings without NaN, each with a window of four weeks that it shares with the rest of its week.

    Weeks are fixed in UTC, so that cutting a history elsewhere does not move them. Days without readings are not
    counted, and a window that would overhang either end slides inwards.
    """

    def __init__(self, values: Floats, times: Ints, step: int) -> None:
        self.values, self.times, self.step = values, times, step
        days = times // DAY
        self.slot = (times - days * DAY) // step
        firsts = np.flatnonzero(np.diff(days, prepend=days[0] - 1))
        self._row = np.repeat(np.arange(len(firsts)), np.diff(firsts, append=len(days)))
        self._shape = (len(firsts), DAY // step)
        new_week = np.diff(days[firsts] // 7, prepend=days[0] // 7 - 1) > 0
        self.week = (np.cumsum(new_week) - 1)[self._row]
        self.days = min(WINDOW_DAYS, len(firsts))
        starts = np.clip(np.flatnonzero(new_week) - WINDOW_DAYS // 2, 0, len(firsts) - self.days)
        self._windows = starts[:, None] + np.arange(self.days)

    def by_day(self, values: Floats) -> Floats:
        """(days, slots): one value for each reading, laid out by UTC day."""
        grid = np.full(self._shape, np.nan)
        grid[self._row, self.slot] = values
        return grid

    def usual(self, daily: Floats, share: float = 0.5) -> Floats:
        """For each week, a quantile of a daily figure over its window."""
        return quantiles(daily[..., self._windows], share)[0]

    def usual_peak(self, values: Floats, share: float = 0.5) -> Floats:
        """For each week, a quantile of the daily maximum over its window."""
        return self.usual(np.fmax.reduce(self.by_day(values), axis=1), share)

    def usual_by_slot(self, values: Floats, *shares: float) -> Floats:
        """(shares, weeks, slots): quantiles over the window for each time of day."""
        return quantiles(self.by_day(values)[self._windows].transpose(0, 2, 1), *shares)

    @cached_property
    def daily_range(self) -> Floats:
        """(2, weeks): the low and the high of a usual day, leaving out its most extreme twentieth at each end."""
        return self.usual(quantiles(self.by_day(self.values), *RANGE_QUANTILES), LOWER_MEDIAN)

    @cached_property
    def magnitude(self) -> Floats:
        """For each week, the magnitude of a usual day's peak."""
        return np.abs(self.daily_range).max(axis=0)

    @cached_property
    def clear_of_zero(self) -> Bools:
        """For each week, whether a usual day stays well to one side of zero."""
        low, high = self.daily_range
        return np.maximum(low, -high) > CLEAR_OF_ZERO_SHARE * self.magnitude

    @cached_property
    def profile(self) -> Floats:
        """(3, weeks, slots): the second lowest, the median and the second highest reading at each time of day."""
        if self.days < MIN_PROFILE_DAYS:
            return np.full((3, len(self._windows), self._shape[1]), np.median(self.values))
        edge = 1 / (self.days - 1)
        return self.usual_by_slot(self.values, edge, 0.5, 1 - edge)
