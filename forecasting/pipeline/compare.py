"""Compares each point with an earlier day, and puts the change down to its causes."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby

import numpy as np

from forecasting.adjustments import touching
from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import HOUR, day_date
from forecasting.errors import InvalidInput
from forecasting.explanations.comparison import ADJUSTMENTS, OTHER, Comparison, Reference
from forecasting.features.days import Days
from forecasting.formatting.summary import DayFacts, summary
from forecasting.pipeline.causes import counterfactuals
from forecasting.pipeline.fitted import FittedPipeline
from forecasting.pipeline.predictors import surrogate_of
from forecasting.pipeline.projection import Projection
from forecasting.pipeline.records import heat_knees
from forecasting.pipeline.reference_day import ReferenceDay
from forecasting.request import Request
from forecasting.results import Point
from forecasting.uncertainty.band import saturated

Forecasting = Callable[[Request], Sequence[Point]]
"""Answers another request from the same model and history."""


def with_comparisons(
    points: Sequence[Point], request: Request, fitted: FittedPipeline, projection: Projection, forecasting: Forecasting
) -> tuple[Point, ...]:
    clock = projection.prepared.grid.clock
    return tuple(
        compared
        for day, own in groupby(points, lambda point: clock.day_of(int(point.start.timestamp())))
        for compared in _of_day(list(own), day, request, fitted, projection, forecasting)
    )


def _of_day(
    points: list[Point],
    day: int,
    request: Request,
    fitted: FittedPipeline,
    projection: Projection,
    forecasting: Forecasting,
) -> list[Point]:
    assert request.compare is not None
    prepared, clock, product = projection.prepared, projection.prepared.grid.clock, request.product
    earlier_day = request.compare.reference_for(clock, day)
    knees = heat_knees(fitted, prepared, projection.prediction)
    known = ReferenceDay.of(projection, knees, earlier_day, request.compare.adjustments)
    if request.compare.day is not None and not (known.measured | known.forecast).any():
        raise InvalidInput(f"There is no valid load on {day_date(earlier_day)} to compare with. Pass another date.")
    days, predictor = prepared.days, surrogate_of(prepared.learnt.predictor)
    earlier, later = earlier_day - days.first_day, day - days.first_day
    runs = counterfactuals(predictor, days, earlier, later, projection.prediction.seen)
    knee = knees[[earlier, later]].min(axis=0)
    runs = replace(runs, curves={coalition: saturated(curve, knee) for coalition, curve in runs.curves.items()})
    compared = []
    for point in points:
        if product in ("peak", "energy"):
            slots = clock.locate(clock.intervals(day))[1]
            reference, adjusted_by = _total(known, request, forecasting)
            earlier_slots = known.slots
        else:
            slots = clock.locate(np.array([int(point.start.timestamp())]))[1]
            reference, adjusted_by = known.at(int(slots[0]))
            earlier_slots = clock.locate(np.array([int(reference.start.timestamp())]))[1]
        changes = runs.effects(partial(_measure, product, clock.step / HOUR, earlier_slots, slots))
        if point.model_value is not None or adjusted_by:
            changes[ADJUSTMENTS] = _adjusted_by(point) - adjusted_by
        changes[OTHER] = point.value - reference.value - sum(changes.values())
        facts = _facts(days, earlier, earlier_slots, product), _facts(days, later, slots, product)
        sentence = summary(days.settings, product, point.start, reference, changes, *facts)
        compared.append(replace(point, comparison=Comparison(reference, changes, sentence)))
    return compared


def _total(known: ReferenceDay, request: Request, forecasting: Forecasting) -> tuple[Reference, float]:
    """The day's peak or energy, and what adjustments added. Of a day that is not over, it is what a request gives."""
    assert request.compare is not None
    start, end = int(known.times[0]), int(known.times[-1]) + known.clock.step
    if end <= request.as_of:
        return known.peak() if request.product == "peak" else known.energy()
    adjustments = touching(request.compare.adjustments, start, end)
    plain = replace(request, compare=None, explain=False, with_weather=False, with_curve=False, month=None)
    (point,) = forecasting(replace(plain, start=start, end=end, adjustments=adjustments))
    source = "measured" if point.value == point.measured_so_far else "forecast"
    return Reference(point.peak_time or point.start, point.value, source), _adjusted_by(point)


def _adjusted_by(point: Point) -> float:
    return 0.0 if point.model_value is None else point.value - point.model_value


def _measure(product: str, hours: float, earlier: Ints, later: Ints, curve: Floats, is_later: bool) -> float:
    """The product's value from a day's curve. ``earlier`` and ``later`` are the slots that count on each day."""
    load = curve[later if is_later else earlier]
    return float(hours * load.sum() if product == "energy" else load.max())


def _facts(days: Days, row: int, slots: Ints, product: str) -> DayFacts:
    def typical(name: str) -> float:
        values = days.weather.get(name)[0, row, slots]
        return float(values.max() if product == "peak" and name == "temperature" else values.mean())

    calendar = days.calendar
    return DayFacts(
        bool(calendar.day_off[row]),
        str(calendar.holiday_name[row]),
        {name: typical(name) for name in days.variables},
        frozenset(name for name, cover in days.events.items() if cover[row].any()),
    )
