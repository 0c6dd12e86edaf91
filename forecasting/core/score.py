"""The errors of point forecasts."""

from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats

NEAR_ZERO = 0.05
"""Load under this share of its mean size makes a percentage error meaningless."""


@dataclass(frozen=True)
class Score:
    mape: float | None
    """In percent; None where load nears zero."""
    mae: float
    rmse: float
    bias: float
    """The mean of forecast less measured."""
    count: int


def nears_zero(load: Floats) -> bool:
    return bool(np.min(load) <= NEAR_ZERO * np.abs(load).mean() and np.max(load) >= -NEAR_ZERO * np.abs(load).mean())


def score(forecast: Floats, measured: Floats) -> Score:
    """Over the places where both are known. With none, the count is 0."""
    known = np.isfinite(forecast) & np.isfinite(measured)
    errors, load = forecast[known] - measured[known], measured[known]
    if not len(errors):
        return Score(None, 0.0, 0.0, 0.0, 0)
    mape = None if nears_zero(load) else float(100 * np.abs(errors / load).mean())
    return Score(
        mape, float(np.abs(errors).mean()), float(np.sqrt((errors**2).mean())), float(errors.mean()), len(load)
    )
