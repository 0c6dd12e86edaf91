"""Forecasts of weeks that a predictor has not seen, at every lead."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.progress import Progress
from forecasting.core.score import Score, score
from forecasting.errors import NotEnoughData
from forecasting.explanations.point import Equation
from forecasting.features.weeks import Weeks, WeekSamples
from forecasting.request import MAX_WEEKS

FEWEST_WEEKS = 48
_QUARTER = 13
_MOST_FOLDS = 8
_SCORED_LEADS = 4
"""The weeks that a forecast has by default."""


class WeeklyPredictor(Protocol):
    """Forecasts a week's average load from its Monday. It is a frozen dataclass of plain data."""

    @property
    def summary(self) -> str:
        """How to read its equations."""

    @property
    def input_names(self) -> tuple[str, ...]: ...

    def inputs(self, samples: WeekSamples) -> dict[str, Floats]: ...

    def averages(self, samples: WeekSamples) -> Floats: ...

    def equations(self, result: str) -> tuple[Equation, ...]:
        """From the inputs to the forecast, which is named ``result``."""


Fit = Callable[[Weeks, Ints], WeeklyPredictor]
"""Learns from these measured rows."""


@dataclass(frozen=True)
class HeldOut:
    """Each array is (forecasts, leads), with NaN where a week was not held out or not measured."""

    forecast: Floats
    measured: Floats
    weeks: Ints

    @property
    def errors(self) -> Floats:
        return self.measured - self.forecast

    @property
    def score(self) -> Score:
        return score(self.forecast[:, :_SCORED_LEADS], self.measured[:, :_SCORED_LEADS])

    @property
    def loss(self) -> float:
        """The mean absolute error at all leads, the nearer weeks counting for more."""
        weights = np.isfinite(self.errors) / np.arange(1, MAX_WEEKS + 1)
        return float(np.nansum(np.abs(self.errors) * weights) / weights.sum())


def folds(weeks: Weeks) -> list[tuple[Ints, Ints]]:
    """(training rows, held-out rows).

    Training stops at each of the last quarters in turn, and all later weeks are held out, as in real use. A history
    under 21 months leaves too few of those, so each quarter of it is held out in turn.
    """
    rows = weeks.measured_rows
    if len(rows) < FEWEST_WEEKS:
        raise NotEnoughData(
            f"Weekly forecasts learn the seasons from {FEWEST_WEEKS} or more weeks, Monday to Sunday, with three "
            f"quarters of their load measured. This history has {len(rows)}. Upload a year of load or more."
        )
    cuts = range(len(rows) - _QUARTER, FEWEST_WEEKS, -_QUARTER)[:_MOST_FOLDS]
    if len(cuts) >= 3:
        return [(rows[:cut], rows[cut:]) for cut in cuts]
    return [(np.setdiff1d(rows, block), block) for block in np.array_split(rows, 4)]


def hold_out(weeks: Weeks, fit: Fit, progress: Progress) -> HeldOut:
    """Each fold's predictor forecasts from every held-out Monday for up to a year, since models stay in use."""
    splits = folds(weeks)
    forecasts, targets = [], []
    for number, (rows, held) in enumerate(splits, 1):
        predictor, samples = fit(weeks, rows), weeks.samples(held[:MAX_WEEKS])
        target = samples.rows[:, None] + np.arange(MAX_WEEKS)
        forecast = np.full(target.shape, np.nan)
        for lead in range(min(MAX_WEEKS, held[-1] + 1 - held[0])):
            load = predictor.averages(samples)
            forecast[: len(load), lead] = load
            samples = samples.following(load)
        forecasts.append(np.where(np.isin(target, held), forecast, np.nan))
        targets.append(target)
        progress(number / len(splits))
    every = np.concatenate(targets)
    return HeldOut(np.concatenate(forecasts), weeks.load.take(every, mode="clip"), weeks.first + every)
