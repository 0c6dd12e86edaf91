"""The load of recent days like the one to forecast."""

import numpy as np

from forecasting.arrays import Floats
from forecasting.days import LOOKBACK, Cases

_BACK = np.arange(LOOKBACK, 0, -1)
_WEIGHTS = 0.7 ** (_BACK - 1) + 0.8 * (_BACK == 7)


def like_day_weights(cases: Cases) -> Floats:
    """(cases, LOOKBACK), oldest first, adding up to 1: the same weekday counts most, then recent days of its kind."""
    off = cases.calendar.around.day_off
    weights = np.where(off[_BACK] == off[0], _WEIGHTS[:, None], 1e-9).T
    return weights / weights.sum(axis=1, keepdims=True)


def like_day_profile(cases: Cases) -> Floats:
    """(cases, slots)."""
    return np.einsum("cb,cbs->cs", like_day_weights(cases), cases.past)
