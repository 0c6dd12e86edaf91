"""Scores the archive of issued forecasts against the readings that have since arrived."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import Connection

from forecasting import PRODUCTS
from forecasting.core.clock import DAY, EARLIEST, Clock, Moment
from forecasting.errors import TooLarge
from forecasting.evaluation.accuracy import ForecastToScore, ProductAccuracy, product_accuracy
from forecasting.evaluation.measurements import Measurements
from forecasting.evaluation.points import Row
from service.operations.context import Context
from service.operations.periods import period
from service.operations.series.histories import load_history
from service.storage.forecasts import issued
from service.storage.forecasts.issued import IssuedForecast
from service.storage.models import models
from service.storage.series import series as stored
from service.storage.series.series import Series

DEFAULT_DAYS = 30
MAX_DAYS = 400
MAX_POINTS = 250_000
_MARGIN = 35 * DAY
"""Cleaning judges a reading by the weeks around it, and skill needs last week's load."""


@dataclass(frozen=True)
class AccuracyReport:
    series: Series
    start: int
    end: int
    unscored: Mapping[str, int]
    products: tuple[ProductAccuracy, ...]
    """Those of which something was issued."""

    @property
    def degraded(self) -> bool:
        return any(each.drift.degraded for each in self.products if each.drift)


def report(
    context: Context, series_id: str, start: Moment | None = None, end: Moment | None = None, product: str | None = None
) -> AccuracyReport:
    """Of the points that start in the period; by default, the last ``DEFAULT_DAYS`` days."""
    with context.database.read() as connection:
        series = stored.get(connection, series_id)
        low, high = _period(series.clock, start, end, context.now())
        by_product = _forecasts_to_score(connection, series, low, high, product)
        history = load_history(connection, series, low - _MARGIN, high + _MARGIN, issued_by=EARLIEST)
    measurements = Measurements.valid(history)
    products = tuple(product_accuracy(measurements, name, by_product[name]) for name in PRODUCTS if name in by_product)
    past = min(high, series.clock.floor(context.now()))
    return AccuracyReport(series, low, high, measurements.unscored(low, past), products)


def _period(clock: Clock, start: Moment | None, end: Moment | None, now: int) -> tuple[int, int]:
    low, high = period(clock, start, clock.local(now) if end is None else end)
    if start is None:
        low = clock.day_start(clock.day_of(high) - DEFAULT_DAYS)
    if clock.day_of(high) - clock.day_of(low) > MAX_DAYS:
        raise TooLarge(f"The period may span {MAX_DAYS} days at most. Pass a start and an end that are closer.")
    return low, high


def _forecasts_to_score(
    connection: Connection, series: Series, start: int, end: int, product: str | None
) -> dict[str, list[ForecastToScore]]:
    found: dict[str, list[ForecastToScore]] = {}
    validation: dict[tuple[str | None, str], float | None] = {}
    count = 0
    for forecast in issued.between(connection, series.key, start, end, product):
        rows = [row for point in forecast.document["points"] if start <= (row := _row(forecast, point)).start < end]
        # Today's peak or energy is in part measured, and would flatter the figures.
        rows = [row for row in rows if row.start >= row.as_of]
        if (count := count + len(rows)) > MAX_POINTS:
            raise TooLarge(f"Over {MAX_POINTS:,} points were issued for that period. Shorten it, or name a product.")
        if not rows:
            continue
        if (key := (forecast.model_id, forecast.product)) not in validation:
            validation[key] = _validation_mae(connection, series, *key)
        late = forecast.issued_at >= _seconds(forecast.document["points"][0]["end"])
        to_score = ForecastToScore(rows, validation[key], bool(forecast.document.get("fallback")), late)
        found.setdefault(forecast.product, []).append(to_score)
    return found


def _validation_mae(connection: Connection, series: Series, model_id: str | None, product: str) -> float | None:
    """A similar-day forecast, or one whose model was deleted, is held to the active model's."""
    record = models.named(connection, series.key, model_id) if model_id else None
    record = record or models.active(connection, series.key, product)
    scores = record.scores if record else {}
    return scores.get(product, scores.get("next-day", {}) if product == "curve" else {}).get("mae")


def _row(forecast: IssuedForecast, point: Mapping[str, Any]) -> Row:
    return Row(
        forecast.as_of,
        _seconds(point["start"]),
        _seconds(point["end"]),
        point["value"],
        {float(level): value for level, value in point["quantiles"].items()},
        forecast.document["weather_source"],
        _seconds(point["peak_time"]) if point.get("peak_time") else None,
        point.get("model_value"),
    )


def _seconds(text: str) -> int:
    return int(datetime.fromisoformat(text).timestamp())
