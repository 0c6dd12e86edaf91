"""A total against an earlier day: the sum, interval by interval, of its members' own comparisons."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from forecasting.adjustments import adjusted
from forecasting.core.arrays import Floats
from forecasting.core.clock import HOUR
from forecasting.explanations.comparison import ADJUSTMENTS, OTHER, Comparison, Reference
from forecasting.features.calendar import Calendar
from forecasting.formatting.summary import DayFacts, summary
from forecasting.request import Request
from forecasting.results import Point
from forecasting.series import SeriesSettings
from forecasting.totals.gathering import Share

_SOURCES = ("measured", "estimated", "forecast")
"""A total's reference has the last of these that any member's has."""


class Comparisons:
    def __init__(self, settings: SeriesSettings, request: Request) -> None:
        self._settings, self._request = settings, request
        count = (request.end - request.start) // settings.clock.step
        self._earlier = np.zeros(count)
        self._times, self._sources = np.zeros((2, count), np.int64)
        self._changes: dict[str, Floats] = defaultdict(lambda: np.zeros(count))

    def add(self, share: Share) -> None:
        found = [point.comparison for point in share.forecast.points if point.comparison]
        if not found:
            # A mean profile is the same on every day.
            self._earlier += share.curve.load
            return
        self._earlier += share.factor * np.array([each.reference.value for each in found])
        self._times = np.array([int(each.reference.start.timestamp()) for each in found])
        self._sources = np.maximum(self._sources, [_SOURCES.index(each.reference.source) for each in found])
        for index, each in enumerate(found):
            for cause, amount in each.changes.items():
                self._changes[cause][index] += share.factor * amount

    def compared(self, points: Sequence[Point], adjusted_by: Floats) -> tuple[Point, ...]:
        """``adjusted_by`` is what the total's own adjustments add to each interval."""
        request, step = self._request, self._settings.clock.step
        assert request.compare is not None
        ahead = self._sources == _SOURCES.index("forecast")
        earlier = np.where(
            ahead, adjusted(self._earlier, self._times, step, request.compare.adjustments), self._earlier
        )
        changes = {cause: amounts for cause, amounts in self._changes.items() if cause != OTHER}
        if (own := adjusted_by - (earlier - self._earlier)).any():
            changes[ADJUSTMENTS] = changes.get(ADJUSTMENTS, 0) + own

        def at(index: int) -> dict[str, float]:
            return {cause: float(amounts[index]) for cause, amounts in changes.items()}

        if request.product == "energy":
            amounts = {cause: float(each.sum() * step / HOUR) for cause, each in changes.items()}
            return (self._point(points[0], 0, earlier.sum() * step / HOUR, self._sources.max(), amounts),)
        if (time := points[0].peak_time) is not None:
            amounts = at((int(time.timestamp()) - request.start) // step)
            return (self._point(points[0], int(earlier.argmax()), earlier.max(), self._sources.max(), amounts),)
        return tuple(
            self._point(point, index, earlier[index], self._sources[index], at(index))
            for index, point in enumerate(points)
        )

    def _point(self, point: Point, index: int, value: float, source: int, changes: dict[str, float]) -> Point:
        settings, clock = self._settings, self._settings.clock
        reference = Reference(clock.local(self._times[index]), float(value), _SOURCES[source])
        changes[OTHER] = point.value - reference.value - sum(changes.values())
        days = np.array([clock.day_of(int(each.timestamp())) for each in (reference.start, point.start)])
        calendar = Calendar(settings, days)
        facts = [DayFacts(bool(calendar.day_off[row]), str(calendar.holiday_name[row]), {}, None) for row in (0, 1)]
        sentence = summary(settings, self._request.product, point.start, reference, changes, *facts)
        return replace(point, comparison=Comparison(reference, changes, sentence))
