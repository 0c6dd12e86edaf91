"""Serves every product but ``weekly`` from a predictor of day curves."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Generic, Self, TypeVar

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import HOUR
from forecasting.core.score import Score
from forecasting.explanations.combining import corrected, floored, summed
from forecasting.explanations.model import ModelExplanation
from forecasting.explanations.point import PointExplanation
from forecasting.features.days import Days
from forecasting.features.freshness import MODEL_DAYS
from forecasting.history import History
from forecasting.pipeline.fitted import FittedPipeline
from forecasting.pipeline.forecaster import Outcome
from forecasting.pipeline.predictors import CurvePredictor, StepPredictor
from forecasting.pipeline.products import interval_points, total_point
from forecasting.pipeline.projection import Projection, project
from forecasting.request import Request
from forecasting.series import SeriesSettings

P = TypeVar("P", bound=CurvePredictor)
S = TypeVar("S", bound=StepPredictor | None)

CURVE_PRODUCTS = ("next-hour", "next-day", "peak", "energy", "curve")


@dataclass(frozen=True)
class CurveForecaster(Generic[P, S]):
    predictor: P
    stepper: S
    engine: FittedPipeline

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
        return self.engine.scores

    def forecast(self, history: History, request: Request, stale_days: int = MODEL_DAYS) -> Outcome:
        projection = project(self.engine, history, request, self.predictor, self.stepper, stale_days)
        clock, explanations = history.settings.clock, None
        if request.explain:
            everything = np.arange(len(projection.times))
            chosen = everything[[projection.load.argmax()]] if request.product == "peak" else everything
            explanations = self._explain(projection, chosen, history.settings.unit)
        if explanations and request.product == "energy":
            labels = [clock.slot_text(slot).replace(":", "") for slot in projection.band.slots.tolist()]
            explanations = [summed(explanations, projection.load.tolist(), labels, clock.step / HOUR)]
        if request.product in ("peak", "energy"):
            points = (total_point(clock, request, projection, explanations[0] if explanations else None),)
            return Outcome(points, projection.weather_source, projection.warnings)
        return Outcome(
            interval_points(clock, request, projection, explanations), projection.weather_source, projection.warnings
        )

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        whole = self.predictor.describe(settings)
        if self.stepper is None:
            return whole
        return replace(whole, parts=whole.parts + self.stepper.describe(settings).parts)

    def _explain(self, projection: Projection, chosen: Ints, unit: str) -> list[PointExplanation]:
        roll, found = projection.roll, []
        days, slots = projection.days[chosen], projection.band.slots[chosen]
        for day in np.unique(days).tolist():
            sample, load, own = roll.samples[day], roll.load[:, day], slots[days == day]
            if projection.stepped and self.stepper is not None:
                found += [self.stepper.explain_step(sample, load, slot) for slot in own.tolist()]
            elif day == 0 and projection.elapsed:
                amounts = (load - roll.uncorrected)[0, own].tolist()
                plain = projection.predictor.explain(sample, own)
                found += [corrected(each, amount, unit) for each, amount in zip(plain, amounts, strict=True)]
            else:
                found += projection.predictor.explain(sample, own)
        lifts = (projection.load[chosen] - roll.load[0, days, slots]).tolist()
        return [floored(each, lift) if lift else each for each, lift in zip(found, lifts, strict=True)]
