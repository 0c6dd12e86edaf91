"""How far a weekly forecast may miss, by its lead and by the season of its week."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import isotonic_regression
from scipy.special import stdtrit

from forecasting.core.arrays import Floats, Ints
from forecasting.features.weeks import WEEKS_A_YEAR

_DEGREES_OF_FREEDOM = 5
"""A few years hold too few weeks to show the tails, so those are Student's, which allow for a freak week."""
_MEAN_SIZE = 0.949
"""The mean absolute value of that distribution."""
_DRIFT = 0.015
"""Nor do a few years show how far the level can move. This share of the load a year is added as a random walk."""
_SEASON_WIDTH = 4.0
"""In weeks: the standard deviation of the window that finds a season's errors."""
_SEASON_PRIOR = 5.0
"""A season's errors are averaged with this many weeks of the usual size."""
_SEASONS = 52
_FEW_WEEKS = 6
"""Errors seen in n weeks are widened by this over n: one year's weather may have been kind."""
_FEWEST_ERRORS = 8


@dataclass(frozen=True)
class WeeklySpread:
    by_lead: Floats
    """The mean absolute error from one week ahead on. It never falls."""
    by_season: Floats
    """A factor for each 52nd of the year."""
    drift: float

    @classmethod
    def fit(cls, errors: Floats, weeks: Ints, level: float) -> "WeeklySpread":
        """``errors`` is (forecasts, leads), out of sample, with NaN where unknown; ``weeks`` is the week of each."""
        known = np.isfinite(errors)
        sizes, leads, weeks = np.abs(errors[known]), np.nonzero(known)[1], weeks[known]
        by_season = _by_season(sizes, weeks)
        counts = np.bincount(leads)
        totals = np.bincount(leads, sizes / by_season[_season(weeks)])
        seen = np.flatnonzero(counts >= min(_FEWEST_ERRORS, counts.max()))
        rising = isotonic_regression(totals[seen] / counts[seen], weights=counts[seen]).x
        rising *= 1 + _FEW_WEEKS / len(np.unique(weeks))
        return cls(np.interp(np.arange(errors.shape[1]), seen, rising), by_season, _DRIFT * level)

    def offsets(self, weeks: Ints, leads: Floats, levels: tuple[float, ...]) -> Floats:
        """(weeks, levels): each quantile less the forecast. A lead counts from the last load to the week's end."""
        size = np.interp(leads - 1, np.arange(len(self.by_lead)), self.by_lead) * self.by_season[_season(weeks)]
        scale = np.hypot(size / _MEAN_SIZE, self.drift * np.sqrt(leads / WEEKS_A_YEAR))
        # SciPy's inverse is only accurate to about 1e-11, and overflows in the far tail.
        quantiles = np.maximum.accumulate(stdtrit(_DEGREES_OF_FREEDOM, np.clip(levels, 1e-12, 1 - 1e-12)).round(9))
        return scale[:, None] * quantiles


def _season(weeks: Ints) -> Ints:
    return (weeks / WEEKS_A_YEAR % 1 * _SEASONS).astype(np.int64)


def _by_season(sizes: Floats, weeks: Ints) -> Floats:
    """A week counts once, however many forecasts were made of it."""
    distinct, which = np.unique(weeks, return_inverse=True)
    means = np.bincount(which, sizes) / np.bincount(which)
    if not means.any():
        return np.ones(_SEASONS)
    apart = (np.arange(_SEASONS)[:, None] - _season(distinct) + _SEASONS // 2) % _SEASONS - _SEASONS // 2
    nearness = np.exp(-0.5 * (apart / _SEASON_WIDTH) ** 2)
    return (nearness @ means / means.mean() + _SEASON_PRIOR) / (nearness.sum(axis=1) + _SEASON_PRIOR)
