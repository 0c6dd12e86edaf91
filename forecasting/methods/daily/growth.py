"""Load growth by the year (Abdel-Aal, eqs. 6 and 7) and by the month (Rajagopalan, 1993, section 2.5.1)."""

from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import YEAR
from forecasting.features.days import AVERAGE, Days

_WHOLE_YEAR = 320
"""Measured days that a year needs for its mean to be free of the seasons. Set by judgement."""
_WHOLE_MONTH = 20
"""Measured days that a month needs to have its own growth factor. Set by judgement."""
_TREND_YEARS = 4
"""The trend is a line through the means of the last so many years. Set by judgement."""
_YEARS_AHEAD = 3
"""A trend is followed this far past training, and then held. Set by judgement."""
_MAX_YEARLY_CHANGE = 0.1
"""The most growth or decline a year that is extrapolated. Set by judgement."""
_LOW_QUANTILE, _CLEAR_OF_ZERO_SHARE = 0.02, 0.1
"""Daily load is clear of zero if this quantile of it exceeds this share of its mean magnitude. Set by judgement."""


@dataclass(frozen=True)
class YearlyGrowth:
    """The mean load of each year, as a share of that of the last year of training.

    Years are counted from the end of training, so they are calendar years when it ends on 31 December.
    """

    end: int
    """The first day after training. It starts year 0."""
    first_year: int
    levels: tuple[float, ...]
    """From ``first_year`` on. Those from year 0 are extrapolated, never measured."""

    @classmethod
    def flat(cls) -> "YearlyGrowth":
        return cls(0, 0, (1.0,))

    @classmethod
    def fit(cls, days: Days, rows: Ints) -> "YearlyGrowth":
        """No growth is found without two whole years, or in net load that comes near zero."""
        end = days.first_day + int(rows[-1]) + 1
        loads, years = days.load[rows].mean(axis=1), _years(days.first_day + rows, end)
        whole = np.array([year for year in np.unique(years) if np.sum(years == year) >= _WHOLE_YEAR])
        if len(whole) < 2 or not _scalable(loads):
            return cls.flat()
        means = np.array([loads[years == year].mean() for year in whole])
        slope, intercept = np.polyfit(whole[-_TREND_YEARS:], means[-_TREND_YEARS:], 1)
        span = np.arange(whole[0], _YEARS_AHEAD)
        max_change = _MAX_YEARLY_CHANGE * np.clip(span - whole[-1], 0, _YEARS_AHEAD)
        trend = np.clip(intercept + slope * span, means[-1] * (1 - max_change), means[-1] * (1 + max_change))
        levels = np.where(span > whole[-1], trend, np.interp(span, whole, means))
        return cls(end, int(whole[0]), tuple((levels / levels[-1 - whole[0]]).tolist()))

    @property
    def found(self) -> bool:
        return len(self.levels) > 1

    def level(self, days: Ints) -> Floats:
        return np.array(self.levels).take(_years(days, self.end) - self.first_year, mode="clip")

    def factor(self, days: Ints) -> Floats:
        """Brings these days' load to that of the last year of training (eq. 6)."""
        return (1 / self.level(days)).round(4)

    def trend(self, days: Ints) -> Floats:
        """These days' yearly mean over that of the first year (eq. 7)."""
        return (self.level(days) / self.levels[0]).round(4)

    def since_training(self, days: Ints) -> Floats:
        """These days' yearly mean over that of the year after training."""
        return (self.level(days) / self.level(np.array([self.end]))).round(4)


def monthly_growth_factors(days: Days, rows: Ints) -> Floats:
    """For each row, what brings its load to that of the same month in the year after training.

    The chain of year-on-year factors leads to the month's latest whole occurrence, and the yearly trend from there.
    """
    yearly = YearlyGrowth.fit(days, rows)
    factors = 1 / yearly.since_training(days.first_day + rows)
    loads = days.totals[rows, AVERAGE]
    if not _scalable(days.load[rows].mean(axis=1)):
        return factors
    months, years = days.calendar.month[rows], days.calendar.year[rows]
    for month in np.unique(months):
        occurrences = [(months == month) & (years == year) for year in np.unique(years)]
        whole = [each for each in occurrences if np.isfinite(loads[each]).sum() >= _WHOLE_MONTH]
        for earlier in whole[:-1]:
            factors[earlier] = np.nanmean((loads * factors)[whole[-1]]) / np.nanmean(loads[earlier])
    return factors


def updating_factors(days: Days, rows: Ints, treatment: str) -> tuple[YearlyGrowth, Floats]:
    """The trend, and what brings each row's load to the year after training: ``monthly``, ``yearly`` or ``none``."""
    growth = YearlyGrowth.flat() if treatment == "none" else YearlyGrowth.fit(days, rows)
    if treatment == "monthly":
        return growth, monthly_growth_factors(days, rows)
    return growth, 1 / growth.since_training(days.first_day + rows)


def _years(days: Ints, end: int) -> Ints:
    return np.floor((days - end + 0.5) / YEAR).astype(np.int64)


def _scalable(loads: Floats) -> bool:
    """Ratios of loads mean something only where the load keeps well clear of zero."""
    return bool(np.quantile(loads, _LOW_QUANTILE) > _CLEAR_OF_ZERO_SHARE * np.abs(loads).mean())
