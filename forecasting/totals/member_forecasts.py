"""Each member's forecast as its total includes it: in the total's unit, and moved so that they all add up."""

import math
from dataclasses import replace

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.clock import HOUR, Clock
from forecasting.explanations.combining import summed, with_step
from forecasting.explanations.point import AdjustmentStep, Equation, PointExplanation
from forecasting.features.days import AVERAGE
from forecasting.request import Request
from forecasting.results import Forecast, Point
from forecasting.totals.gathering import Share
from forecasting.totals.products import day_paths, quantiles_around

_ROUNDING = 1e-9


def slim(share: Share, request: Request) -> Share:
    """Without what ``member_forecast`` does not read, since all members are kept until the total is known."""
    forecast, curve = share.forecast, share.forecast.curve
    if curve is not None and request.product != "energy":
        curve = replace(curve, paths=curve.paths[:0].copy(), weather=curve.weather[:0].copy())
    points = forecast.points if request.explain or request.with_weather else ()
    return replace(share, forecast=replace(forecast, points=points, curve=curve and replace(curve, errors=np.empty(0))))


def member_forecast(
    clock: Clock, request: Request, share: Share, total: Forecast, values: Floats, model_values: Floats
) -> Forecast:
    """``values`` and ``model_values`` are its contributions to the total's points."""
    curve, first = share.curve, total.points[0]
    own = share.forecast.points if share.forecast.product != "peak" else ()
    if request.product == "energy":
        hours, found = (request.end - request.start) / HOUR, day_paths(clock, curve, curve.load).total(AVERAGE)
        offsets = hours * (found.quantiles(np.array(request.quantiles)) - found.mean)
        quantiles = [dict(zip(request.quantiles, (values[0] + offsets).tolist(), strict=True))]
        sources = [_energy(clock, own) if own else None]
    elif first.peak_time is not None:
        at = (int(first.peak_time.timestamp()) - request.start) // clock.step
        quantiles = quantiles_around(values, replace(curve, offsets=curve.offsets[:, [at]]), request.quantiles)
        sources = [own[at] if own else None]
    else:
        quantiles, sources = quantiles_around(values, curve, request.quantiles), [*own] or [None] * len(values)
    points = []
    for whole, value, model_value, levels, source in zip(
        total.points, values.tolist(), model_values.tolist(), quantiles, sources, strict=True
    ):
        is_adjusted = whole.model_value is not None and not math.isclose(value, model_value, rel_tol=_ROUNDING)
        point = Point(whole.start, whole.end, value, levels, peak_time=whole.peak_time)
        if whole.average_load is not None:
            point = replace(point, average_load=value * HOUR / (request.end - request.start))
        point = replace(point, model_value=model_value) if is_adjusted else point
        points.append(point if source is None else with_details(point, source, share.factor))
    return replace(share.forecast, product=total.product, unit=total.unit, points=tuple(points), curve=None)


def with_details(point: Point, source: Point, factor: float) -> Point:
    """With the weather and the explanation of the member's own point, carried on to the value that it has now."""
    explanation, start = source.explanation, _model_value(point)
    if explanation is None:
        return replace(point, weather=source.weather)
    explanation = _in_unit(explanation, factor)
    if not math.isclose(start, own := factor * _model_value(source), rel_tol=_ROUNDING):
        words = "change that makes the members add up to their total"
        explanation = with_step(explanation, "reconciliation", "Reconciled", start - own, words)
    steps = [replace(step, change=step.change * factor) for step in explanation.adjustments or ()]
    rest = point.value - start - sum(step.change for step in steps)
    if abs(rest) > _ROUNDING * abs(point.value):
        steps.append(AdjustmentStep(None, "add", rest, "Other adjustments, of the member or of its total", "", rest))
    return replace(point, weather=source.weather, explanation=replace(explanation, adjustments=tuple(steps) or None))


def _energy(clock: Clock, points: tuple[Point, ...]) -> Point:
    """The intervals as one point, for its explanation."""
    hours, loads = clock.step / HOUR, [_model_value(point) for point in points]
    explanations = [point.explanation for point in points if point.explanation]
    labels = [f"{point.start:%H%M}" for point in points]
    explanation = summed(explanations, loads, labels, hours) if explanations else None
    return Point(points[0].start, points[-1].end, hours * sum(loads), {}, explanation=explanation)


def _model_value(point: Point) -> float:
    return point.value if point.model_value is None else point.model_value


def _in_unit(explanation: PointExplanation, factor: float) -> PointExplanation:
    if factor == 1:
        return explanation
    equations, amounts, slopes = explanation.equations, explanation.contributions, explanation.sensitivities
    return replace(
        explanation,
        equations=equations and (*equations, Equation("InUnitOfTotal", f"{factor!r}*{equations[-1].name}")),
        contributions=amounts and {name: factor * amount for name, amount in amounts.items()},
        sensitivities=slopes and {name: factor * slope for name, slope in slopes.items()},
    )
