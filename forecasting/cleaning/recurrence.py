"""Keeps the excursions that recur by the day, the week or the year. The thresholds were set by judgement."""

from dataclasses import dataclass

import numpy as np
from scipy.special import bdtrc

from forecasting.cleaning.runs import runs
from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.core.clock import DAY, HOUR, Clock

DAILY_LAGS = np.arange(1, 8)
WEEKLY_LAGS = 7 * np.arange(1, 12)
"""In days. Eleven weeks are all that a forecast reads, and reach across a long shutdown."""
YEARLY_LAGS = np.array([357, 364, 365, 366, 371])
"""The same date a year away, and the same weekday near it."""
SIZE_RATIO = 1.6
"""Two excursions are alike if neither moves the load more than this many times as far as the other."""
MATCHED_SHARE = 0.5
"""An excursion recurs on a day on which more than this share of its readings are alike."""
LONG_EXCURSION, LONG_READINGS = 2 * HOUR, 3
"""From this length on, a single repeat makes a habit, unless such excursions also come at other times of day."""
CHANCE = 2e-4
"""Any other excursion is a habit if faults at random times would recur as often with less than this probability."""
LARGEST_PULSE = 50
"""A short excursion to this many times the load around it is a fault even if it recurs, as when a counter is reset."""


def recurring(values: Floats, times: Ints, clock: Clock, flagged: Bools) -> Bools:
    """Which of the ``flagged`` readings are load after all. ``times`` are consecutive, and ``values`` may hold NaN."""
    habitual = np.zeros(len(values), bool)
    if not flagged.any():
        return habitual
    known = np.flatnonzero(~np.isnan(values))
    starts, ends = runs(flagged[known])
    # Each excursion is measured from the valid reading before it or, at the start of the data, from the one after.
    anchors = known[np.where(starts > 0, starts - 1, np.minimum(ends, len(known) - 1))]
    readings = _Readings(np.append(values, np.nan), np.append(flagged, False), times + clock.offsets(times), clock)
    firsts = known[starts]
    moves = values[firsts] - values[anchors]
    for start, end, anchor, first, move in zip(starts, ends, anchors, firsts, moves, strict=True):
        places = known[start:end]
        chance = readings.chance(first, firsts[_alike(moves, move)], len(places))
        is_long = len(places) >= max(LONG_READINGS, LONG_EXCURSION // clock.step)
        is_huge = np.abs(values[places]).max() > LARGEST_PULSE * abs(values[anchor]) > 0
        if is_long and not is_huge and chance == 0 and _is_repeated(readings, places, anchor):
            habitual[places] = True
        elif is_long or not is_huge:
            habitual[places] = _is_regular(readings, places, anchor, chance)
    return habitual


@dataclass(frozen=True)
class _Readings:
    values: Floats
    flagged: Bools
    """Both end in an extra entry, which stands for every time outside the data."""
    local_times: Ints
    clock: Clock

    def repeats(self, places: Ints, anchor: int, lags: Ints) -> tuple[Bools, Bools]:
        """For each lag in days, whether the load made the same move then, and whether that time was measured."""
        # A timer may ignore a clock change, and a series on a fixed offset does not declare one.
        shifts = np.array([0, -HOUR, HOUR])[:, None, None]
        wanted = self.local_times[np.append(places, anchor)] + DAY * lags[:, None] + shifts
        found = np.minimum(np.searchsorted(self.local_times, wanted), len(self.local_times) - 1)
        found[(self.local_times[found] != wanted) | ((places[0] <= found) & (found <= places[-1]))] = -1
        moves = self.values[found[..., :-1]] - self.values[found[..., -1:]]
        alike = _alike(moves, self.values[places] - self.values[anchor])
        # At another hour, only another excursion counts. The usual ramp of that hour does not.
        alike[1:] &= self.flagged[found[1:, :, :-1]]
        return (alike.mean(axis=2) > MATCHED_SHARE).any(axis=0), ~np.isnan(moves[0]).all(axis=1)

    def chance(self, first: int, others: Ints, length: int) -> float:
        """How likely one repeat is by coincidence, given the excursions of this size at other times of day."""
        span = WEEKLY_LAGS[-1] * self.clock.slots
        apart = np.abs(self.local_times[others[np.abs(others - first) <= span]] - self.local_times[first])
        elsewhere = int(((apart + HOUR) % DAY > 2 * HOUR).sum())
        intervals = min(first, span) + min(len(self.local_times) - first, span)
        return min(3 * elsewhere * min(length, self.clock.per_hour) / intervals, 1.0)


def _alike(moves: Floats, move: Floats) -> Bools:
    along, size = moves * np.sign(move), np.abs(move)
    return (size <= SIZE_RATIO * along) & (along <= SIZE_RATIO * size)


def _is_repeated(readings: _Readings, places: Ints, anchor: int) -> bool:
    """Once a day, a week or a year away, or twice in other weeks."""
    lags = np.concatenate([DAILY_LAGS[:1], WEEKLY_LAGS, YEARLY_LAGS])
    repeats, _ = readings.repeats(places, anchor, np.concatenate([lags, -lags]))
    weights = np.where(np.isin(lags, WEEKLY_LAGS[1:]), 1, 2)
    return bool((repeats.reshape(2, -1) * weights).sum() >= 2)


def _is_regular(readings: _Readings, places: Ints, anchor: int, chance: float) -> bool:
    """At least twice, on a third or more of the nearest days or weeks, and too often for a coincidence."""
    for lags in (DAILY_LAGS, WEEKLY_LAGS):
        repeats, measured = readings.repeats(places, anchor, np.stack([-lags, lags], axis=1).ravel())
        hits, trials = np.cumsum(repeats), np.cumsum(repeats | measured)
        regular = (hits >= 2) & (3 * hits >= trials)
        if (bdtrc(hits[regular] - 1, trials[regular], chance) < CHANCE).any():
            return True
    return False
