"""Ways in which the weather may turn out."""

from collections.abc import Callable

import numpy as np
from scipy.signal import lfilter

from forecasting.core.arrays import Floats

_WAVES = 6
RANDOM_COUNT = 64

Errors = Callable[[int, float, int], Floats]


def standard_errors(length: int, memory: float, stream: int) -> Floats:
    """(24, length) of errors with mean 0 and variance 1, whose correlation falls by e over ``memory`` places.

    They are waves at the quantiles of that process's spectrum, each in four phases. Two dozen of them match its
    covariance far better than two dozen random draws would. Different streams are uncorrelated.
    """
    waves = np.arange(_WAVES)
    frequency = 2 * np.arctan(np.tanh(0.5 / memory) * np.tan(np.pi / 2 * (waves + 0.5) / _WAVES))
    angle = frequency[:, None] * np.arange(length) + (2 * np.pi * waves * stream / _WAVES + 2.4 * waves)[:, None]
    half = np.sqrt(2) * np.concatenate([np.cos(angle), np.sin(angle)])
    return np.concatenate([half, -half])


def random_errors(length: int, memory: float, stream: int) -> Floats:
    """As ``standard_errors``, but RANDOM_COUNT seeded draws. Waves never pass 1.4, so they have no month's extreme."""
    keep, shocks = np.exp(-1 / memory), np.random.default_rng(stream).standard_normal((RANDOM_COUNT // 2, length))
    shocks[:, 1:] *= np.sqrt(1 - keep**2)
    half = lfilter([1], [1, -keep], shocks)
    return np.concatenate([half, -half])
