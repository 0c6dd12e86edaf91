"""The samples nearest to a query (Rajagopalan, 1993, section 2.5.1)."""

import numpy as np

from forecasting.core.arrays import Bools, Floats, Ints


def nearest(samples: Floats, query: Floats, allowed: Bools, count: int) -> Ints:
    """Up to ``count`` allowed rows of ``samples``, nearest first by the L1 norm.

    Each input is divided by its largest magnitude. The thesis then centres it, which moves no distance.
    """
    largest = np.abs(samples).max(axis=0)
    rows = np.flatnonzero(allowed)
    distances = (np.abs(samples[rows] - query) / np.where(largest > 0, largest, np.inf)).sum(axis=1)
    return rows[np.argsort(distances, kind="stable")[:count]]
