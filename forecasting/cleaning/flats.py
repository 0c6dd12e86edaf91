"""Runs of one value: false zeros and stuck meters, as against a load that really rests."""

import numpy as np

from forecasting.arrays import Bools, Floats, Ints
from forecasting.cleaning.reasons import FALSE_ZERO, IMPOSSIBLE, STUCK
from forecasting.cleaning.surroundings import Surroundings
from forecasting.clock import DAY, HOUR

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
    overlong = length >= np.maximum(STUCK_READINGS, 3 * usual_length + 1)
    at_limit = (value == 0) | (value <= low) | (value >= high)
    odd = ~_habitual(value, around.times[suspects], length * step, at_limit, int(times[-1] - times[0]))

    codes = np.zeros(len(firsts), np.int8)
    codes[suspects[odd & overlong]] = STUCK
    codes[suspects[odd & (value == 0) & (overlong | around.clear_of_zero[week])]] = FALSE_ZERO
    far = np.maximum(low - value, value - high) > np.maximum(2 * (high - low), 0.75 * around.size[week])
    codes[suspects[marked[suspects] & far]] = IMPOSSIBLE
    faults = np.repeat(codes, lengths)
    faults[firsts[codes == STUCK]] = 0  # The value that a meter sticks at was measured once.
    return faults


def _habitual(values: Floats, starts: Ints, seconds: Ints, at_limit: Bools, span: int) -> Bools:
    """Whether the load makes a habit of resting at each run's value, judging by the nearest runs of that value."""
    order = np.argsort(values, kind="stable")
    places = np.argsort(order)[:, None] + _NEIGHBOURS
    others = order[np.clip(places, 0, len(order) - 1)]
    apart = np.abs(starts[others] - starts[:, None])
    alike = (places >= 0) & (places < len(order)) & (values[others] == values[:, None]) & (apart <= HABIT_SPAN)
    same_hour = alike & (apart > DAY // 2) & ((apart + 1.5 * HOUR) % DAY <= 3 * HOUR)
    # A plant can idle for any length of time, but in mid-range only rests of a like length are a precedent.
    rests = alike & (seconds[others] >= np.where(at_limit, LONG_REST, seconds / 2)[:, None])
    needed = min(max(span // (7 * DAY) - 1, 1), 3)
    scheduled = (rests & same_hour).sum(axis=1) >= needed
    covered = np.minimum((apart * alike).max(axis=1), span)
    frequent = (rests.sum(axis=1) >= needed) & ((seconds[others] * rests).sum(axis=1) >= 0.1 * covered)
    brief_but_regular = (seconds < LONG_REST) & (same_hour.sum(axis=1) >= np.maximum(0.6 * alike.sum(axis=1), 5))
    return scheduled | frequent | brief_but_regular
