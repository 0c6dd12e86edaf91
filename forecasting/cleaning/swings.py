"""Keeps the excursions that are part of a wider swing of the load. The thresholds were set by judgement.

A fault leaves the load's course in one jump and rejoins it in another. A load that has begun to behave in a new way,
as under a new solar farm, takes many unusual steps besides.
"""

import numpy as np

from forecasting.cleaning.jumps import CANDIDATE_SCORE, Jumps
from forecasting.cleaning.runs import runs
from forecasting.core.arrays import Bools
from forecasting.core.clock import DAY, HOUR

NEARBY_DAYS, NEARBY_HOURS = 3 * DAY, 5 * HOUR
"""Other steps count if they lie within so many days of an excursion, and so many hours of its time of day."""
STEPS_NEEDED, STEP_SHARE = 2, 0.25
"""A swing has this many other unusual steps, each at least this share of the excursion's larger jump."""
LONGEST_BURST = 4 * HOUR
"""The steps within an excursion up to this long do not count, since a burst of faults may swing both ways."""
LARGEST_SWING = 7
"""As a multiple of the usual peak."""


def swinging(jumps: Jumps, flagged: Bools) -> Bools:
    """Which of the ``flagged`` readings are load after all."""
    local, kept = jumps.local, np.zeros(len(flagged), bool)
    unusual = np.where(jumps.score > CANDIDATE_SCORE, np.abs(jumps.excess), 0)
    others, pending = unusual.copy(), []
    for start, end in zip(*runs(flagged), strict=True):
        edges = [start, min(end, len(flagged) - 1)]
        is_too_large = np.abs(local.values[start:end]).max() > LARGEST_SWING * local.magnitude[local.week[start]]
        others[slice(start, end + 1) if is_too_large or (end - start) * local.step <= LONGEST_BURST else edges] = 0
        if not is_too_large:
            pending.append((start, end, STEP_SHARE * unusual[start : end + 1].max()))
    # The jumps of an excursion that is kept speak for its neighbours, so the first days are gone through twice.
    for start, end, size in pending + pending[::-1]:
        if kept[start]:
            continue
        first, last = local.times[start] - NEARBY_HOURS, local.times[end - 1] + NEARBY_HOURS
        nearby = slice(*np.searchsorted(local.times, [first - NEARBY_DAYS, last + NEARBY_DAYS]))
        times = local.times[nearby][others[nearby] > size]
        if ((times - first) % DAY <= last - first).sum() >= STEPS_NEEDED:
            kept[start:end], others[start : end + 1] = True, unusual[start : end + 1]
    return kept
