"""Step 1: all that a forecast takes from the past, before anything is predicted."""

from dataclasses import dataclass, replace

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.grid import LOOKBACK, Grid
from forecasting.errors import Notice
from forecasting.features.cleaned_days import recent_load
from forecasting.features.days import Days
from forecasting.history import History
from forecasting.pipeline.fitted import RECENT_DAYS, FittedPipeline
from forecasting.pipeline.predictors import CurvePredictor, LearningPredictor
from forecasting.request import Request
from forecasting.weather.outlook import Outlook, outlook


@dataclass(frozen=True)
class Learnt:
    """What the completed days say. Nothing of the origin's own day goes into it."""

    predictor: CurvePredictor
    """After its online update, if it has one."""
    errors: Floats
    """(days, slots) up to yesterday, of out-of-sample forecasts from midnight, on the load's scale. NaN for none."""


@dataclass(frozen=True)
class Prepared:
    grid: Grid
    days: Days
    """Cleaned load up to the origin, and the expected weather, on to the last day of the forecast."""
    today: int
    """The row of the forecast origin, which is the end of the last valid reading."""
    elapsed: int
    """The slots of that day before the origin."""
    weather: Outlook
    learnt: Learnt
    warnings: tuple[Notice, ...]


def prepare(
    fitted: FittedPipeline, predictor: CurvePredictor, history: History, request: Request, stale_days: int
) -> Prepared:
    rests = fitted.known_load.rests if fitted.known_load else ()
    recent = recent_load(history, request.as_of, request.end, stale_days, rests)
    today, elapsed = divmod(recent.origin, history.settings.clock.slots)
    weather = outlook(history, request, recent.grid, fitted.climate, fitted.sources, today)
    days = replace(recent.days, weather=weather.expected(), weather_known=weather.known(len(recent.days)))
    days = days.with_days_off(fitted.days_off, today, elapsed)
    learnt = _learn(fitted, predictor, days, np.arange(max(today - RECENT_DAYS, LOOKBACK), today))
    return Prepared(recent.grid, days, today, elapsed, weather, learnt, (*recent.warnings, *weather.warnings))


def _learn(fitted: FittedPipeline, predictor: CurvePredictor, days: Days, rows: Ints) -> Learnt:
    """Days that were in training take their held-out forecasts. Later ones are forecast now, and learnt from."""
    usable, forecasts = np.isin(rows, days.usable_rows), np.full((len(rows), days.load.shape[1]), np.nan)
    in_tail = days.first_day + rows - fitted.tail_day
    stored = np.flatnonzero(usable & (in_tail >= 0) & (in_tail < len(fitted.tail)))
    forecasts[stored] = fitted.tail[in_tail[stored]]
    new = np.flatnonzero(usable & np.isnan(forecasts[:, 0]))
    if len(new) and isinstance(predictor, LearningPredictor):
        predictor, forecasts[new] = predictor.updated(days.samples(rows[new]), days.target[rows[new]])
    elif len(new):
        forecasts[new] = predictor.curves(days.samples(rows[new]))
    return Learnt(predictor, fitted.scale.forward(days.load[rows]) - fitted.scale.forward(forecasts))
