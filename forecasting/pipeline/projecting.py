"""Steps 1 to 3 in order. Their result is kept a while, so that one projection serves every product of a day."""

from dataclasses import replace
from functools import partial

from forecasting.core.memo import Memo, Same
from forecasting.history import History
from forecasting.pipeline.bands import band_of
from forecasting.pipeline.curve import CurveForecaster
from forecasting.pipeline.damping import damped
from forecasting.pipeline.predict import predict
from forecasting.pipeline.prepare import prepare
from forecasting.pipeline.projection import Projection
from forecasting.pipeline.totals import TotalsForecaster
from forecasting.pipeline.warnings import projection_warnings
from forecasting.request import Request

KEPT_PROJECTIONS = 8
"""In one process. Each holds a megabyte or two, and its model."""
_PROJECTIONS = Memo(KEPT_PROJECTIONS)


def project(
    forecaster: CurveForecaster | TotalsForecaster, history: History, request: Request, stale_days: int
) -> Projection:
    compute = partial(_project, forecaster, history, request, stale_days)
    if request.what_if is not None:
        return compute()
    # Intervals start on whole minutes, so within a minute only a new weather forecast run can change anything.
    moment = request.as_of // 60, request.as_of % 60 == 0
    known_runs = sum(issue.issued_at <= request.as_of for issue in history.all_issues)
    asked = request.start, request.end, request.weather, request.product == "next-hour", stale_days
    return _PROJECTIONS.get((Same(forecaster), moment, known_runs, asked, history.fingerprint()), compute)


def _project(
    forecaster: CurveForecaster | TotalsForecaster, history: History, request: Request, stale_days: int
) -> Projection:
    fitted = forecaster.pipeline
    prepared = prepare(fitted, forecaster.curve_predictor, history, request, stale_days)
    prediction = predict(fitted, forecaster.stepper, prepared, request)
    if jump := damped(fitted, history, prepared, prediction):
        readings = prepared.readings
        prepared = prepare(fitted, forecaster.curve_predictor, jump.history, request, stale_days)
        prepared = replace(prepared, warnings=(jump.warning, *prepared.warnings), readings=readings)
        prediction = predict(fitted, forecaster.stepper, prepared, request)
    band = band_of(fitted, prepared, prediction)
    warnings = projection_warnings(fitted, prepared, prediction, band.load)
    return Projection(prepared, prediction, band, fitted.calibration, warnings, jump.history.load if jump else None)
