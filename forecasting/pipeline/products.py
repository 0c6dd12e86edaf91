"""Cuts a projection into a point for each interval, with a dispatcher's adjustments."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from forecasting.adjustments import Adjustment, adjusted
from forecasting.core.arrays import Floats
from forecasting.core.clock import Clock
from forecasting.explanations.point import AdjustmentStep, PointExplanation
from forecasting.pipeline.projection import Projection
from forecasting.request import Request
from forecasting.results import Point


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
            point = with_steps(point, request.adjustments, stages[:, index], touches)
        points.append(point)
    return tuple(points)


def _stages(clock: Clock, request: Request, projection: Projection) -> Floats:
    """(adjustments + 1, intervals): the model's load, then the load after each adjustment."""
    stages = [projection.load]
    for adjustment in request.adjustments:
        stages.append(adjustment.applied(stages[-1], projection.times, clock.step))
    return np.array(stages)


def with_steps(point: Point, adjustments: Sequence[Adjustment], values: Floats, touches: Sequence[bool]) -> Point:
    """``values`` holds the model's value, and then the value after each adjustment."""
    if not any(touches):
        return point
    steps = tuple(
        AdjustmentStep(each.id, each.operation, each.amount, each.reason, each.author, change)
        for each, change, touched in zip(adjustments, np.diff(values).tolist(), touches, strict=True)
        if touched
    )
    explanation = point.explanation and replace(point.explanation, adjustments=steps)
    return replace(point, model_value=float(values[0]), explanation=explanation)
