"""The one point of ``peak`` or of ``energy``, from a day's sample paths."""

from dataclasses import replace

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.clock import HOUR
from forecasting.explanations.combining import with_step
from forecasting.explanations.point import PointExplanation
from forecasting.features.days import AVERAGE, PEAK
from forecasting.pipeline.day_paths import DayPaths
from forecasting.pipeline.products import with_steps
from forecasting.request import Request
from forecasting.results import PeakHour, Point
from forecasting.uncertainty.day_total import DayTotal

MEASURED = "measured_so_far"


def column_and_factor(request: Request) -> tuple[int, float]:
    """The product's column of a day's totals, and what turns that into its value."""
    return (PEAK, 1.0) if request.product == "peak" else (AVERAGE, (request.end - request.start) / HOUR)


def total_point(
    request: Request, day: DayPaths, explanation: PointExplanation | None, total: float | None = None
) -> Point:
    """The median of the day's peak, or the mean of its energy.

    ``explanation`` is of the top or the sum of the curve's unmeasured intervals. For a method that forecasts the peak
    or the average load directly, it is of that ``total``, which stands as the value until the day has a reading.
    """
    (column, factor), stages = column_and_factor(request), [day]
    for adjustment in request.adjustments:
        stages.append(stages[-1].adjusted([adjustment], certain=True))
    final = day.adjusted(request.adjustments)
    if total is not None and day.unmeasured.all():
        of_curves = np.array([each.load.max() if column == PEAK else each.load.mean() for each in stages])
        values, found = total + (of_curves - of_curves[0]), final.total(column, total - of_curves[0])
    else:
        values = np.array([each.expected(column) for each in stages])
        # A load that is set counts as certain in the value, and keeps its spread in the band.
        found = final.total(column, values[-1] - final.expected(column) if request.adjustments else 0.0)
        if explanation is not None:
            own = None if total is None else factor * total
            explanation = _carried_on(explanation, day, column, float(factor * values[0]), own)
    found = replace(found, least=min(found.least, values[-1]))
    quantiles = factor * found.quantiles(np.array(request.quantiles))
    point = Point(
        day.clock.local(request.start),
        day.clock.local(request.end),
        float(factor * values[-1]),
        dict(zip(request.quantiles, quantiles.tolist(), strict=True)),
        explanation=explanation,
        measured_so_far=_measured(day, column),
    )
    if column == AVERAGE:
        point = replace(point, average_load=float(values[-1]))
    else:
        point = _with_time(point, final, found)
        if request.threshold is not None:
            point = replace(point, exceedance_probability=found.above(request.threshold))
    ahead = day.times[day.unmeasured]
    touches = [bool(((each.start < ahead + day.clock.step) & (ahead < each.end)).any()) for each in request.adjustments]
    return with_steps(point, request.adjustments, factor * values, touches)


def _measured(day: DayPaths, column: int) -> float | None:
    if day.unmeasured.all():
        return None
    return day.highest_reading if column == PEAK else _energy(day, day.readings[~day.unmeasured])


def _energy(day: DayPaths, load: Floats) -> float:
    return float(load.sum() * day.clock.step / HOUR)


def _with_time(point: Point, day: DayPaths, peak: DayTotal) -> Point:
    """The time is that of the curve's highest interval within the most likely hour."""
    clock, curve = day.clock, day.curve
    hours = np.arange(len(day.times)) // clock.per_hour
    shares = np.bincount(hours[day.peak_places(peak)], minlength=hours[-1] + 1) / len(day.paths)
    place = np.where(hours == shares.argmax(), curve, -np.inf).argmax()
    starts = map(clock.local, day.times[:: clock.per_hour].tolist())
    return replace(
        point, peak_time=clock.local(day.times[place]), peak_hours=tuple(map(PeakHour, starts, shares.tolist()))
    )


def _carried_on(
    explanation: PointExplanation, day: DayPaths, column: int, value: float, own: float | None
) -> PointExplanation:
    """With the steps that lead on to ``value``. ``own`` is the method's own total, where that is what it explains."""
    measured, rest = _measured(day, column), day.load[day.unmeasured]
    if own is not None:
        if explanation.equations is None and explanation.contributions is None:
            meanings = {**explanation.meanings, "whole_day": "the method's forecast, made without today's readings"}
            explanation = replace(explanation, meanings=meanings, contributions={"whole_day": own})
        return with_step(explanation, "todays_readings", "Updated", value - own, "change from today's readings so far")
    if column == PEAK:
        if value == measured:
            meanings = {MEASURED: "highest load measured today, which the rest of the day is unlikely to pass"}
            return PointExplanation({MEASURED: value}, meanings, contributions={MEASURED: value})
        top = day.clock.local(day.times[day.unmeasured][rest.argmax()])
        words = f"step from the top of the curve, at {top:%H:%M}, to the median of the peak"
        return with_step(explanation, "median_of_peak", "Median", value - float(rest.max()), words)
    step = value - _energy(day, rest) - (measured or 0.0)
    words = "step from the sum of the curve to the mean of the energy"
    explanation = with_step(explanation, "mean_of_energy", "Mean", step, words)
    if measured is None:
        return explanation
    return with_step(explanation, MEASURED, "WholeDay", measured, "energy measured so far today")
