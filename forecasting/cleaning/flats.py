"""Runs of one value: false zeros and stuck meters, as against a load that really rests."""

from dataclasses import dataclass

import numpy as np

from forecasting.cleaning.reasons import FALSE_ZERO, IMPOSSIBLE, STUCK
from forecasting.cleaning.surroundings import Surroundings
from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.core.clock import DAY, HOUR

SENTINELS = np.array([-999999, -99999, -32768, -9999.9, -9999, -999.9, -999, -99, 9999, 32767, 65535, 99999, 999999])
"""What loggers write for "no reading". Each can also be a true load, so it counts only far from the usual."""
STUCK_READINGS = 4
LONG_REST = 2 * HOUR
HABIT_SPAN = 35 * DAY
_NEIGHBOURS = np.r_[-16:0, 1:17]


def flat_faults(values: Floats, times: Ints, step: int) -> Ints:
    """A fault code for each of these gap-free readings."""
    firsts = np.flatnonzero(np.diff(values, prepend=np.nan) != 0)
    lengths = np.diff(firsts, append=len(values))
    held = values[firsts]
    marked = SENTINELS[np.searchsorted(SENTINELS[:-1], held)] == held
    suspects = np.flatnonzero((held == 0) | marked | (lengths >= STUCK_READINGS))
    if len(firsts) == 1 or not len(suspects):
        return np.zeros(len(values), np.int8)

    # Each run counts once, so that a meter stuck for weeks does not become the usual.
    around = Surroundings(held, times[firsts], step)
    week, value, length = around.week[suspects], held[suspects], lengths[suspects]
    low, high = around.band[:, week]
    usual_length = np.where(around.days > 2, around.usual_peak(lengths.astype(float), 0.7)[week], 1)
    entry = np.abs(value - held[suspects - 1])
    # A meter whose whole day spans a count or two can show one value for days.
    too_coarse = (usual_length > 1) & (2 * entry >= high - low) & (low <= value) & (value <= high) & (value != 0)
    overlong = (length >= np.maximum(STUCK_READINGS, 3 * usual_length + 1)) & ~too_coarse
    odd = np.flatnonzero(overlong | ((value == 0) & around.clear_of_zero[week]))
    at_base = np.where(low >= 0, value <= low, value >= high)
    rests = _Rests(value, around.times[suspects], length * step, at_base)
    odd = odd[~rests.habitual(odd, int(times[-1] - times[0]))]

    codes = np.zeros(len(firsts), np.int8)
    codes[suspects[odd]] = np.where(value[odd] == 0, FALSE_ZERO, STUCK)
    far = np.maximum(low - value, value - high) > np.maximum(2 * (high - low), 0.75 * around.size[week])
    codes[suspects[marked[suspects] & far & (entry > 0.2 * np.abs(value))]] = IMPOSSIBLE
    faults = np.repeat(codes, lengths)
    faults[firsts[codes == STUCK]] = 0  # The value that a meter sticks at was measured once.
    return faults


@dataclass(frozen=True)
class _Rests:
    """Runs of one value, in time order."""

    values: Floats
    starts: Ints
    seconds: Ints
    at_base: Bools
    """Whether the value is as near to zero as the load usually gets."""

    def habitual(self, which: Ints, span: int) -> Bools:
        """Whether the load makes a habit of these runs, judging by the nearest others of the same value."""
        order = np.argsort(self.values, kind="stable")
        places = np.argsort(order)[which, None] + _NEIGHBOURS
        others = order[np.clip(places, 0, len(order) - 1)]
        value, seconds = self.values[which], self.seconds[which]
        apart = np.abs(self.starts[others] - self.starts[which, None])
        alike = (places >= 0) & (places < len(order)) & (self.values[others] == value[:, None]) & (apart <= HABIT_SPAN)
        same_hour = alike & (apart > DAY // 2) & ((apart + 1.5 * HOUR) % DAY <= 3 * HOUR)
        # A plant can stop for any length of time and idle for long. Under load, only a like rest is a precedent.
        shortest = np.where(value == 0, LONG_REST, seconds / np.where(self.at_base[which], 7, 2))
        precedents = alike & (self.seconds[others] >= shortest[:, None])
        needed = min(max(span // (7 * DAY) - 1, 1), 3)
        scheduled = (precedents & same_hour).sum(axis=1) >= needed
        rested, covered = (self.seconds[others] * precedents).sum(axis=1), (apart * alike).max(axis=1)
        frequent = (precedents.sum(axis=1) >= needed) & (rested >= 0.1 * covered)
        regular = same_hour.sum(axis=1) >= np.maximum(0.6 * alike.sum(axis=1), 5)
        return scheduled | frequent | (regular & (seconds < LONG_REST))
