"""Between real intervals and the grid of days by slots, on which every day has the same length."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.core.clock import Clock

LOOKBACK = 8
"""How many days back a predictor may look: a week, and the day before that."""


@dataclass(frozen=True)
class Grid:
    clock: Clock
    first_day: int
    days: int

    @cached_property
    def times(self) -> Ints:
        """The start of each real interval."""
        return self.clock.intervals(self.first_day, self.days)

    @property
    def start(self) -> int:
        return int(self.times[0])

    @property
    def end(self) -> int:
        return int(self.times[-1]) + self.clock.step

    @cached_property
    def positions(self) -> Ints:
        """Each real interval's place in the flattened grid."""
        days, slots = self.clock.locate(self.times)
        # Where the clock goes back across midnight, an interval can fall just outside.
        return np.clip((days - self.first_day) * self.clock.slots + slots, 0, self.days * self.clock.slots - 1)

    def index(self, time: int) -> int:
        """How many real intervals have ended by ``time``."""
        return min(max((time - self.start) // self.clock.step, 0), len(self.times))

    def place(self, values: Floats) -> Floats:
        """(days, slots) from a value for each real interval. A repeated hour is averaged, and a skipped one is NaN."""
        size = self.days * self.clock.slots
        if self._regular:
            return values.reshape(self.days, -1).copy()
        known = ~np.isnan(values)
        sums = np.bincount(self.positions[known], values[known], size)
        counts = np.bincount(self.positions[known], minlength=size)
        return np.where(counts > 0, sums / np.maximum(counts, 1), np.nan).reshape(self.days, -1)

    def place_whole(self, values: Floats) -> Floats:
        """As ``place`` for values without gaps, with a skipped hour interpolated."""
        line = self.place(values).ravel()
        return (line if self._regular else interpolated(line)).reshape(self.days, -1)

    @cached_property
    def _regular(self) -> bool:
        return np.array_equal(self.positions, np.arange(self.days * self.clock.slots))


def interpolated(line: Floats, longest: int | None = None) -> Floats:
    """Gaps bridged by straight lines: all of them, or only inner ones of up to ``longest`` places."""
    gaps = np.isnan(line)
    known, missing = np.flatnonzero(~gaps), np.flatnonzero(gaps)
    if not len(known) or not len(missing):
        return line
    if longest is not None:
        missing = missing[(missing > known[0]) & (missing < known[-1])]
        after = np.searchsorted(known, missing)
        missing = missing[known[after] - known[after - 1] <= longest + 1]
    result = line.copy()
    result[missing] = np.interp(missing, known, line[known])
    return result


def last_known(known: Bools) -> Ints:
    """Along the first axis, the index of the latest true entry up to each place; -1 before the first."""
    index = np.arange(len(known)).reshape(-1, *[1] * (known.ndim - 1))
    return np.maximum.accumulate(np.where(known, index, -1), axis=0)
