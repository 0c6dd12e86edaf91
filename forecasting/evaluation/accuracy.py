"""How good the forecasts that were really issued have been."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from forecasting.evaluation import groups
from forecasting.evaluation.drift import Drift, drift
from forecasting.evaluation.measurements import Measurements
from forecasting.evaluation.metrics import Figures, figures
from forecasting.evaluation.points import Points, Row


@dataclass(frozen=True)
class ForecastToScore:
    """One issued forecast."""

    rows: Sequence[Row]
    validation_mae: float | None
    """Of the model that made it, or that should have."""
    fallback: bool = False
    late: bool = False
    """Whether it was made only once its first point was over."""


@dataclass(frozen=True)
class AdjustmentEffect:
    """Over the scored points that an adjustment touched."""

    count: int
    model_mae: float
    adjusted_mae: float
    helped: bool


@dataclass(frozen=True)
class ProductAccuracy:
    product: str
    unit: str
    issues: int
    """How many issued forecasts there were."""
    fallbacks: int
    late: int
    overall: Figures
    by_lead: Mapping[int, Figures]
    """By the lower of two ``groups.LEAD_EDGES``."""
    by_day: Mapping[str, Figures]
    adjustments: AdjustmentEffect | None
    drift: Drift | None

    def to_dict(self) -> dict[str, Any]:
        following = dict(zip(groups.LEAD_EDGES, groups.LEAD_EDGES[1:], strict=False))
        found = asdict(self)
        return {
            **found,
            "by_lead": [
                {"lead_hours_from": lead, "lead_hours_to": following[lead], **each}
                for lead, each in found["by_lead"].items()
            ],
            "by_day": [{"date": day, **each} for day, each in found["by_day"].items()],
        }


def product_accuracy(measurements: Measurements, product: str, forecasts: Sequence[ForecastToScore]) -> ProductAccuracy:
    """Every issued forecast counts, so a day that was forecast twice is scored twice, at two lead times."""
    history = measurements.history
    points = Points.of(product, (row for forecast in forecasts for row in forecast.rows), measurements)
    peaks = points if product == "peak" else None
    validation = np.repeat(
        np.array([each.validation_mae for each in forecasts], float), [len(each.rows) for each in forecasts]
    )
    return ProductAccuracy(
        product,
        history.settings.energy_unit if product == "energy" else history.settings.unit,
        len(forecasts),
        sum(forecast.fallback for forecast in forecasts),
        sum(forecast.late for forecast in forecasts),
        figures(points, peaks),
        groups.grouped(history, groups.lead, points, peaks),
        groups.grouped(history, groups.day, points, peaks),
        _adjustment_effect(points.scored),
        drift(history.settings.clock, product, points, validation),
    )


def _adjustment_effect(scored: Points) -> AdjustmentEffect | None:
    touched = scored.select(~np.isnan(scored.model_value))
    if not len(touched):
        return None
    before, after = (float(np.abs(values - touched.measured).mean()) for values in (touched.model_value, touched.value))
    return AdjustmentEffect(len(touched), before, after, after < before)
