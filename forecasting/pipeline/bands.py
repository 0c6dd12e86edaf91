"""Step 3: the uncertainty of a prediction, from the model's recent errors and from the weather's."""

from dataclasses import replace

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.grid import LOOKBACK
from forecasting.pipeline.fitted import FittedPipeline
from forecasting.pipeline.predict import Prediction
from forecasting.pipeline.prepare import Prepared
from forecasting.pipeline.records import in_heat
from forecasting.uncertainty.band import Band
from forecasting.uncertainty.calibration import Horizon
from forecasting.uncertainty.residuals import Residuals
from forecasting.weather.scenarios import Errors, standard_errors

MISSING_DAY_LEAD = 0.7
"""A day of missing load just before the origin costs nearly as much as a day more of lead time. Set by judgement."""
SHIFT_WIDENING, SHIFT_HALF_LIFE_DAYS = 1.0, 3
"""The size of a fresh shift is itself uncertain, so the band starts twice as wide. Set by judgement."""


def band_of(fitted: FittedPipeline, prepared: Prepared, prediction: Prediction, draw: Errors = standard_errors) -> Band:
    horizon = Horizon(prepared.elapsed, prediction.positions, _missing_days(prepared), prediction.stepped)
    recent, weather = _residuals(fitted, prepared, prediction), _weather_effects(fitted, prepared, prediction, draw)
    band = fitted.calibration.band(recent, len(prepared.learnt.errors), horizon, fitted.scale, prediction.load, weather)
    band = in_heat(fitted, prepared, prediction, replace(band, scales=band.scales * _after_shift(prepared)))
    return replace(band, load=np.maximum(band.load, 0), floor=0.0) if prediction.seen.low >= 0 else band


def _after_shift(prepared: Prepared) -> float:
    if not prepared.learnt.shifts:
        return 1.0
    days = prepared.days.first_day + prepared.today - prepared.learnt.shifts[-1].day
    return 1 + SHIFT_WIDENING * 0.5 ** (days / SHIFT_HALF_LIFE_DAYS)


def _residuals(fitted: FittedPipeline, prepared: Prepared, prediction: Prediction) -> Residuals:
    """Those of the completed days and of today so far, with empty rows for the days ahead."""
    days, elapsed, past = prepared.days, prepared.elapsed, len(prepared.learnt.errors)
    rows = np.arange(prepared.today - past, len(days))
    errors = np.full((len(rows), days.load.shape[1]), np.nan)
    errors[:past] = prepared.learnt.errors
    measured, forecast = days.load[prepared.today, :elapsed], prediction.roll.uncorrected[0, :elapsed]
    errors[past, :elapsed] = fitted.scale.forward(measured) - fitted.scale.forward(forecast)
    valid = days.measured[rows] & ~np.isnan(errors)
    return Residuals(days, rows, np.nan_to_num(errors), valid, fitted.correction.innovations)


def _weather_effects(fitted: FittedPipeline, prepared: Prepared, prediction: Prediction, draw: Errors) -> Floats | None:
    """(scenarios, intervals): how each weather scenario moves the scaled load. None if the weather was measured."""
    first = prepared.today - LOOKBACK
    possible = prepared.weather.possible(first, draw)
    if possible is None:
        return None
    count = len(next(iter(possible.grids.values())))
    samples = prepared.days.since(first, possible).samples(np.full(count, LOOKBACK))
    loads = prediction.rerun(replace(samples, scenarios=np.arange(count))).load.reshape(count, -1)
    scaled = fitted.scale.forward(loads[:, prediction.positions])
    return scaled[1:] - scaled[0]


def _missing_days(prepared: Prepared) -> float:
    slots = prepared.days.load.shape[1]
    origin = prepared.today * slots + prepared.elapsed
    last_week = prepared.days.measured.ravel()[origin - 7 * slots : origin].reshape(7, slots)
    return float(MISSING_DAY_LEAD * np.cumprod(1 - last_week.mean(axis=1)[::-1]).sum())
