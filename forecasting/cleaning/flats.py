"""Tells false zeros, stuck meters and sentinel values from a load that really is constant for a while.

The thresholds were set by judgement.
"""

from dataclasses import dataclass

import numpy as np

from forecasting.cleaning.local_statistics import LocalStatistics
from forecasting.cleaning.reasons import FALSE_ZERO, IMPOSSIBLE, STUCK
from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.core.clock import DAY, HOUR

SENTINELS = np.array([-999999, -99999, -32768, -9999.9, -9999, -999.9, -999, -99, 9999, 32767, 65535, 99999, 999999])
"""What loggers write for "no reading". Each can also be a true load, so it counts only far from the usual."""
SENTINEL_RANGES, SENTINEL_PEAKS = 2, 0.75
"""A sentinel lies outside the usual daily range by more than these multiples of its width and of the usual peak."""
SENTINEL_STEP = 0.2
"""The step into a sentinel is more than this share of its value."""
STUCK_READINGS = 4
"""The fewest equal readings that can be a stuck meter."""
RUN_QUANTILE, RUN_MULTIPLE = 0.7, 3
"""A run is too long if it exceeds this multiple of this quantile of each day's longest run."""
MIN_RUN_DAYS = 3
"""With fewer days of readings, nothing is known of the usual length of a run."""
LONG_RUN = 2 * HOUR
"""A run of zeros this long is a precedent for one of any length, since a plant can stop for any time."""
IDLE_LENGTH_RATIO, LOADED_LENGTH_RATIO = 7, 2
"""How many times shorter than a run its precedent may be: at the base load, and above it."""
PRECEDENT_SPAN = 35 * DAY
"""How far from a run, either way, its precedents may lie."""
MAX_PRECEDENTS_NEEDED = 3
"""A run needs one precedent for each week of history after the first, up to this many."""
SAME_TIME_OF_DAY = 1.5 * HOUR
"""Runs that start within this of the same time on different days follow one schedule."""
FREQUENT_SHARE = 0.1
"""Runs are frequent if their precedents fill this share of the time to the furthest run of the same value."""
REGULAR_SHARE, REGULAR_COUNT = 0.6, 5
"""A short run is regular if this share of the runs of its value, and at least this many, start at its time of day."""
_NEIGHBOURS = np.r_[-16:0, 1:17]
"""The runs of the same value that are compared with a run: so many before it and after it."""


def flat_faults(values: Floats, times: Ints, step: int) -> Ints:
    """A fault code for each of these readings, none of which is NaN."""
    firsts = np.flatnonzero(np.diff(values, prepend=np.nan) != 0)
    lengths = np.diff(firsts, append=len(values))
    run_values = values[firsts]
    is_sentinel = SENTINELS[np.searchsorted(SENTINELS[:-1], run_values)] == run_values
    suspects = np.flatnonzero((run_values == 0) | is_sentinel | (lengths >= STUCK_READINGS))
    if len(firsts) == 1 or not len(suspects):
        return np.zeros(len(values), np.int8)

    # Each run counts once, so that a meter stuck for weeks does not become the usual.
    local = LocalStatistics(run_values, times[firsts], step)
    week, value, length = local.week[suspects], run_values[suspects], lengths[suspects]
    low, high = local.daily_range[:, week]
    usual_length = np.where(local.days >= MIN_RUN_DAYS, local.usual_peak(lengths.astype(float), RUN_QUANTILE)[week], 1)
    step_in = np.abs(value - run_values[suspects - 1])
    # A meter whose whole day spans a count or two can show one value for days.
    too_coarse = (usual_length > 1) & (2 * step_in >= high - low) & (low <= value) & (value <= high) & (value != 0)
    too_long = (length >= np.maximum(STUCK_READINGS, RUN_MULTIPLE * usual_length + 1)) & ~too_coarse
    unusual = np.flatnonzero(too_long | ((value == 0) & local.clear_of_zero[week]))
    at_base = np.where(low >= 0, value <= low, value >= high)
    runs = _ConstantRuns(value, local.times[suspects], length * step, at_base)
    faulty = unusual[~runs.recurring(unusual, int(times[-1] - times[0]))]

    codes = np.zeros(len(firsts), np.int8)
    codes[suspects[faulty]] = np.where(value[faulty] == 0, FALSE_ZERO, STUCK)
    outside = np.maximum(low - value, value - high)
    far = outside > np.maximum(SENTINEL_RANGES * (high - low), SENTINEL_PEAKS * local.magnitude[week])
    codes[suspects[is_sentinel[suspects] & far & (step_in > SENTINEL_STEP * np.abs(value))]] = IMPOSSIBLE
    faults = np.repeat(codes, lengths)
    faults[firsts[codes == STUCK]] = 0  # The value that a meter sticks at was measured once.
    return faults


@dataclass(frozen=True)
class _ConstantRuns:
    """Runs of one value, in time order."""

    values: Floats
    starts: Ints
    seconds: Ints
    at_base: Bools
    """Whether the value is as near to zero as the load usually gets."""

    def recurring(self, which: Ints, history_seconds: int) -> Bools:
        """Whether runs like these are normal for this load, judging by the nearest others of the same value."""
        order = np.argsort(self.values, kind="stable")
        places = np.argsort(order)[which, None] + _NEIGHBOURS
        others = order[np.clip(places, 0, len(order) - 1)]
        value, seconds = self.values[which], self.seconds[which]
        apart = np.abs(self.starts[others] - self.starts[which, None])
        exists = (places >= 0) & (places < len(order))
        same_value = exists & (self.values[others] == value[:, None]) & (apart <= PRECEDENT_SPAN)
        same_time = same_value & (apart > DAY // 2) & ((apart + SAME_TIME_OF_DAY) % DAY <= 2 * SAME_TIME_OF_DAY)

        length_ratio = np.where(self.at_base[which], IDLE_LENGTH_RATIO, LOADED_LENGTH_RATIO)
        shortest = np.where(value == 0, LONG_RUN, seconds / length_ratio)
        precedents = same_value & (self.seconds[others] >= shortest[:, None])
        needed = min(max(history_seconds // (7 * DAY) - 1, 1), MAX_PRECEDENTS_NEEDED)

        scheduled = (precedents & same_time).sum(axis=1) >= needed
        constant_seconds, span = (self.seconds[others] * precedents).sum(axis=1), (apart * same_value).max(axis=1)
        frequent = (precedents.sum(axis=1) >= needed) & (constant_seconds >= FREQUENT_SHARE * span)
        regular = same_time.sum(axis=1) >= np.maximum(REGULAR_SHARE * same_value.sum(axis=1), REGULAR_COUNT)
        return scheduled | frequent | (regular & (seconds < LONG_RUN))
