"""Running means and kernels."""

from functools import lru_cache

import numpy as np
from scipy.signal import lfilter

from forecasting.arrays import Floats


def running_mean(values: Floats, half_life: float, prior: float = 0.0, prior_weight: float = 1e-9) -> Floats:
    """An exponentially weighted mean along the first axis, up to and including each place, that skips NaN.

    ``prior`` always counts for ``prior_weight`` fresh values, so the mean returns to it when values stop.
    """
    known, decay = ~np.isnan(values), [1, -(0.5 ** (1 / half_life))]
    sums, weights = lfilter([1], decay, np.stack([np.where(known, values, 0), known]), axis=1)
    return (sums + prior * prior_weight) / (weights + prior_weight)


@lru_cache(maxsize=64)
def neighbours(slots: int, hours: float) -> Floats:
    """(slots, slots): Gaussian weights over the time of day, 1 on the diagonal. They do not wrap around midnight."""
    if not hours:
        return np.eye(slots)
    apart = (np.arange(slots)[:, None] - np.arange(slots)) * 24 / slots
    return np.where(np.abs(apart) < 4 * hours, np.exp(-0.5 * (apart / hours) ** 2), 0)
