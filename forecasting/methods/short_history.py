"""Bands for a fallback on a few days of load, which are too few to measure its errors on.

The size of the errors is a weighted mean of the few that were measured and of what is usual for a load that swings as
much. Days of errors of that size are simulated, and the pipeline is calibrated on those. The constants were chosen so
that the 90% band covers about that share on the benchmarks' training years.
"""

from dataclasses import replace

import numpy as np

from forecasting.cleaning.known_load import KnownLoad
from forecasting.core.arrays import Floats
from forecasting.core.grid import LOOKBACK
from forecasting.core.scale import LoadScale
from forecasting.core.smoothing import decaying_sums
from forecasting.errors import NotEnoughData, Notice
from forecasting.features.days import Days
from forecasting.pipeline.fitted import FittedPipeline
from forecasting.pipeline.predictors import CurvePredictor
from forecasting.pipeline.rolling import LoadRange

FEWEST_DAYS = 2
PRIOR_SWING_SHARE, PRIOR_DAYS = 0.5, 1.5
"""The usual mean absolute error as a share of the load's standard deviation, and how many days that counts for."""
LEAST_SWING = 0.05
"""Of the load's size. A load that has been flat for a few days need not stay so."""
FEW_DAYS_WIDENING = 0.5
"""The errors are enlarged by this over the number of days that were measured, as their size is itself uncertain."""
ERROR_HOURS, DEGREES_OF_FREEDOM = 12, 6
"""A simulated error lasts about this long, and follows Student's t distribution."""
_SIMULATED_DAYS = 120


def short_history_pipeline(days: Days, predictor: CurvePredictor) -> tuple[FittedPipeline, Notice]:
    measured = float(days.measured.mean(axis=1).sum())
    if measured < FEWEST_DAYS - 0.1:
        raise NotEnoughData(
            f"Even a similar-day forecast needs {FEWEST_DAYS} days of recent load, and there are {measured:.1f}. "
            "Upload more history."
        )
    scale, known = LoadScale.fit(days.target), KnownLoad.fit(days.target)
    usual = np.tile(np.nanmean(days.load[days.measured.any(axis=1)], axis=0), (_SIMULATED_DAYS + LOOKBACK, 1))
    errors = _error_size(days, predictor, scale) * _standard_errors(*usual.shape)
    simulated = replace(
        days,
        first_day=days.first_day + len(days) - len(usual),
        load=scale.back(scale.forward(usual) + errors),
        measured=np.ones(usual.shape, bool),
        weather_known=np.ones(len(usual), bool),
        events={},
    )
    pipeline = FittedPipeline.fit(simulated, predictor, usual)
    calibration = pipeline.calibration
    # The simulated errors have nothing to do with the calendar, so what they seem to say of it is chance.
    day, step = (replace(each, effects=0 * each.effects) for each in (calibration.day_scale, calibration.step_scale))
    unknown = np.full_like(known.least_variation, np.nan)
    pipeline = replace(
        pipeline,
        calibration=replace(calibration, day_scale=day, step_scale=step),
        tail=usual[:0],
        load_range=LoadRange(known.low, known.high),
        known_load=replace(known, least_variation=unknown, least_correlation=unknown),
    )
    detail = (
        f"There are only {measured:.0f} days of recent load, so the band is partly assumed. With an older series in "
        "like, auto can train already."
    )
    return pipeline, Notice("short_history", detail)


def _error_size(days: Days, predictor: CurvePredictor, scale: LoadScale) -> float:
    """The mean absolute error to expect, on the load's scale."""
    load, rows = scale.forward(days.target), days.usable_rows
    misses = np.abs(load[rows] - scale.forward(predictor.curves(days.samples(rows))))
    count = np.isfinite(misses).sum() / load.shape[1]
    swing = max(np.nanstd(load), LEAST_SWING * (1 if scale.logarithmic else np.nanmean(np.abs(load))))
    size = (PRIOR_DAYS * PRIOR_SWING_SHARE * swing + np.nansum(misses) / load.shape[1]) / (PRIOR_DAYS + count)
    return float(size * (1 + FEW_DAYS_WIDENING / max(count, 1)))


def _standard_errors(days: int, slots: int) -> Floats:
    """(days, slots) with a mean absolute value of 1. The seed is fixed, so that every replica gives the same band."""
    random = np.random.default_rng(0)
    noise = random.standard_normal((days, slots))
    errors = decaying_sums(noise.ravel(), np.exp(-24 / slots / ERROR_HOURS)).reshape(days, slots)
    errors = errors / np.sqrt(random.chisquare(DEGREES_OF_FREEDOM, (days, 1)))
    return errors / np.abs(errors).mean()
