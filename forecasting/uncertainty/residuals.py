"""Out-of-sample errors on consecutive days, which calibrate a model and then keep its bands up to date."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.features.days import Days, Samples


@dataclass(frozen=True)
class Residuals:
    days: Days
    rows: Ints
    errors: Floats
    """(days, slots), of forecasts from midnight, on the load's scale; 0 where there is none."""
    valid: Bools
    """Where they are errors against real readings."""
    innovations: Callable[[Floats], Floats]
    """Turns them into the errors of corrected forecasts for one interval ahead."""

    @cached_property
    def samples(self) -> Samples:
        return self.days.samples(self.rows)

    @property
    def events(self) -> Floats:
        """(days, slots): the share of each interval that any event covers."""
        return np.max([np.zeros(self.valid.shape), *(cover[self.rows] for cover in self.days.events.values())], axis=0)

    @cached_property
    def day(self) -> Floats:
        """The day-ahead errors, with NaN for gaps."""
        return np.where(self.valid, self.errors, np.nan)

    @cached_property
    def step(self) -> Floats:
        """Likewise, one interval ahead. An interval that follows a gap was further from a reading than that."""
        follows = self.valid & np.roll(self.valid.ravel(), 1).reshape(self.valid.shape)
        return np.where(follows if follows.any() else self.valid, self.innovations(self.errors), np.nan)
