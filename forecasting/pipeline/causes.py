"""Splits the change in load from one day to a later one among the calendar, the events and each weather variable.

A predictor leans on recent load, which carries the weather and the calendar of the days before. So that this counts
towards its real causes, the predictor runs on its own forecasts from some days before the earlier day. The run is
repeated with some causes taken from the one day and the rest from the other, and the differences give their shares.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.explanations.comparison import CALENDAR, EVENTS
from forecasting.features.days import Days
from forecasting.pipeline.predictors import CurvePredictor
from forecasting.pipeline.rolling import LoadRange
from forecasting.weather.grids import WeatherGrids

RUN_IN_DAYS = 3
"""The days before each of the two that go with it. On the validation years, 7 left more unexplained."""

Coalition = frozenset[str]
"""The causes that are as on the later day. The others are as on the earlier one."""


@dataclass(frozen=True)
class Counterfactuals:
    causes: tuple[str, ...]
    curves: dict[Coalition, Floats]
    """The day's load by slot, for each coalition along the order of ``causes`` and along its reverse."""

    def effects(self, measure: Callable[[Floats, bool], float]) -> dict[str, float]:
        """Each cause's effect on a measure of the curve, which is also told whether the day is the later one.

        It is the mean over the two orders, which equals the Shapley value where causes interact only in pairs.
        """
        values = {coalition: measure(curve, CALENDAR in coalition) for coalition, curve in self.curves.items()}
        effects = dict.fromkeys(self.causes, 0.0)
        for order in (self.causes, self.causes[::-1]):
            for cause, (without, with_it) in zip(order, pairwise(_growing(order)), strict=True):
                effects[cause] += (values[with_it] - values[without]) / 2
        return effects


def counterfactuals(
    predictor: CurvePredictor, days: Days, earlier: int, later: int, seen: LoadRange
) -> Counterfactuals:
    """``earlier`` and ``later`` are rows of ``days``, which has its load up to the run-in of the earlier one."""
    rows = np.r_[_with_run_in(earlier), _with_run_in(later)]
    has_events = any(cover[rows].any() for cover in days.events.values())
    causes = (CALENDAR, *([EVENTS] if has_events else []), *days.variables)
    # A batch of samples can differ in its weather, but shares its events.
    batches: dict[tuple[int, int], list[Coalition]] = defaultdict(list)

    def row_of(cause: str, coalition: Coalition) -> int:
        return later if cause in coalition else earlier

    for coalition in dict.fromkeys([*_growing(causes), *_growing(causes[::-1])]):
        row = row_of(CALENDAR, coalition)
        source = row_of(EVENTS, coalition) if has_events else row
        batches[(0, 0) if source == row else (source, row)].append(coalition)
    curves: dict[Coalition, Floats] = {}
    for (source, row), batch in batches.items():
        weather = {
            name: np.array([_moved(grid[0], row_of(name, each), row_of(CALENDAR, each)) for each in batch])
            for name, grid in days.weather.grids.items()
        }
        events = {name: _moved(cover, source, row) for name, cover in days.events.items()}
        mixed = replace(days, weather=WeatherGrids(weather), events=events)
        run = _run(predictor, mixed, len(batch), range(earlier - RUN_IN_DAYS, later + 1), seen)
        curves |= {each: run[row_of(CALENDAR, each)][index] for index, each in enumerate(batch)}
    return Counterfactuals(causes, curves)


def _growing(order: tuple[str, ...]) -> list[Coalition]:
    return [frozenset(order[:count]) for count in range(len(order) + 1)]


def _with_run_in(row: int) -> slice:
    return slice(row - RUN_IN_DAYS, row + 1)


def _moved(grid: Floats, source: int, row: int) -> Floats:
    """(days, slots), with the day ``source`` and its run-in in the place of ``row`` and its run-in."""
    if source == row:
        return grid
    moved = grid.copy()
    moved[_with_run_in(row)] = grid[_with_run_in(source)]
    return moved


def _run(predictor: CurvePredictor, days: Days, scenarios: int, rows: range, seen: LoadRange) -> dict[int, Floats]:
    """(scenarios, slots) for each row, forecast from the forecasts before it."""
    samples = replace(days.samples(np.full(scenarios, rows.start)), scenarios=np.arange(scenarios))
    curves = {}
    for row in rows:
        curves[row] = predictor.curves(samples)
        samples = samples.following(seen.plausible(curves[row]), unseen=0)
    return curves
