"""Cuts a total's curve into the points of a product, and says what each member contributes to each of them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from forecasting.adjustments import Adjustment
from forecasting.core.arrays import Floats
from forecasting.core.clock import HOUR, Clock
from forecasting.core.sampled_curve import SampledCurve
from forecasting.explanations.point import AdjustmentStep, PointExplanation
from forecasting.pipeline.day_paths import DayPaths
from forecasting.pipeline.day_products import total_point
from forecasting.pipeline.products import with_steps
from forecasting.request import Request
from forecasting.results import Point
from forecasting.totals.model import member_meaning
from forecasting.totals.summing import Summed, pro_rata
from forecasting.uncertainty.day_total import UNCALIBRATED

_PAIRINGS = 3
"""Each day's errors, and their opposite, meet this many weather scenarios."""


@dataclass(frozen=True)
class Breakdown:
    """The total's points, and (members, points) that add up to their values, with and without adjustments."""

    points: tuple[Point, ...]
    values: Floats
    model_values: Floats


def by_interval(clock: Clock, request: Request, summed: Summed, final: SampledCurve) -> Breakdown:
    """``final`` is the summed curve after the total's own adjustments."""
    stages, times = [summed.curve.load], final.times
    for adjustment in request.adjustments:
        stages.append(adjustment.applied(stages[-1], times, clock.step))
    edges = [clock.local(time) for time in [*times.tolist(), request.end]]
    quantiles, points = quantiles_around(final.load, final, request.quantiles), []
    for index, values in enumerate(np.array(stages).T):
        point = Point(edges[index], edges[index + 1], float(values[-1]), quantiles[index])
        if request.explain:
            point = replace(point, explanation=contributions(summed.ids, summed.model_loads[:, index]))
        touches = _touching(request.adjustments, times[index], times[index] + clock.step)
        point = with_steps(point, request.adjustments, values, touches)
        points.append(with_members_step(point, float(summed.curve.model_load[index]), float(values[0])))
    return Breakdown(tuple(points), pro_rata(summed.loads, final.load), summed.model_loads)


def by_day(clock: Clock, request: Request, summed: Summed) -> Breakdown:
    """A member's share of the peak is its load at the peak's time, scaled so that the shares add up to the peak."""
    curve, day = summed.curve, day_paths(clock, summed.curve, summed.curve.load)
    point = total_point(request, day, None)
    plain = replace(request, adjustments=())
    own = total_point(plain, day, None) if request.adjustments else point
    model = own if (curve.load == curve.model_load).all() else total_point(plain, day_paths(clock, curve), None)

    def shares(loads: Floats, of: Point) -> Floats:
        if of.peak_time is None:
            return pro_rata(loads.sum(axis=1) * clock.step / HOUR, of.value)
        return pro_rata(loads[:, (int(of.peak_time.timestamp()) - request.start) // clock.step], of.value)

    model_values = shares(summed.model_loads, replace(point, value=model.value))
    if request.explain:
        explanation, steps = contributions(summed.ids, model_values), total_point(request, day, PointExplanation({}))
        point = replace(point, explanation=replace(explanation, adjustments=_steps_of(steps) or None))
    point = with_members_step(point, model.value, own.value)
    return Breakdown((point,), shares(summed.loads, point)[:, None], model_values[:, None])


def day_paths(clock: Clock, curve: SampledCurve, load: Floats | None = None) -> DayPaths:
    """Around ``load``, by default the models' own. Each past error also counts with the opposite sign."""
    load = curve.model_load if load is None else load
    errors = np.tile(np.concatenate([curve.paths, -curve.paths]), (_PAIRINGS if len(curve.weather) > 1 else 1, 1))
    paths = load + errors + curve.weather[np.arange(len(errors)) % len(curve.weather)]
    floor = curve.floor if load.min() >= curve.floor else -np.inf
    calibration = np.array([UNCALIBRATED, UNCALIBRATED])
    return DayPaths(clock, curve.times, load, np.maximum(paths, floor), curve.readings, calibration, floor)


def quantiles_around(load: Floats, curve: SampledCurve, levels: Sequence[float]) -> list[dict[float, float]]:
    offsets = curve.offsets[[curve.levels.index(level) for level in levels]]
    quantiles = np.maximum(load + offsets, np.where(load >= curve.floor, curve.floor, -np.inf))
    return [dict(zip(levels, each, strict=True)) for each in quantiles.T.tolist()]


def contributions(ids: Sequence[str], values: Floats) -> PointExplanation:
    amounts = dict(zip(ids, values.tolist(), strict=True))
    return PointExplanation(amounts, {name: member_meaning(name) for name in ids}, contributions=amounts)


def with_members_step(point: Point, model_value: float, with_members: float) -> Point:
    """Puts what the members' adjustments change before the total's own."""
    if model_value == with_members:
        return point
    change = with_members - model_value
    step = AdjustmentStep(None, "add", change, "The adjustments of members", "", change)
    explanation = point.explanation and replace(point.explanation, adjustments=(step, *_steps_of(point)))
    return replace(point, model_value=model_value, explanation=explanation)


def _steps_of(point: Point) -> tuple[AdjustmentStep, ...]:
    return (point.explanation and point.explanation.adjustments) or ()


def _touching(adjustments: Sequence[Adjustment], start: int, end: int) -> list[bool]:
    return [each.start < end and start < each.end for each in adjustments]
