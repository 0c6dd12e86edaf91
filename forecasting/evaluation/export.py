"""A backtest's points as CSV."""

import csv
import io
import math
from collections.abc import Iterator
from functools import cache
from typing import Any

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import Clock
from forecasting.evaluation.backtest import Backtest
from forecasting.evaluation.points import Points
from forecasting.request import QUANTILES

COLUMNS = (
    *("method", "product", "as_of", "start", "end", "value"),
    *(f"q{level}" for level in QUANTILES),
    *("measured", "last_week", "weather_source", "peak_time", "measured_peak_time"),
)


def points_csv(backtest: Backtest) -> str:
    """One row a point. ``measured`` is empty where the point was not scored."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(COLUMNS)
    for result in backtest.results:
        for product, points in ((backtest.plan.product, result.points), ("peak", result.peaks)):
            if points is not None:
                writer.writerows((result.method, product, *row) for row in _rows(points, backtest.settings.clock))
    return text.getvalue()


def _rows(points: Points, clock: Clock) -> Iterator[tuple[Any, ...]]:
    text = cache(clock.text)

    def times(column: Floats | Ints) -> list[str | None]:
        return [None if math.isnan(time) else text(time) for time in column.tolist()]

    def numbers(column: Floats) -> list[float | None]:
        return [None if math.isnan(value) else value for value in column.tolist()]

    return zip(
        *map(times, (points.as_of, points.start, points.end)),
        *map(numbers, (points.value, *points.quantiles.T, points.measured, points.last_week)),
        points.weather_source.tolist(),
        *map(times, (points.peak_time, points.measured_peak_time)),
        strict=True,
    )
