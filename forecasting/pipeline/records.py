"""Forecasts in unusual heat, and those that pass the highest load, or the weather, that a model has seen."""

from dataclasses import replace

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.numbers import number_text
from forecasting.errors import Notice
from forecasting.pipeline.fitted import FittedPipeline
from forecasting.pipeline.predict import Prediction
from forecasting.pipeline.prepare import Prepared
from forecasting.uncertainty.band import Band, saturated

WARM_HOUR, HOT_DAY = 1, 2
"""In standard deviations above the mean temperature of training."""
HEAT_WIDENING = 0.1
"""Hot days are too rare for the scale model to learn in full. Chosen on the validation years."""
EXCESS_ERROR = 0.5
"""The error that is added, as a share of the excess. The 90% band then reaches the record and the whole excess."""
RECORD_DEGREES = 1
"""How far, in °C, the temperature must pass its record for a warning. Set by judgement."""


def in_heat(fitted: FittedPipeline, prepared: Prepared, prediction: Prediction, band: Band) -> Band:
    """Wider on unusually hot days, and with less load where heat drives the forecast past the record.

    Load levels off once the air conditioners all run, and a model that has not seen that carries its slope on.
    """
    if not fitted.calibration.adaptive or _temperature(fitted, prepared, prediction) is None:
        return band
    mean, deviation, _, _ = fitted.calibration.covariates.weather["temperature"]
    heat = (prepared.weather.tracks["temperature"].values[prepared.today :] - mean) / deviation
    of_day = heat.max(axis=1)[prediction.positions // heat.shape[1]]
    scales = band.scales * (1 + HEAT_WIDENING * np.clip(of_day - HOT_DAY, 0, 1))
    knee = heat_knees(fitted, prepared, prediction)[prepared.today :].ravel()[prediction.positions]
    if np.isinf(knee).all():
        return replace(band, scales=scales)
    excess = fitted.scale.forward(band.load) - fitted.scale.forward(np.minimum(band.load, knee))
    return replace(band, load=saturated(band.load, knee), scales=np.hypot(scales, EXCESS_ERROR * excess), knee=knee)


def heat_knees(fitted: FittedPipeline, prepared: Prepared, prediction: Prediction) -> Floats:
    """(days, slots): the load above which a forecast levels off. That is the record in warm hours, and else none."""
    # After a shift, the record is that of another load.
    if not fitted.calibration.adaptive or prepared.learnt.shifts or _temperature(fitted, prepared, prediction) is None:
        return np.full(prepared.days.load.shape, np.inf)
    mean, deviation, _, _ = fitted.calibration.covariates.weather["temperature"]
    heat = (prepared.weather.tracks["temperature"].values - mean) / deviation
    return np.where(heat > WARM_HOUR, prediction.seen.high, np.inf)


def record_warnings(fitted: FittedPipeline, prepared: Prepared, prediction: Prediction) -> list[Notice]:
    """A load counts only if it passes the record by more than the usual error."""
    if (temperature := _temperature(fitted, prepared, prediction)) is None:
        return []
    settings, normal, record = prepared.days.settings, fitted.climate["temperature"], prediction.seen.high
    degrees, margin, found = settings.unit_of("temperature"), RECORD_DEGREES * settings.degree, []
    if temperature.max() > normal.highest + margin:
        found.append(f"the temperature rises to {temperature.max():.1f} {degrees}, above {normal.highest:.1f}")
    if temperature.min() < normal.lowest - margin:
        found.append(f"the temperature falls to {temperature.min():.1f} {degrees}, below {normal.lowest:.1f}")
    usual_error = fitted.scale.in_load(fitted.usual_error, np.array([record]))[0]
    if prediction.load.max() > record + usual_error and not prepared.learnt.shifts:
        found.append(f"the load rises above {number_text(record, 6)} {settings.unit}")
    if not found:
        return []
    detail = (
        f"This forecast passes the records that the model knows: {', and '.join(found)}. It is an extrapolation, so "
        "plan on its band and not on its value alone."
    )
    return [Notice("beyond_record", detail)]


def _temperature(fitted: FittedPipeline, prepared: Prepared, prediction: Prediction) -> Floats | None:
    """Of each interval. None unless the model has seen a whole year of it, since less holds no record to speak of."""
    if "temperature" not in fitted.climate or not fitted.climate["temperature"].seasonal:
        return None
    return prepared.weather.tracks["temperature"].values[prepared.today :].ravel()[prediction.positions]
