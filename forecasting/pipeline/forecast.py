"""One forecast, from a history and a request to its points. Every method and every product comes through here."""

from dataclasses import replace

from forecasting.features.freshness import MODEL_DAYS
from forecasting.history import History
from forecasting.pipeline.compare import with_comparisons
from forecasting.pipeline.curve import CurveForecaster
from forecasting.pipeline.day_products import column_and_factor, total_point
from forecasting.pipeline.explain import explain
from forecasting.pipeline.forecaster import ProductForecaster
from forecasting.pipeline.month_peak import month_peak
from forecasting.pipeline.prepare import prepare
from forecasting.pipeline.products import interval_points
from forecasting.pipeline.projecting import project
from forecasting.pipeline.projection import Projection
from forecasting.pipeline.sampling import sampled_curve
from forecasting.pipeline.serving import Outcome
from forecasting.pipeline.totals import TotalsForecaster
from forecasting.pipeline.weather_used import with_weather
from forecasting.pipeline.weekly import WeeklyForecaster
from forecasting.request import Request
from forecasting.results import Point


def forecast(
    forecaster: ProductForecaster, history: History, request: Request, stale_days: int = MODEL_DAYS
) -> Outcome:
    if isinstance(forecaster, WeeklyForecaster):
        return forecaster.weeks(history, request)
    fitted, projection = forecaster.pipeline, project(forecaster, history, request, stale_days)
    if isinstance(forecaster, TotalsForecaster):
        points = _direct_total(forecaster, projection, request)
    else:
        points = _from_curve(forecaster, projection, request)
    if request.with_weather:
        points = with_weather(points, projection, request.product)
    if request.compare:
        points = with_comparisons(
            points, request, fitted, projection, lambda other: forecast(forecaster, history, other, stale_days).points
        )
    curve, warnings = sampled_curve(fitted, projection, request) if request.with_curve else None, projection.warnings
    if request.month:
        believed = history if projection.damped_load is None else replace(history, load=projection.damped_load)
        whole = prepare(
            fitted, forecaster.curve_predictor, believed, replace(request, end=request.month.end), stale_days
        )
        found, gaps = month_peak(fitted, whole, projection.prepared.readings, request)
        points, warnings = (replace(points[0], month_peak=found),), (*warnings, *gaps)
    return Outcome(points, projection.prepared.weather.source, warnings, curve)


def _from_curve(forecaster: CurveForecaster, projection: Projection, request: Request) -> tuple[Point, ...]:
    clock = projection.prepared.grid.clock
    explanations = explain(projection, forecaster.stepper, request.product) if request.explain else None
    if request.product in ("peak", "energy"):
        return (total_point(request, projection.day, explanations[0] if explanations else None),)
    return interval_points(clock, request, projection, explanations)


def _direct_total(forecaster: TotalsForecaster, projection: Projection, request: Request) -> tuple[Point, ...]:
    """The value is the method's own. The curve only supplies the band, the time of the peak and adjustments."""
    sample = projection.prediction.roll.samples[projection.days_ahead[0]]
    column, factor = column_and_factor(request)
    explanation = forecaster.predictor.explain_total(sample, column, factor) if request.explain else None
    total = float(forecaster.predictor.totals(sample)[0, column])
    return (total_point(request, projection.day, explanation, total),)
