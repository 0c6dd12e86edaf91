"""How errors grow with the lead time."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.smoothing import neighbours

_UNSEEN_DRIFT = 1.3
"""Errors after training last longer than those of held-out days within it, by about this much in variance."""
_MOST_GROWTH = 8
"""Of an error's size. Any more comes from a few runs that ran away."""
_FURTHER_GROWTH = 0.04
"""Beyond the leads that were replayed, variance grows by this share a day."""
_SEASONAL_DRIFT = 0.002
"""There the season also moves on, unseen, by this much of the load's scale a day."""


@dataclass(frozen=True)
class Leads:
    carried: Floats
    """(slots, slots): the variance that an innovation in each slot (column) adds to each later slot (row)."""
    growth: Floats
    """(days, slots): the variance of a forecast from that many midnights earlier, against the day-ahead one's."""

    @classmethod
    def fit(cls, response: Floats, innovation: Floats, rolled: Floats, day_ahead: Floats) -> "Leads":
        """``rolled`` is (runs, days, slots) of scaled errors, and ``innovation`` the size of one-step errors.

        ``day_ahead`` holds the day-ahead errors of the very same days, so that their luck cancels.
        """
        runs, days, slots = rolled.shape
        kernel = neighbours(slots, 0.6 + 4 / np.sqrt(runs + 1))
        far, near = np.abs([rolled, day_ahead]).sum(axis=1) @ kernel + 1e-9
        # With few runs, a typical growth stands in.
        typical = 1 + 0.5 * np.log1p(np.arange(days))[:, None]
        growth = (runs * np.minimum(far / near, _MOST_GROWTH) ** 2 + 5 * typical) / (runs + 5)
        rise = np.maximum(_UNSEEN_DRIFT * np.diff(np.maximum.accumulate(growth), axis=0), 0.01)
        return cls((response * innovation) ** 2 + 1e-30, np.cumsum([np.ones(slots), *rise], axis=0))

    def within_day(self, origin: int, slots: Ints) -> Floats:
        """Where a forecast from the slot ``origin`` lies between one step ahead (0) and one from midnight (1)."""
        before = np.tril(self.carried, -1)[slots]
        return np.where(slots > 0, before[:, origin:].sum(axis=1) / (before.sum(axis=1) + 1e-300), 1)

    def variance(self, day_ahead: Floats, origin: int, days: Floats, slots: Ints) -> Floats:
        """From the day-ahead variance, that of intervals ``days`` after the day whose slot ``origin`` is next."""
        lead = np.maximum(days - 1 + self._unknown_share[origin], 0)
        last = len(self.growth) - 1
        below = np.minimum(lead.astype(int), last - 1)
        low, high = self.growth[below, slots], self.growth[below + 1, slots]
        growth, beyond = low + (high - low) * np.minimum(lead - below, 1), np.maximum(lead - last, 0)
        return day_ahead * growth * (1 + _FURTHER_GROWTH * beyond) + (_SEASONAL_DRIFT * beyond) ** 2

    def steps_ahead(self, steps: Ints) -> Floats:
        """The factor on the one-step variance, ``steps`` intervals after the first."""
        sizes = np.array([np.diagonal(self.carried, -lag).mean() for lag in range(steps.max() + 1)])
        return np.cumsum(sizes)[steps] / sizes[0]

    @cached_property
    def _unknown_share(self) -> Floats:
        """For each origin, how much is still to come of what today says about tomorrow: its level and its end."""
        effects = np.sqrt(self.carried)
        weights = (effects.mean(axis=0) + effects[-1]) ** 2
        return np.cumsum(weights[::-1])[::-1] / weights.sum()
