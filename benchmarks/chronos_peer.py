"""A second peer: the pretrained model Chronos-2, zero-shot. It needs the extra ``chronos``, and downloads its weights.

Ansari et al., "Chronos-2: From Univariate to Universal Forecasting", 2025.
"""

import importlib.util
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from forecasting.core.grid import interpolated
from forecasting.evaluation.points import Points
from forecasting.features.calendar import Calendar
from forecasting.history import History

NAME = "Chronos-2"
MISSING = "Chronos-2 is not installed. Install the extra: pip install -e '.[chronos]'"
CONTEXT = 2048
"""Intervals of load that it reads."""


def installed() -> bool:
    return importlib.util.find_spec("chronos") is not None


def same_points(history: History, points: Points) -> Points:
    """Its median for each of these points, given the measured weather and the days off."""
    clock, values = history.settings.clock, np.empty(len(points.value))
    days_off = Calendar(history.settings, clock.locate(history.times)[0]).day_off
    covariates = {name: interpolated(each) for name, each in history.weather.items()} | {"day_off": days_off * 1.0}
    for as_of in np.unique(points.as_of).tolist():
        own, origin = points.as_of == as_of, (as_of - history.start) // clock.step
        steps = (points.start[own] - as_of) // clock.step
        past, ahead = slice(max(origin - CONTEXT, 0), origin), np.arange(origin, origin + steps.max() + 1)
        task = {
            "target": history.load[past],
            "past_covariates": {name: each[past] for name, each in covariates.items()},
            "future_covariates": {name: each.take(ahead, mode="clip") for name, each in covariates.items()},
        }
        quantiles, _ = _pipeline().predict_quantiles([task], prediction_length=len(ahead), quantile_levels=[0.5])
        values[own] = quantiles[0][0, :, 0].numpy()[steps]
    return replace(points, value=values, quantiles=np.full_like(points.quantiles, np.nan))


@cache
def _pipeline() -> Any:
    from chronos import Chronos2Pipeline

    return Chronos2Pipeline.from_pretrained("amazon/chronos-2", device_map="cpu")
