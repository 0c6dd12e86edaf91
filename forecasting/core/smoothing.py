"""Running means and kernels."""

from functools import lru_cache

import numpy as np
from scipy.linalg.lapack import dtbtrs

from forecasting.core.arrays import Floats


def decaying_sums(values: Floats, keep: float) -> Floats:
    """Along the last axis, each value plus ``keep`` times the sum before it.

    This is a banded solve. scipy.signal has a filter for it, but takes a second to import.
    """
    if not values.size:
        return values.astype(float)
    band = np.full((2, values.shape[-1]), -keep, order="F")
    return dtbtrs(band, values.reshape(-1, values.shape[-1]).T, uplo="L", diag="U")[0].T.reshape(values.shape)


def running_mean(values: Floats, half_life: float, prior: float = 0.0, prior_weight: float = 1e-9) -> Floats:
    """An exponentially weighted mean along the first axis, up to and including each place, that skips NaN.

    ``prior`` always counts for ``prior_weight`` fresh values, so the mean returns to it when values stop.
    """
    known = ~np.isnan(values.T)
    sums, weights = decaying_sums(np.array([np.where(known, values.T, 0), known]), 0.5 ** (1 / half_life))
    return ((sums + prior * prior_weight) / (weights + prior_weight)).T


@lru_cache(maxsize=64)
def neighbours(slots: int, hours: float) -> Floats:
    """(slots, slots): Gaussian weights over the time of day, 1 on the diagonal. They do not wrap around midnight."""
    if not hours:
        return np.eye(slots)
    apart = (np.arange(slots)[:, None] - np.arange(slots)) * 24 / slots
    return np.where(np.abs(apart) < 4 * hours, np.exp(-0.5 * (apart / hours) ** 2), 0)
