"""Leaves out the variables that would not help a forecast issued the morning before.

A plain version of the base regression is fitted to the measured weather, and scored on held-out days under the weather
that was known at 09:00 on the day before each. A variable that the stored forecasts lack, or one of the series' own
inputs, stays only if that score is better with it.
"""

from collections.abc import Collection

import numpy as np

from forecasting.core.arrays import Bools
from forecasting.features.context import FeatureContext
from forecasting.features.days import Days
from forecasting.methods.regression.training import TrainingSet

SCORED_SLOTS = 6
PENALTY = 2.0
"""It suits terms that are scaled to the size of their likely effect."""
ESTIMATED_GAIN, INPUT_GAIN = 0.015, 0.003
"""The share of the error that a variable must save. One that is estimated must also be worth a warning on every
forecast. Set by judgement."""


def with_useful_variables(days: Days, required: Collection[str]) -> Days:
    weather = days.training_weather
    assert weather is not None
    estimated = [name for name in days.variables if weather.any_runs and name not in weather.archives]
    doubtful = [name for name in days.variables if name in estimated or name in days.settings.inputs]
    if not (doubtful := [name for name in doubtful if name not in required]):
        return days
    scorer, left_out = _Scorer(days), dict[str, str]()
    error = scorer.error(left_out)
    while doubtful:
        without = {name: scorer.error([*left_out, name]) for name in doubtful}
        margins = {
            name: without[name] / error - (ESTIMATED_GAIN if name in estimated else INPUT_GAIN) for name in doubtful
        }
        least = min(margins, key=margins.__getitem__)
        if margins[least] > 1:
            break
        left_out[least] = (
            "The stored weather forecasts lack it, and an estimate of it does not help."
            if least in estimated
            else "It did not make the forecasts of held-out days better."
        )
        doubtful.remove(least)
        error = without[least]
    return days.without(left_out)


class _Scorer:
    def __init__(self, days: Days) -> None:
        measured = TrainingSet.of(days, {"half_life_years": 4.0})
        mornings = measured.on(FeatureContext(measured.context.preprocessing, days.on_mornings(days.usable_rows)))
        slots = np.arange(1, 2 * SCORED_SLOTS, 2) * days.load.shape[1] // (2 * SCORED_SLOTS)
        self._drivers = np.repeat(
            [each.driver for each in measured.blocks], [len(each.values) for each in measured.blocks]
        )
        self._known = ~np.isnan(measured.targets.T[slots])
        self._folds = [measured.folds == fold for fold in np.unique(measured.folds)]
        weights = (self._known * measured.weights)[..., None]
        data = np.concatenate(
            [measured.table.by_slot[slots], np.nan_to_num(measured.targets.T[slots, :, None])], axis=2
        )
        centre = (data * weights).sum(axis=1, keepdims=True) / np.maximum(weights.sum(axis=1, keepdims=True), 1e-9)
        self._tested, self._targets = mornings.table.by_slot[slots] - centre[..., :-1], (data - centre)[..., -1]
        weighted = (data - centre) * np.sqrt(weights)
        grams = [weighted[:, rows].transpose(0, 2, 1) @ weighted[:, rows] for rows in self._folds]
        self._grams, self._weights = np.sum(grams, axis=0) - np.array(grams), weights[..., 0]

    def error(self, without: Collection[str]) -> float:
        kept: Bools = ~np.isin(self._drivers, list(without))
        terms, total = np.flatnonzero(kept), 1e-12
        for grams, rows in zip(self._grams, self._folds, strict=True):
            left = grams[:, terms[:, None], terms] + PENALTY * np.eye(len(terms))
            fitted = np.zeros((len(grams), len(kept), 1))
            fitted[:, terms] = np.linalg.solve(left, grams[:, terms, -1:])
            errors = self._targets[:, rows] - (self._tested[:, rows] @ fitted)[..., 0]
            total += float((np.abs(errors) * self._weights[:, rows]).sum())
        return total
