"""What a method must supply. Each predictor is a frozen dataclass of plain data, which is how it is saved."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Protocol

import numpy as np

from forecasting.arrays import Floats, Ints
from forecasting.days import Cases
from forecasting.explanations.model import ModelExplanation
from forecasting.explanations.point import PointExplanation
from forecasting.series import SeriesSettings

AVERAGE, PEAK = 0, 1
"""The columns of a day's totals."""

Progress = Callable[[float], None]
"""Takes the share of the work done, from 0 to 1. It may raise, to cancel the work."""


class CurvePredictor(Protocol):
    """Forecasts a whole day from its midnight."""

    @property
    def variables(self) -> tuple[str, ...]:
        """The weather variables that it reads."""

    def curves(self, cases: Cases) -> Floats:
        """(cases, slots) of load."""

    def explain(self, case: Cases, slots: Ints) -> list[PointExplanation]:
        """For each of these slots of a single case."""

    def describe(self, settings: SeriesSettings) -> ModelExplanation: ...


class LearningPredictor(ABC):
    """A curve predictor that goes on learning from the days after its training."""

    @abstractmethod
    def caught_up(self, cases: Cases, load: Floats) -> tuple[CurvePredictor, Floats]:
        """Itself after learning from all but the last of these days, and its forecast for each from those before."""

    @property
    @abstractmethod
    def sketch(self) -> CurvePredictor:
        """A quicker predictor that responds to weather and to earlier load as this one does."""


def sketch_of(predictor: CurvePredictor) -> CurvePredictor:
    return predictor.sketch if isinstance(predictor, LearningPredictor) else predictor


class StepPredictor(Protocol):
    """Forecasts one interval from the load up to its start, for a method that has its own next-hour models."""

    @property
    def variables(self) -> tuple[str, ...]: ...

    def step(self, cases: Cases, today: Floats, slot: int) -> Floats:
        """The load at ``slot`` for each case. Of ``today`` (cases, slots) it reads only the slots before."""

    def explain_step(self, case: Cases, today: Floats, slot: int) -> PointExplanation: ...

    def describe(self, settings: SeriesSettings) -> ModelExplanation: ...


class TotalsPredictor(Protocol):
    """Forecasts a day's average and peak load from its midnight."""

    @property
    def variables(self) -> tuple[str, ...]: ...

    def totals(self, cases: Cases) -> Floats:
        """(cases, 2), in the columns AVERAGE and PEAK."""

    def explain_total(self, case: Cases, column: int, factor: float) -> PointExplanation:
        """Explains ``factor`` times that total of a single case. For energy, the factor is the day's hours."""

    def describe(self, settings: SeriesSettings) -> ModelExplanation: ...


def validation_folds(rows: Ints) -> list[tuple[Ints, Ints]]:
    """(training rows, held-out rows) that yield out-of-sample errors for a run of days ending with the last.

    A long history holds out its last year, as in real use. A shorter one cannot spare every season at once,
    so each of four blocks is held out in turn.
    """
    if len(rows) >= 3 * 365:
        return [(rows[:-365], rows[-365:])]
    return [(np.setdiff1d(rows, block), block) for block in np.array_split(rows, 4)]


def part_of(progress: Progress, start: float, end: float) -> Progress:
    """The progress of a step that takes the work from ``start`` to ``end``."""
    return lambda done: progress(start + (end - start) * done)
