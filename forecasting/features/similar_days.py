"""The load of recent days that are similar to the one to forecast."""

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.grid import LOOKBACK
from forecasting.features.days import Samples

_BACK = np.arange(LOOKBACK, 0, -1)
_WEIGHTS = 0.7 ** (_BACK - 1) + 0.8 * (_BACK == 7)
"""Each day back counts 0.7 of the one after it, and the same weekday 0.8 more. Set by judgement."""


def similar_day_weights(samples: Samples) -> Floats:
    """(samples, LOOKBACK), oldest first, adding up to 1: the same weekday counts most, then recent days of its kind."""
    off = samples.calendar.around.day_off
    weights = np.where(off[_BACK] == off[0], _WEIGHTS[:, None], 1e-9).T
    return weights / weights.sum(axis=1, keepdims=True)


def similar_day_profile(samples: Samples) -> Floats:
    """(samples, slots)."""
    return np.einsum("cb,cbs->cs", similar_day_weights(samples), samples.past)
