"""A predictor, wrapped so that it follows a load that has changed since its training."""

from dataclasses import dataclass, replace

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.grid import LOOKBACK
from forecasting.core.scale import LoadScale
from forecasting.explanations.combining import with_step
from forecasting.explanations.model import ModelExplanation
from forecasting.explanations.point import PointExplanation
from forecasting.features.days import Samples
from forecasting.features.shift import Shift, applied, undone
from forecasting.learners.stacking import Stack
from forecasting.pipeline.predictors import CurvePredictor, surrogate_of
from forecasting.series import SeriesSettings


@dataclass(frozen=True)
class Shifted:
    """Shows the predictor the load at the level that it was trained on, and moves its forecast to the new level."""

    predictor: CurvePredictor
    shifts: tuple[Shift, ...]

    @property
    def variables(self) -> tuple[str, ...]:
        return self.predictor.variables

    @property
    def surrogate(self) -> CurvePredictor:
        return Shifted(surrogate_of(self.predictor), self.shifts)

    def curves(self, samples: Samples) -> Floats:
        return applied(self.shifts, self.predictor.curves(self._at_old_level(samples)), samples.sun())

    def explain(self, sample: Samples, slots: Ints) -> list[PointExplanation]:
        old = self._at_old_level(sample)
        amounts = (self.curves(sample) - self.predictor.curves(old))[0, slots].tolist()
        words = (
            f"effect of the load's lasting shift; the other entries are at its earlier level ({sample.settings.unit})"
        )
        return [
            with_step(each, "level_shift", "Shifted", amount, words)
            for each, amount in zip(self.predictor.explain(old, slots), amounts, strict=True)
        ]

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        return self.predictor.describe(settings)

    def _at_old_level(self, samples: Samples) -> Samples:
        sun = np.stack([samples.sun(back) for back in range(LOOKBACK, 0, -1)], axis=1)
        return replace(samples, past=undone(self.shifts, samples.past, sun))


@dataclass(frozen=True)
class Stacked:
    """Adds the online stack's correction. Its samples must all be of one day, after the stack's."""

    predictor: CurvePredictor
    stack: Stack
    scale: LoadScale

    @property
    def variables(self) -> tuple[str, ...]:
        return self.predictor.variables

    @property
    def surrogate(self) -> CurvePredictor:
        return surrogate_of(self.predictor)

    def curves(self, samples: Samples) -> Floats:
        return self._stacked(samples, self.predictor.curves(samples))

    def explain(self, sample: Samples, slots: Ints) -> list[PointExplanation]:
        plain = self.predictor.curves(sample)
        amounts = (self._stacked(sample, plain) - plain)[0, slots].tolist()
        words = f"move towards recent similar days, as far as they have lately forecast better ({sample.settings.unit})"
        return [
            with_step(each, "recent_days", "Stacked", amount, words)
            for each, amount in zip(self.predictor.explain(sample, slots), amounts, strict=True)
        ]

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        return self.predictor.describe(settings)

    def _stacked(self, samples: Samples, load: Floats) -> Floats:
        calendar, forecasts = samples.calendar, self.scale.forward(load)
        between = min(int(calendar.days[0] - self.stack.days[-1]) - 1, LOOKBACK)
        later, later_off = (
            self.scale.forward(samples.past[:, LOOKBACK - between :]),
            calendar.around.day_off[between:0:-1, 0],
        )
        return self.scale.back(
            forecasts + self.stack.correction(calendar.days, calendar.day_off, forecasts, later, later_off)
        )
