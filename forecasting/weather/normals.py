"""A weather variable's seasonal normal, and estimates for the times that nothing else covers."""

from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import YEAR
from forecasting.core.grid import last_known
from forecasting.core.smoothing import neighbours, running_mean

_FAST_HOURS = 6.0
"""How long a departure from the day's own level lasts."""
_SPELL_DAYS = 7
"""The half-life of the memory for a warm or a cold spell."""


@dataclass(frozen=True)
class Normal:
    mean: Floats
    """(terms, slots): a constant and, given a year of history, annual harmonics."""
    spread: Floats
    """Likewise, for the standard deviation of what the normal and the spell leave."""
    lasting_share: float
    """The share of that variance which holds for the whole day."""
    lasting_hours: float
    lowest: float
    highest: float

    @classmethod
    def fit(cls, grid: Floats, first_day: int) -> "Normal":
        """From (days, slots) with NaN for gaps."""
        days, slots = first_day + np.arange(len(grid)), grid.shape[1]
        known = ~np.isnan(grid)
        months = np.unique((days[known.any(axis=1)] / YEAR % 1 * 24).astype(int))
        terms = _terms(days, 5 if len(months) >= 23 else 1)
        mean = _regress(terms, grid)
        departure = grid - terms @ mean
        rest = departure - _spell(departure, len(mean) > 1)
        kernel = neighbours(slots, 0.7)
        spread = _regress(terms, 1.2533 * np.abs(rest)) @ (kernel / kernel.sum(axis=0))
        standard = np.nan_to_num(rest / _floored(terms @ spread))
        daily = standard.mean(axis=1)
        share = np.square(daily).mean() / max(np.square(standard).mean(), 1e-12)
        carried = (daily[1:] @ daily[:-1]) / max(daily @ daily, 1e-12)
        hours = -24 / np.log(np.clip(carried, 0.1, 0.85))
        return cls(mean, spread, float(share), float(hours), float(np.nanmin(grid)), float(np.nanmax(grid)))

    @property
    def seasonal(self) -> bool:
        return len(self.mean) > 1

    def usual(self, first_day: int, days: int) -> Floats:
        """(days, slots)."""
        return _terms(first_day + np.arange(days), len(self.mean)) @ self.mean

    def deviation(self, first_day: int, days: int) -> Floats:
        """(days, slots): how far the weather is typically from what could be said of it a week before."""
        return _floored(_terms(first_day + np.arange(days), len(self.spread)) @ self.spread)

    def estimate(self, grid: Floats, first_day: int) -> tuple[Floats, Floats]:
        """The grid with its gaps filled from the weather before them, and the standard error of each value."""
        slots, deviation = grid.shape[1], self.deviation(first_day, len(grid))
        usual = self.usual(first_day, len(grid))
        usual = usual + _spell(grid - usual, self.seasonal)
        rest = np.clip((grid - usual) / deviation, -4, 4).ravel()
        last = last_known(~np.isnan(rest))
        hours = np.where(last < 0, np.inf, (np.arange(len(rest)) - last) * 24 / slots)
        level = running_mean(rest, slots / 4)[last]
        lasting, fast = np.exp(-hours / self.lasting_hours), np.exp(-hours / _FAST_HOURS)
        carried = level * lasting + np.nan_to_num(rest[last] - level) * fast
        unknown = 1 - self.lasting_share * lasting**2 - (1 - self.lasting_share) * fast**2
        guess = usual + deviation * carried.reshape(grid.shape)
        return np.where(np.isnan(grid), guess, grid), deviation * np.sqrt(np.maximum(unknown, 0)).reshape(grid.shape)


def _terms(days: Ints, count: int) -> Floats:
    angle = 2 * np.pi * days / YEAR
    return np.stack([angle * 0 + 1, np.cos(angle), np.sin(angle), np.cos(2 * angle), np.sin(2 * angle)][:count], axis=1)


def _regress(terms: Floats, grid: Floats) -> Floats:
    """(terms, slots) of least squares for each slot. A slot with no values gets the overall mean."""
    known, centre = ~np.isnan(grid), np.nanmean(grid)
    count = terms.shape[1]
    grams = (known.T @ (terms[:, :, None] * terms[:, None]).reshape(len(terms), -1)).reshape(-1, count, count)
    moments = np.where(known, grid - centre, 0).T @ terms
    fitted = np.linalg.solve(grams + 1e-3 * np.eye(count), moments[..., None])[..., 0].T
    fitted[0] += centre
    return fitted


def _spell(departure: Floats, seasonal: bool) -> Floats:
    """How the days before each day departed from the normal. Without seasons, this has to follow them too."""
    earlier = np.concatenate([np.full_like(departure[:1], np.nan), departure[:-1]])
    return running_mean(earlier, _SPELL_DAYS, prior_weight=12 if seasonal else 1e-3)


def _floored(spread: Floats) -> Floats:
    return np.maximum(spread, 0.02 * np.abs(spread).max() + 1e-9)
