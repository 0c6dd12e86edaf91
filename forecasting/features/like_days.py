"""The load of recent days like the one to forecast."""

import numpy as np

from forecasting.arrays import Floats
from forecasting.days import LOOKBACK, Cases


def like_day_weights(cases: Cases) -> Floats:
    """(cases, LOOKBACK), oldest first, adding up to 1: the same weekday counts most, then recent days of its kind."""
    calendar, back = cases.calendar, np.arange(LOOKBACK, 0, -1)
    off = np.stack([calendar.shifted(-days).day_off for days in back.tolist()], axis=1)
    weights = np.where(off == calendar.day_off[:, None], 0.7 ** (back - 1) + 0.8 * (back == 7), 1e-6)
    return weights / weights.sum(axis=1, keepdims=True)


def like_day_profile(cases: Cases) -> Floats:
    """(cases, slots)."""
    return np.einsum("cb,cbs->cs", like_day_weights(cases), cases.past)
