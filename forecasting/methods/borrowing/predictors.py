"""The predictors of a model that borrows: a lender's, its own, and their weighted mean."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.explanations.model import ModelExplanation
from forecasting.explanations.point import PointExplanation
from forecasting.features.backfill import Backfilled
from forecasting.features.calendar import Calendar
from forecasting.features.days import Samples
from forecasting.methods.borrowing.load_map import LoadMap
from forecasting.pipeline.fitted import FittedPipeline
from forecasting.pipeline.predictors import CurvePredictor, LearningPredictor, surrogate_of
from forecasting.series import SeriesSettings

_LOAD_INPUTS = ("load_yesterday", "load_last_week", "last_load")


def _updated(predictor: CurvePredictor, samples: Samples, load: Floats) -> tuple[CurvePredictor, Floats]:
    if isinstance(predictor, LearningPredictor):
        return predictor.updated(samples, load)
    return predictor, predictor.curves(samples)


@dataclass(frozen=True)
class Lent(LearningPredictor):
    """Shows a lender's predictor the borrower's load at the lender's size, and brings its forecast back."""

    predictor: CurvePredictor
    load_map: LoadMap
    pipeline: FittedPipeline
    """The lender's."""

    @property
    def variables(self) -> tuple[str, ...]:
        return self.predictor.variables

    @property
    def surrogate(self) -> CurvePredictor:
        return replace(self, predictor=surrogate_of(self.predictor))

    def curves(self, samples: Samples) -> Floats:
        return self.load_map.back(self.predictor.curves(self._shown(samples)))

    def updated(self, samples: Samples, load: Floats) -> tuple[CurvePredictor, Floats]:
        predictor, forecasts = _updated(self.predictor, self._shown(samples), self.load_map.forward(load))
        return replace(self, predictor=predictor), self.load_map.back(forecasts)

    def explain(self, sample: Samples, slots: Ints) -> list[PointExplanation]:
        return [self._in_own_size(each) for each in self.predictor.explain(self._shown(sample), slots)]

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        return self.predictor.describe(settings)

    def _shown(self, samples: Samples) -> Samples:
        filled, scale = Backfilled.of(samples), self.pipeline.scale
        past = self.load_map.forward(filled.past)
        if (changes := filled.type_changes).any():
            past = scale.back(scale.forward(past) + changes[..., None] * self._day_off_effect(samples.settings))
        return replace(filled, past=past)

    def _day_off_effect(self, settings: SeriesSettings) -> Floats:
        """By slot: the lender's days off less its working days, on its scale, over the last weeks of its training."""
        scaled = self.pipeline.scale.forward(self.pipeline.tail)
        whole = np.flatnonzero(~np.isnan(scaled).any(axis=1))
        off = Calendar(settings, self.pipeline.tail_day + whole).day_off
        if off.all() or not off.any():
            return np.zeros(scaled.shape[1])
        return scaled[whole[off]].mean(axis=0) - scaled[whole[~off]].mean(axis=0)

    def _in_own_size(self, explanation: PointExplanation) -> PointExplanation:
        offset, factor = self.load_map.offset, self.load_map.factor
        contributions = {name: amount / factor for name, amount in (explanation.contributions or {}).items()}
        contributions["baseline"] -= offset / factor
        inputs = {
            name: (float(value) - offset) / factor if name in _LOAD_INPUTS and value is not None else value
            for name, value in explanation.inputs.items()
        }
        return replace(explanation, inputs=inputs, contributions=contributions)


@dataclass(frozen=True)
class Own(LearningPredictor):
    """The series' own predictor. For the days of its training it gives the forecasts that held them out."""

    predictor: CurvePredictor
    held_out: Floats
    first_day: int
    """Of ``held_out``."""

    @property
    def variables(self) -> tuple[str, ...]:
        return self.predictor.variables

    @property
    def surrogate(self) -> CurvePredictor:
        return surrogate_of(self.predictor)

    def curves(self, samples: Samples) -> Floats:
        return self.predictor.curves(samples)

    def updated(self, samples: Samples, load: Floats) -> tuple[CurvePredictor, Floats]:
        forecasts, predictor = self.held_out_on(samples.calendar.days), self.predictor
        if (new := np.isnan(forecasts[:, 0])).any():
            predictor, forecasts[new] = _updated(predictor, samples.select(new), load[new])
        return predictor, forecasts

    def held_out_on(self, days: Ints) -> Floats:
        """(days, slots), with NaN where there is none."""
        rows = days - self.first_day
        inside = (rows >= 0) & (rows < len(self.held_out))
        return np.where(inside[:, None], self.held_out.take(rows, axis=0, mode="clip"), np.nan)

    def explain(self, sample: Samples, slots: Ints) -> list[PointExplanation]:
        return self.predictor.explain(sample, slots)

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        return self.predictor.describe(settings)


@dataclass(frozen=True)
class WeightedMean(LearningPredictor):
    members: tuple[CurvePredictor, ...]
    """The heaviest lender is the first."""
    weights: tuple[float, ...]

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for member in self.members for name in member.variables))

    @property
    def surrogate(self) -> CurvePredictor:
        return replace(self, members=tuple(map(surrogate_of, self.members)))

    def curves(self, samples: Samples) -> Floats:
        return np.tensordot(self.weights, [member.curves(samples) for member in self.members], 1)

    def updated(self, samples: Samples, load: Floats) -> tuple[CurvePredictor, Floats]:
        members, forecasts = zip(*(_updated(member, samples, load) for member in self.members), strict=True)
        return replace(self, members=members), np.tensordot(self.weights, forecasts, 1)

    def explain(self, sample: Samples, slots: Ints) -> list[PointExplanation]:
        return [
            PointExplanation(
                {name: value for each in point for name, value in each.inputs.items()},
                {name: words for each in point for name, words in each.meanings.items()},
                contributions=self._mean(each.contributions or {} for each in point),
                weights=self._mean(each.weights or {"regression": 1.0} for each in point),
            )
            for point in zip(*(member.explain(sample, slots) for member in self.members), strict=True)
        ]

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        return self.members[0].describe(settings)

    def _mean(self, by_member: Iterable[Mapping[str, float]]) -> dict[str, float]:
        mean: dict[str, float] = defaultdict(float)
        for weight, amounts in zip(self.weights, by_member, strict=True):
            for name, amount in amounts.items():
                mean[name] += weight * amount
        return dict(mean)
