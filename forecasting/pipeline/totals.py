"""Serves ``peak`` and ``energy`` from a predictor of a day's totals."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Generic, Self, TypeVar

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import HOUR
from forecasting.core.score import Score, score
from forecasting.explanations.model import ModelExplanation
from forecasting.explanations.point import PointExplanation
from forecasting.features.days import AVERAGE, PEAK, Days, Samples
from forecasting.features.similar_days import similar_day_profile
from forecasting.history import History
from forecasting.pipeline.fitted import FittedPipeline
from forecasting.pipeline.forecaster import Outcome
from forecasting.pipeline.predictors import TotalsPredictor
from forecasting.pipeline.products import total_point
from forecasting.pipeline.projection import project
from forecasting.request import Request
from forecasting.series import SeriesSettings

P = TypeVar("P", bound=TotalsPredictor)


@dataclass(frozen=True)
class TotalsForecaster(Generic[P]):
    predictor: P
    engine: FittedPipeline

    @classmethod
    def fit(cls, days: Days, predictor: P, held_out: Floats) -> Self:
        """``held_out`` is (days, 2) of out-of-sample totals, with NaN on other days."""
        rows, curves = np.flatnonzero(np.isfinite(held_out).all(axis=1)), np.full(days.load.shape, np.nan)
        curves[rows] = _stretched(days.samples(rows), held_out[rows])
        engine, rows = FittedPipeline.fit(days, _Shaped(predictor), curves), rows[-365:]
        scores = {
            "peak": score(held_out[rows, PEAK], days.totals[rows, PEAK]),
            "energy": score(24 * held_out[rows, AVERAGE], 24 * days.totals[rows, AVERAGE]),
        }
        return cls(predictor, replace(engine, scores=scores))

    @property
    def scores(self) -> Mapping[str, Score]:
        return self.engine.scores

    def forecast(self, history: History, request: Request) -> Outcome:
        projection = project(self.engine, history, request, _Shaped(self.predictor))
        sample, column = projection.roll.samples[projection.days[0]], PEAK if request.product == "peak" else AVERAGE
        factor = 1.0 if column == PEAK else (request.end - request.start) / HOUR
        explanation = self.predictor.explain_total(sample, column, factor) if request.explain else None
        total = float(self.predictor.totals(sample)[0, column])
        point = total_point(history.settings.clock, request, projection, explanation, total)
        return Outcome((point,), projection.weather_source, projection.warnings)

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        return self.predictor.describe(settings)


@dataclass(frozen=True)
class _Shaped:
    """Gives the totals a curve, which is what later days, adjustments and the time of the peak need."""

    predictor: TotalsPredictor

    @property
    def variables(self) -> tuple[str, ...]:
        return self.predictor.variables

    def curves(self, samples: Samples) -> Floats:
        return _stretched(samples, self.predictor.totals(samples))

    def explain(self, sample: Samples, slots: Ints) -> list[PointExplanation]:
        return [self.predictor.explain_total(sample, AVERAGE, 1.0)] * len(slots)

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        return self.predictor.describe(settings)


def _stretched(samples: Samples, totals: Floats) -> Floats:
    """The profile of like days, moved to the average and stretched towards the peak."""
    profile = similar_day_profile(samples)
    shape = profile - profile.mean(axis=1, keepdims=True)
    height = shape.max(axis=1)
    stretch = np.clip((totals[:, PEAK] - totals[:, AVERAGE]) / np.where(height > 0, height, 1), 0.3, 3)
    return totals[:, AVERAGE, None] + stretch[:, None] * shape
