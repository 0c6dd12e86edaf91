"""Runs of consecutive intervals."""

import numpy as np

from forecasting.core.arrays import Bools, Ints


def runs(mask: Bools) -> tuple[Ints, Ints]:
    """The first index of each run of true values, and the index after its last."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return edges[::2], edges[1::2]
