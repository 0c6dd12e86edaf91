"""Values of one variable as they were measured, each with its own start and duration."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.core.clock import Clock
from forecasting.core.memo import fingerprint


@dataclass(frozen=True)
class Readings:
    """Sorted by start, with no start twice and no missing value.

    A reading no longer than the series' interval lies within one interval. Only weather may be longer,
    and such a reading is taken as the value at its start.
    """

    starts: Ints
    seconds: Ints
    values: Floats

    @classmethod
    def empty(cls) -> "Readings":
        return cls(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0))

    def __len__(self) -> int:
        return len(self.starts)

    def frozen(self) -> "Readings":
        """With arrays that cannot be written to, so that it can be shared."""
        copy = Readings(self.starts.copy(), self.seconds.copy(), self.values.copy())
        for each in (copy.starts, copy.seconds, copy.values):
            each.flags.writeable = False
        return copy

    @property
    def content(self) -> bytes:
        """The same only for readings that hold the same."""
        if self.values.flags.writeable or self.values.base is not None:
            return b"".join([each.tobytes() for each in (self.starts, self.seconds, self.values)])
        return self._fingerprint

    @cached_property
    def _fingerprint(self) -> bytes:
        return fingerprint(self.starts, self.seconds, self.values)

    def select(self, which: Bools | Ints | slice) -> "Readings":
        return Readings(self.starts[which], self.seconds[which], self.values[which])

    def between(self, start: int, end: int) -> "Readings":
        """Those that start in the half-open range."""
        return self.select(slice(*np.searchsorted(self.starts, [start, end])))

    def by_interval(self, clock: Clock) -> "Readings":
        """One time-weighted mean for each interval that has any; ``seconds`` is how much of it was measured."""
        starts = clock.floor(self.starts)
        weights = np.minimum(self.seconds, clock.step)
        firsts = np.flatnonzero(np.diff(starts, prepend=starts[:1] - 1))
        if len(firsts) == len(starts):
            return Readings(starts, weights, self.values)
        covered = np.add.reduceat(weights, firsts)
        means = np.add.reduceat(self.values * weights, firsts) / covered
        lone = np.diff(firsts, append=len(starts)) == 1
        return Readings(starts[firsts], covered, np.where(lone, self.values[firsts], means))
