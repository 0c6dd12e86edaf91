"""Turns a projection into the sampled curve that a total needs of each member."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from forecasting.adjustments import Adjustment, adjusted
from forecasting.core.arrays import Floats
from forecasting.core.sampled_curve import BAND, SampledCurve, rms
from forecasting.pipeline.fitted import RECENT_DAYS, FittedPipeline
from forecasting.pipeline.projection import Projection
from forecasting.request import Request

FEWEST_DAYS = 5
"""With errors on fewer recent days, those of training stand in. Set by judgement."""
LARGEST_ERROR = 5
"""In mean absolute errors. One wild day must not decide how a series' errors go with those of others."""
LEAST_MODEL_SHARE = 0.2
"""Of the band, however much of it the weather explains. Set by judgement."""
_TINY = 1e-30


def sampled_curve(fitted: FittedPipeline, projection: Projection, request: Request) -> SampledCurve:
    prepared, band, load = projection.prepared, projection.band, projection.load
    levels = tuple(sorted({*request.quantiles, *BAND}))
    errors, measured = _recent_errors(fitted, projection, request)
    weather = np.zeros((1, len(load)))
    if band.weather is not None:
        weather = band.scale.back(band.scale.forward(load) + band.weather) - load
    rows = prepared.today + projection.days_ahead
    curve = SampledCurve(
        projection.times,
        load,
        load,
        np.ones(len(load)),
        prepared.readings[np.searchsorted(prepared.grid.times, projection.times)],
        levels,
        band.quantiles(np.array(levels)) - load,
        _standard_paths(fitted, projection, errors),
        weather,
        measured - band.scale.back(band.scale.forward(measured) - errors),
        band.floor,
        any(cover[rows].any() for name, cover in prepared.days.events.items() if name in fitted.events),
    )
    whole = curve.deviation
    size = np.sqrt(np.maximum(whole**2 - rms(weather) ** 2, (LEAST_MODEL_SHARE * whole) ** 2))
    return with_adjustments(replace(curve, paths=curve.paths * size), request.adjustments, prepared.grid.clock.step)


def with_adjustments(curve: SampledCurve, adjustments: Sequence[Adjustment], step: int) -> SampledCurve:
    """What has been measured stays as it is."""
    if not adjustments:
        return curve
    times, load = curve.times, adjusted(curve.load, curve.times, step, adjustments)

    def moved(deviations: Floats) -> Floats:
        return adjusted(curve.load + deviations, times, step, adjustments, around=curve.load) - load

    one, zero = adjusted(np.array([np.ones(len(load)), np.zeros(len(load))]), times, step, adjustments)
    offsets = moved(curve.offsets)
    return replace(
        curve,
        load=load,
        gain=curve.gain * (one - zero),
        offsets=offsets,
        paths=moved(curve.paths),
        weather=moved(curve.weather),
        floor=curve.floor if (load + offsets).min() >= 0 else -np.inf,
    )


def _recent_errors(fitted: FittedPipeline, projection: Projection, request: Request) -> tuple[Floats, Floats]:
    """(days, slots) up to the day before that of ``as_of``: the errors on the load's scale, and the load."""
    prepared = projection.prepared
    days, known = prepared.days, prepared.learnt.errors
    errors = np.full(days.load.shape, np.nan)
    errors[prepared.today - len(known) : prepared.today] = known
    end = prepared.grid.clock.day_of(request.as_of) - days.first_day
    rows = slice(end - RECENT_DAYS, end)
    return np.where(days.measured, errors, np.nan)[rows], days.load[rows]


def _standard_paths(fitted: FittedPipeline, projection: Projection, errors: Floats) -> Floats:
    """(days, intervals) with a root mean square of 1 at each interval.

    Near the last reading they are the errors of one step ahead, which members share far less than those of a day.
    """
    band, known = projection.band, np.isfinite(errors).mean(axis=1) >= 0.5
    if known.sum() < FEWEST_DAYS:
        day = step = band.standard_paths[np.arange(len(errors)) % len(band.standard_paths)].astype(float)
    else:
        # A day without errors takes those of another, the same one in every series that lacks the same days.
        rows = np.where(known, np.arange(len(known)), np.resize(np.flatnonzero(known), len(known)))
        day = np.nan_to_num(errors)
        day, step = day[rows], fitted.correction.innovations(day)[rows]
    day = _with_level_share(_standard(day), _level_share(band.standard_paths))
    mixed = np.sqrt(band.far) * day[:, band.slots] + np.sqrt(1 - band.far) * _standard(step)[:, band.slots]
    return mixed / (rms(mixed) + _TINY)


def _standard(errors: Floats) -> Floats:
    clipped = (errors / (np.abs(errors).mean(axis=0) + _TINY)).clip(-LARGEST_ERROR, LARGEST_ERROR)
    return clipped / (rms(clipped) + _TINY)


def _level_share(paths: Floats) -> float:
    """The share of the errors' variance that lies in the mean of each day."""
    return float(np.square(paths.mean(axis=1)).mean() / (np.square(paths).mean() + _TINY))


def _with_level_share(paths: Floats, share: float) -> Floats:
    """Errors from the morning before last longer over the day than the recent ones, which are from midnight."""
    level, own = paths.mean(axis=1, keepdims=True), _level_share(paths)
    return level * np.sqrt(share / (own + _TINY)) + (paths - level) * np.sqrt(max(1 - share, 0) / max(1 - own, 1e-9))
