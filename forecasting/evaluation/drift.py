"""Whether recent forecasts have been much worse than their models were in validation."""

from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.clock import DAY, Clock, day_date
from forecasting.evaluation.points import Points
from forecasting.request import QUANTILES

DEGRADED_RATIO = 2.0
"""Validation is from midnight, with measured weather, over all seasons. Forecasts in service are issued
earlier and meet hard weeks, so a lower ratio would raise false alarms. Set by judgement."""

_WINDOWS = {"peak": (14, 5), "energy": (14, 5), "weekly": (28, 3)}
_WINDOW = (7, 3)
"""The days that count as recent, and on how many of them a scored point must start. Set by judgement."""

_MAE_PER_BAND = 0.2425
"""The mean absolute error of a normal distribution, over the width of its 90% band."""


@dataclass(frozen=True)
class Drift:
    degraded: bool
    start: str
    end: str
    days: int
    """On which a point was scored."""
    recent_mae: float
    expected_mae: float
    ratio: float
    detail: str


def drift(clock: Clock, product: str, points: Points, validation_mae: Floats) -> Drift | None:
    """``validation_mae`` is that of each point's model, or NaN. None if too little was scored to tell."""
    # Validation says nothing of longer leads.
    near = points.start - points.as_of < (7 if product == "weekly" else 2) * DAY
    usable = near & ~np.isnan(points.measured) & (validation_mae > 0)
    days, (window, fewest) = clock.locate(points.start)[0], _WINDOWS.get(product, _WINDOW)
    recent = usable & (days > days[usable].max(initial=days.min(initial=0)) - window)
    seen = np.unique(days[recent])
    if len(seen) < fewest:
        return None
    points = points.select(recent)
    error = float(np.abs(points.value - points.measured).mean())
    expected = float(_expected(points, validation_mae[recent]).mean())
    first, end, ratio = day_date(seen[0]), day_date(clock.first_day_from(int(points.end.max()))), error / expected
    detail = f"Since {first} the error of {product} was {ratio:.1f} times what validation led one to expect."
    if degraded := ratio > DEGRADED_RATIO:
        detail += " Check the readings, the weather feed and any adjustments; if the load has changed, train again."
    return Drift(degraded, first.isoformat(), end.isoformat(), len(seen), error, expected, ratio, detail)


def _expected(points: Points, validation_mae: Floats) -> Floats:
    """A forecast on estimated weather said itself, through its band, how much more error to expect."""
    band = points.quantiles[:, QUANTILES.index(0.95)] - points.quantiles[:, QUANTILES.index(0.05)]
    return np.where(points.weather_source == "estimated", np.fmax(validation_mae, _MAE_PER_BAND * band), validation_mae)
