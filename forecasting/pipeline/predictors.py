"""What a method must supply. Each predictor is a frozen dataclass of plain data, which is how it is saved."""

from abc import ABC, abstractmethod
from typing import Protocol

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.explanations.model import ModelExplanation
from forecasting.explanations.point import PointExplanation
from forecasting.features.days import Samples
from forecasting.series import SeriesSettings


class CurvePredictor(Protocol):
    """Forecasts a whole day from its midnight."""

    @property
    def variables(self) -> tuple[str, ...]:
        """The weather variables that it reads."""

    def curves(self, samples: Samples) -> Floats:
        """(samples, slots) of load."""

    def explain(self, sample: Samples, slots: Ints) -> list[PointExplanation]:
        """For each of these slots of a single sample."""

    def describe(self, settings: SeriesSettings) -> ModelExplanation: ...


class LearningPredictor(ABC):
    """A curve predictor that goes on learning from the days after its training."""

    @abstractmethod
    def updated(self, samples: Samples, load: Floats) -> tuple[CurvePredictor, Floats]:
        """Itself after learning from these days, and what it would have forecast for each from those before."""

    @property
    @abstractmethod
    def surrogate(self) -> CurvePredictor:
        """A quicker predictor that responds to weather and to earlier load as this one does."""


def surrogate_of(predictor: CurvePredictor) -> CurvePredictor:
    """A quicker predictor that responds to weather and to earlier load as this one does, if it has one."""
    return getattr(predictor, "surrogate", predictor)


class StepPredictor(Protocol):
    """Forecasts one interval from the load up to its start, for a method that has its own next-hour models."""

    @property
    def variables(self) -> tuple[str, ...]: ...

    def step(self, samples: Samples, today: Floats, slot: int) -> Floats:
        """The load at ``slot`` for each sample. Of ``today`` (samples, slots) it reads only the slots before."""

    def explain_step(self, sample: Samples, today: Floats, slot: int) -> PointExplanation: ...

    def describe(self, settings: SeriesSettings) -> ModelExplanation: ...


class TotalsPredictor(Protocol):
    """Forecasts a day's average and peak load from its midnight."""

    @property
    def variables(self) -> tuple[str, ...]: ...

    def totals(self, samples: Samples) -> Floats:
        """(samples, 2), in the columns AVERAGE and PEAK."""

    def explain_total(self, sample: Samples, column: int, factor: float) -> PointExplanation:
        """Explains ``factor`` times that total of a single sample. For energy, the factor is the day's hours."""

    def describe(self, settings: SeriesSettings) -> ModelExplanation: ...


def validation_folds(rows: Ints) -> list[tuple[Ints, Ints]]:
    """(training rows, held-out rows) that yield out-of-sample errors for a run of days ending with the last.

    A long history holds out its last year, as in real use. A shorter one cannot spare every season at once,
    so each of four blocks is held out in turn.
    """
    if len(rows) >= 3 * 365:
        return [(rows[:-365], rows[-365:])]
    return [(np.setdiff1d(rows, block), block) for block in np.array_split(rows, 4)]
