"""From any moment to any later day: the rest of today, then a day at a time."""

from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.scale import LoadScale
from forecasting.features.days import Samples
from forecasting.pipeline.correction import Correction
from forecasting.pipeline.predictors import CurvePredictor, StepPredictor

RECORD_MARGIN = 0.15
"""The share of its range by which a load may pass its record and still be plausible. Set by judgement."""


@dataclass(frozen=True)
class LoadRange:
    """The lowest and the highest load that was seen."""

    low: float
    high: float

    def including(self, load: Floats) -> "LoadRange":
        return LoadRange(min(self.low, float(load.min())), max(self.high, float(load.max())))

    def plausible(self, load: Floats) -> Floats:
        """Held within a margin of the range, which a new record seldom passes."""
        margin = RECORD_MARGIN * max(self.high - self.low, 0.1 * abs(self.high)) + 1e-9
        return np.clip(load, self.low - margin, self.high + margin)


@dataclass(frozen=True)
class Roll:
    """The same consecutive days under each of some weather scenarios."""

    samples: tuple[Samples, ...]
    """For each day."""
    load: Floats
    """(scenarios, days, slots): measured up to the origin, then forecast."""
    uncorrected: Floats
    """(scenarios, slots): the first day as it looked from its midnight."""


def roll_curves(
    predictor: CurvePredictor,
    samples: Samples,
    so_far: Floats,
    days: int,
    scale: LoadScale,
    correction: Correction,
    expected: Floats,
    seen: LoadRange,
) -> Roll:
    """Of the first day, ``so_far`` is the load up to the origin and ``expected`` the row of ``Correction.expected``."""
    first = predictor.curves(samples)
    curves, elapsed, visited = [first.copy()], len(so_far), [samples]
    if elapsed:
        scaled = scale.forward(first)
        errors = correction.rest_of_day(scale.forward(so_far) - scaled[:, :elapsed], expected)
        curves[0][:, :elapsed], curves[0][:, elapsed:] = so_far, scale.back(scaled[:, elapsed:] + errors)
    for day in range(days - 1):
        # A model that feeds on its own wild forecast can run away.
        visited.append(visited[-1].following(seen.plausible(curves[-1]), 1 if day else 1 - elapsed / first.shape[1]))
        curves.append(predictor.curves(visited[-1]))
    return Roll(tuple(visited), np.stack(curves, axis=1), first)


def roll_steps(stepper: StepPredictor, samples: Samples, so_far: Floats, end: int) -> Roll:
    """Feeds a next-interval predictor its own forecasts, up to the position ``end`` counted from the first midnight."""
    slots = samples.settings.clock.slots
    load, visited = np.zeros((len(samples), -(-end // slots), slots)), [samples]
    load[:, 0, : len(so_far)] = so_far
    for position in range(len(so_far), end):
        day, slot = divmod(position, slots)
        if day == len(visited):
            visited.append(visited[-1].following(load[:, day - 1], 1 - len(so_far) / slots))
        load[:, day, slot] = stepper.step(visited[day], load[:, day], slot)
    return Roll(tuple(visited), load, load[:, 0])


def rolled_errors(
    predictor: CurvePredictor, samples: Samples, load: Floats, errors: Floats, scale: LoadScale, seen: LoadRange
) -> Floats:
    """(samples, days, slots): the out-of-sample errors of forecasts that run on for several days.

    ``load`` and ``errors`` are the true load and the day-ahead errors on those days. The predictor may have been
    trained on them, so it only supplies how one day's error carries into the next.
    """
    found, true, rolled = [errors[:, 0]], samples, samples
    for day in range(1, load.shape[1]):
        true = true.following(load[:, day - 1], unseen=0)
        rolled = rolled.following(seen.plausible(scale.back(scale.forward(load[:, day - 1]) - found[-1])))
        found.append(errors[:, day] + scale.forward(predictor.curves(true)) - scale.forward(predictor.curves(rolled)))
    return np.stack(found, axis=1)
