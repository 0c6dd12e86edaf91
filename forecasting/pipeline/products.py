"""Cuts a projection into the points of a product, with a dispatcher's adjustments."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from forecasting.adjustments import Adjustment, adjusted
from forecasting.core.arrays import Floats
from forecasting.core.clock import HOUR, Clock
from forecasting.explanations.point import AdjustmentStep, PointExplanation
from forecasting.features.days import AVERAGE, PEAK
from forecasting.pipeline.projection import Projection
from forecasting.request import Request
from forecasting.results import PeakHour, Point


def interval_points(
    clock: Clock, request: Request, projection: Projection, explanations: Sequence[PointExplanation] | None
) -> tuple[Point, ...]:
    times, stages = projection.times, _stages(clock, request, projection)
    quantiles = projection.band.quantiles(np.array(request.quantiles))
    quantiles = adjusted(quantiles, times, clock.step, request.adjustments, around=projection.load)
    edges = [clock.local(time) for time in [*times.tolist(), request.end]]
    points = []
    for index, (value, levels) in enumerate(zip(stages[-1].tolist(), quantiles.T.tolist(), strict=True)):
        point = Point(edges[index], edges[index + 1], value, dict(zip(request.quantiles, levels, strict=True)))
        if explanations is not None:
            point = replace(point, explanation=explanations[index])
        if request.adjustments:
            touches = [
                each.start < times[index] + clock.step and times[index] < each.end for each in request.adjustments
            ]
            point = _with_steps(point, request.adjustments, stages[:, index], touches)
        points.append(point)
    return tuple(points)


def total_point(
    clock: Clock,
    request: Request,
    projection: Projection,
    explanation: PointExplanation | None,
    total: float | None = None,
) -> Point:
    """The day's peak or energy. ``total`` is the model's own peak or average load, if that is not the curve's."""
    column, statistic = (PEAK, np.max) if request.product == "peak" else (AVERAGE, np.mean)
    factor = 1.0 if column == PEAK else (request.end - request.start) / HOUR
    stages = _stages(clock, request, projection)
    totals = statistic(stages, axis=1)
    offset = 0.0
    if total is not None:
        offset, totals = total - totals[0], total + (totals - totals[0])
    paths = adjusted(projection.band.paths(), projection.times, clock.step, request.adjustments, around=projection.load)
    distribution = projection.calibration.total(column, statistic(paths, axis=1) + offset)
    floor = min(projection.band.floor, totals[-1]) if paths.min() >= 0 else -np.inf
    quantiles = factor * np.maximum(distribution.quantiles(np.array(request.quantiles)), floor)
    point = Point(
        clock.local(request.start),
        clock.local(request.end),
        float(factor * totals[-1]),
        dict(zip(request.quantiles, quantiles.tolist(), strict=True)),
        explanation=explanation,
    )
    if column == AVERAGE:
        point = replace(point, average_load=float(totals[-1]))
    else:
        point = replace(
            point,
            peak_time=clock.local(projection.times[stages[-1].argmax()]),
            peak_hours=_peak_hours(clock, projection, paths),
            exceedance_probability=None if request.threshold is None else distribution.above(request.threshold),
        )
    return _with_steps(point, request.adjustments, factor * totals, [True] * len(request.adjustments))


def _stages(clock: Clock, request: Request, projection: Projection) -> Floats:
    """(adjustments + 1, intervals): the model's load, then the load after each adjustment."""
    stages = [projection.load]
    for adjustment in request.adjustments:
        stages.append(adjustment.applied(stages[-1], projection.times, clock.step))
    return np.array(stages)


def _with_steps(point: Point, adjustments: Sequence[Adjustment], values: Floats, touches: Sequence[bool]) -> Point:
    if not any(touches):
        return point
    steps = tuple(
        AdjustmentStep(each.id, each.operation, each.amount, each.reason, each.author, change)
        for each, change, touched in zip(adjustments, np.diff(values).tolist(), touches, strict=True)
        if touched
    )
    explanation = point.explanation and replace(point.explanation, adjustments=steps)
    return replace(point, model_value=float(values[0]), explanation=explanation)


def _peak_hours(clock: Clock, projection: Projection, paths: Floats) -> tuple[PeakHour, ...]:
    starts = projection.times[:: clock.per_hour]
    shares = np.bincount(paths.argmax(axis=1) // clock.per_hour, minlength=len(starts)) / len(paths)
    return tuple(
        PeakHour(clock.local(start), share) for start, share in zip(starts.tolist(), shares.tolist(), strict=True)
    )
