"""Readings that a mistyped date has put far from all the others."""

import numpy as np

from forecasting.core.arrays import Ints
from forecasting.core.clock import DAY

STRAYS = ((80 * DAY, DAY), (366 * DAY, 14 * DAY))
"""Pairs of a gap and an amount of readings, in seconds. Less than that amount, beyond such a gap, is stray.

A forecast reads 80 days and needs a day of load, and training needs four weeks, so little could be made of them.
"""


def without_strays(times: Ints, step: int) -> Ints:
    """The sorted starts of intervals, less the small groups at either end that a long gap parts from the largest."""
    for gap, amount in STRAYS:
        groups = np.split(times, np.flatnonzero(np.diff(times) > gap) + 1)
        sizes = np.array([len(group) * step for group in groups])
        kept = np.flatnonzero(sizes >= min(amount, sizes.max()))
        times = np.concatenate(groups[kept[0] : kept[-1] + 1])
    return times
