"""Which models can be lent, and what a borrower takes from one."""

from dataclasses import replace
from typing import Any

import numpy as np

from forecasting.methods.auto.ensemble import Ensemble
from forecasting.methods.borrowing.load_map import LoadMap
from forecasting.methods.borrowing.predictors import Lent
from forecasting.methods.regression.base import BaseRegression
from forecasting.pipeline.curve import CurveForecaster
from forecasting.pipeline.forecaster import Forecaster
from forecasting.series import SeriesSettings

Lender = CurveForecaster[Any, Any]
SHARED_SETTINGS = ("timezone", "resolution_minutes", "temperature_unit")
"""A lender and its borrower must agree in these. The unit and the size of their loads may differ."""
_NEVER_PASSING = 1e-12
"""As the deviation of the usual level, it makes every departure from that level a lasting one."""


def lender_of(forecaster: Forecaster) -> Lender:
    daily = forecaster.for_product("next-day")
    assert isinstance(daily, CurveForecaster)
    return daily


def obstacle(forecaster: Forecaster, theirs: SeriesSettings, own: SeriesSettings, weather: str) -> str | None:
    """Why a model cannot be lent to a series with the settings ``own`` and that parameter ``weather``."""
    daily = forecaster.for_product("next-day") if "next-day" in forecaster.scores else None
    if not isinstance(daily, CurveForecaster) or not isinstance(daily.predictor, Ensemble | BaseRegression):
        return "only an auto or regression model that was trained on its own load alone can be lent"
    for name in SHARED_SETTINGS:
        if getattr(theirs, name) != getattr(own, name):
            return f"its {name} is {getattr(theirs, name)}, and this series' is {getattr(own, name)}"
    if proxies := _regression(daily.predictor).preprocessing.proxies:
        return f"it follows the input {next(iter(proxies))}, which is a forecast of its own load"
    if missing := [name for name in daily.predictor.variables if name not in own.weather_variables]:
        return f"it reads the input {missing[0]}, which this series lacks"
    if unwanted := [
        name for name in daily.predictor.variables if weather not in ("all", name) and name not in own.inputs
    ]:
        return f"it reads the {unwanted[0].replace('_', ' ')}, and the parameter weather is {weather}"
    return None if np.nanstd(daily.pipeline.tail) > 0 else "its load was constant at the end of its training"


def lent(lender: Lender, load_map: LoadMap) -> Lent:
    """It shares every array with the lender."""
    return Lent(_without_usual_level(lender.predictor), load_map, lender.pipeline)


def _regression(predictor: Ensemble | BaseRegression) -> BaseRegression:
    return predictor.regression if isinstance(predictor, Ensemble) else predictor


def _without_usual_level(predictor: Ensemble | BaseRegression) -> Ensemble | BaseRegression:
    """A model expects its load to return to the level that is usual for the season. Another load will not."""
    regression = _regression(predictor)
    if (usual := regression.preprocessing.usual_level) is not None:
        preprocessing = replace(regression.preprocessing, usual_level=replace(usual, deviation=_NEVER_PASSING))
        regression = replace(regression, preprocessing=preprocessing)
    return replace(predictor, regression=regression) if isinstance(predictor, Ensemble) else regression
