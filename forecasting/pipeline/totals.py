"""A trained predictor of a day's totals, from which the pipeline serves ``peak`` and ``energy``."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Generic, Self, TypeVar

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.score import Score, score
from forecasting.explanations.model import ModelExplanation
from forecasting.explanations.point import PointExplanation
from forecasting.features.days import AVERAGE, PEAK, Days, Samples
from forecasting.features.similar_days import similar_day_profile
from forecasting.pipeline.fitted import FittedPipeline
from forecasting.pipeline.predictors import CurvePredictor, TotalsPredictor
from forecasting.series import SeriesSettings

P = TypeVar("P", bound=TotalsPredictor)


@dataclass(frozen=True)
class TotalsForecaster(Generic[P]):
    predictor: P
    pipeline: FittedPipeline

    @classmethod
    def fit(cls, days: Days, predictor: P, held_out: Floats) -> Self:
        """``held_out`` is (days, 2) of out-of-sample totals, with NaN on other days."""
        rows, curves = np.flatnonzero(np.isfinite(held_out).all(axis=1)), np.full(days.load.shape, np.nan)
        curves[rows] = _stretched(days.samples(rows), held_out[rows])
        pipeline, rows = FittedPipeline.fit(days, _Shaped(predictor), curves), rows[-365:]
        scores = {
            "peak": score(held_out[rows, PEAK], days.totals[rows, PEAK]),
            "energy": score(24 * held_out[rows, AVERAGE], 24 * days.totals[rows, AVERAGE]),
        }
        return cls(predictor, replace(pipeline, scores=scores))

    @property
    def scores(self) -> Mapping[str, Score]:
        return self.pipeline.scores

    @property
    def curve_predictor(self) -> CurvePredictor:
        return _Shaped(self.predictor)

    @property
    def stepper(self) -> None:
        return None

    def for_product(self, product: str) -> Self:
        return self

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
    """The profile of similar days, moved to the average and stretched towards the peak."""
    profile = similar_day_profile(samples)
    shape = profile - profile.mean(axis=1, keepdims=True)
    height = shape.max(axis=1)
    stretch = np.clip((totals[:, PEAK] - totals[:, AVERAGE]) / np.where(height > 0, height, 1), 0.3, 3)
    return totals[:, AVERAGE, None] + stretch[:, None] * shape
