"""How new readings combine with stored ones."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Bools, Ints
from forecasting.core.readings import Readings

_FAR = 2**62
"""Beyond any time, and still safe to subtract from one in 64 bits."""


@dataclass(frozen=True)
class Changes:
    """Counts of timestamps."""

    inserted: int = 0
    updated: int = 0
    unchanged: int = 0

    @property
    def any(self) -> bool:
        return bool(self.inserted or self.updated)

    def __add__(self, other: "Changes") -> "Changes":
        return Changes(self.inserted + other.inserted, self.updated + other.updated, self.unchanged + other.unchanged)


def merge(stored: Readings, new: Readings, step: int) -> Readings:
    """The new readings, and whatever they leave uncovered of the stored ones.

    An hour's reading that gets a new quarter-hour inside it keeps its value for the other three quarters, so each
    second is counted once. A reading longer than the series' ``step`` is a value at its start and says nothing of
    later times, so only its head can remain.
    """
    if not len(stored) or not len(new):
        return new if len(new) else stored
    gap_starts = np.concatenate([[-_FAR], np.maximum.accumulate(new.starts + new.seconds)])
    gap_ends = np.concatenate([new.starts, [_FAR]])
    is_open = gap_starts < gap_ends
    gap_starts, gap_ends = gap_starts[is_open], gap_ends[is_open]

    ends = stored.starts + stored.seconds
    first_gap = np.searchsorted(gap_ends, stored.starts, side="right")
    pieces = np.searchsorted(gap_starts, ends) - first_gap
    source = np.repeat(np.arange(len(stored)), pieces)
    gap = np.repeat(first_gap - (np.cumsum(pieces) - pieces), pieces) + np.arange(len(source))
    starts = np.maximum(stored.starts[source], gap_starts[gap])
    left = Readings(starts, np.minimum(ends[source], gap_ends[gap]) - starts, stored.values[source])
    left = left.select((stored.seconds[source] <= step) | (starts == stored.starts[source]))

    joined = Readings(
        np.concatenate([left.starts, new.starts]),
        np.concatenate([left.seconds, new.seconds]),
        np.concatenate([left.values, new.values]),
    )
    return joined.select(np.argsort(joined.starts, kind="stable"))


def count_changes(stored: Mapping[str, Readings], new: Mapping[str, Readings]) -> Changes:
    """A timestamp is inserted if nothing was stored for it, and unchanged if all of its values were."""
    times = timestamps(new)
    known, differs = np.zeros(len(times), bool), np.zeros(len(times), bool)
    for old in stored.values():
        if len(old):
            known |= old.starts[_last_from(old, times)] == times
    for variable, readings in new.items():
        places = np.searchsorted(times, readings.starts)
        covered, same = _compare(stored.get(variable, Readings.empty()), readings)
        known[places[covered]] = True
        differs[places[~same]] = True
    return Changes(int((~known).sum()), int((known & differs).sum()), int((~differs).sum()))


def timestamps(readings: Mapping[str, Readings]) -> Ints:
    """Every start that any variable has, in order."""
    starts = np.concatenate([np.empty(0, np.int64), *(each.starts for each in readings.values())])
    starts.sort(kind="stable")
    return starts[np.diff(starts, prepend=-_FAR) > 0]


def _compare(stored: Readings, new: Readings) -> tuple[Bools, Bools]:
    """For each new reading, whether it starts within a stored one, and whether it is that very reading."""
    if not len(stored):
        return np.zeros(len(new), bool), np.zeros(len(new), bool)
    old = stored.select(_last_from(stored, new.starts))
    covered = (old.starts <= new.starts) & (new.starts < old.starts + old.seconds)
    return covered, (old.starts == new.starts) & (old.seconds == new.seconds) & (old.values == new.values)


def _last_from(readings: Readings, times: Ints) -> Ints:
    """The last reading that starts by each time, or else the first."""
    return np.maximum(np.searchsorted(readings.starts, times, side="right") - 1, 0)
