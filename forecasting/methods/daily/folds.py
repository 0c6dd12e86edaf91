"""Trains a paper's predictor: on each validation fold for its out-of-sample errors, and then on all days."""

from collections.abc import Callable
from typing import Protocol, TypeVar

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.progress import Progress, part_of
from forecasting.features.days import Days, Samples
from forecasting.pipeline.curve import CurveForecaster
from forecasting.pipeline.predictors import CurvePredictor, StepPredictor, TotalsPredictor, validation_folds
from forecasting.pipeline.totals import TotalsForecaster


class DayStepper(StepPredictor, Protocol):
    def steps(self, samples: Samples, today: Floats) -> Floats:
        """(samples, slots): ``step`` for every slot at once."""


T = TypeVar("T", bound=TotalsPredictor)
P = TypeVar("P", bound=CurvePredictor)
S = TypeVar("S", bound=DayStepper)


def train_totals(days: Days, fit: Callable[[Ints, Progress], T], progress: Progress) -> TotalsForecaster[T]:
    folds = validation_folds(days.usable_rows)
    *reports, last = _shares(progress, len(folds) + 1)
    held_out = np.full((len(days), 2), np.nan)
    for (rows, held), report in zip(folds, reports, strict=True):
        held_out[held] = fit(rows, report).totals(days.samples(held))
        report(1)
    return TotalsForecaster.fit(days, fit(days.usable_rows, last), held_out)


def train_curves(days: Days, fit: Callable[[Ints, Progress], tuple[P, S]], progress: Progress) -> CurveForecaster[P, S]:
    folds = validation_folds(days.usable_rows)
    *reports, last = _shares(progress, len(folds) + 1)
    held_out, held_out_steps = np.full((2, *days.load.shape), np.nan)
    for (rows, held), report in zip(folds, reports, strict=True):
        (predictor, stepper), samples = fit(rows, report), days.samples(held)
        held_out[held], held_out_steps[held] = predictor.curves(samples), stepper.steps(samples, days.load[held])
    predictor, stepper = fit(days.usable_rows, last)
    return CurveForecaster.fit(days, predictor, held_out, stepper, held_out_steps)


def _shares(progress: Progress, count: int) -> list[Progress]:
    return [part_of(progress, number / count, (number + 1) / count) for number in range(count)]
