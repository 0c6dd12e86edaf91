"""A trained predictor of day curves, from which the pipeline serves every product but ``weekly``."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Generic, Self, TypeVar

from forecasting.core.arrays import Floats
from forecasting.core.score import Score
from forecasting.explanations.model import ModelExplanation
from forecasting.features.days import Days
from forecasting.pipeline.fitted import FittedPipeline
from forecasting.pipeline.predictors import CurvePredictor, StepPredictor
from forecasting.series import SeriesSettings

P = TypeVar("P", bound=CurvePredictor)
S = TypeVar("S", bound=StepPredictor | None)

CURVE_PRODUCTS = ("next-hour", "next-day", "peak", "energy", "curve")


@dataclass(frozen=True)
class CurveForecaster(Generic[P, S]):
    predictor: P
    stepper: S
    pipeline: FittedPipeline

    @classmethod
    def fit(
        cls,
        days: Days,
        predictor: P,
        held_out: Floats,
        stepper: S = None,  # type: ignore[assignment]
        held_out_steps: Floats | None = None,
    ) -> Self:
        """The held-out arrays are (days, slots) of out-of-sample forecasts, with NaN on other days."""
        return cls(predictor, stepper, FittedPipeline.fit(days, predictor, held_out, stepper, held_out_steps))

    @property
    def scores(self) -> Mapping[str, Score]:
        return self.pipeline.scores

    @property
    def curve_predictor(self) -> CurvePredictor:
        return self.predictor

    def for_product(self, product: str) -> Self:
        return self

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        whole = self.predictor.describe(settings)
        if self.stepper is None:
            return whole
        return replace(whole, parts=whole.parts + self.stepper.describe(settings).parts)
