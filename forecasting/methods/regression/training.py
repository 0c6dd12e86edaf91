"""Fits the base regression to the usable days of a history."""

from dataclasses import dataclass, replace

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import YEAR
from forecasting.features.blocks import Block, recorded
from forecasting.features.context import FeatureContext
from forecasting.features.days import Days
from forecasting.features.level import fit_usual_level
from forecasting.features.linear import LINEAR, chosen_blocks
from forecasting.features.preprocessing import Preprocessing
from forecasting.learners.ridge import Table, fit_ridge
from forecasting.methods.regression.base import BaseRegression, block_effects, tabled
from forecasting.methods.spec import Params

FOLDS = 6
LONGEST_FOLD_RUN = 10
"""Days are dealt to the folds in runs. Single days would be too easy, since neighbours share their errors."""
FEWEST_READINGS = 6
"""An interval of the day that the meter reported less often than this learns from its filled load."""


@dataclass(frozen=True)
class TrainingSet:
    """The usable days of a history, ready to learn from."""

    context: FeatureContext
    blocks: list[Block]
    table: Table
    targets: Floats
    """(days, slots) of departures from the base, with NaN for gaps."""
    weights: Floats
    folds: Ints

    @classmethod
    def of(cls, days: Days, params: Params) -> "TrainingSet":
        rows = days.usable_rows
        context = FeatureContext(Preprocessing.fit(days, rows), days.samples(rows))
        load = np.where(days.measured[rows].sum(axis=0) < FEWEST_READINGS, days.load[rows], days.target[rows])
        weights = np.maximum(0.5 ** ((rows[-1] - rows) / YEAR / params["half_life_years"]), 1e-6)
        folds = np.arange(len(rows)) // np.clip(len(rows) // (3 * FOLDS), 1, LONGEST_FOLD_RUN) % FOLDS
        context.preprocessing = replace(context.preprocessing, usual_level=fit_usual_level(context, weights))
        blocks = sorted(LINEAR.build(chosen_blocks(context.preprocessing), context), key=lambda each: each.values.ndim)
        return cls(context, blocks, tabled(blocks), context.to_departures(load), weights, folds)

    def on(self, context: FeatureContext) -> "TrainingSet":
        """The same days, with other load before them."""
        blocks, targets = LINEAR.build(recorded(self.blocks), context), self.targets + self.context.base - context.base
        return replace(self, context=context, blocks=blocks, table=tabled(blocks), targets=targets)

    def held_out(self, by_fold: Floats) -> Floats:
        """(days, slots) from (folds, days, slots): each day as forecast by the model that did not see it."""
        return by_fold[self.folds, np.arange(len(self.folds))]


def fit_base_regression(training: TrainingSet) -> tuple[BaseRegression, Floats]:
    """The regression, and (folds, days, slots) of its forecasts when trained without each fold."""
    blocks = training.blocks
    groups = np.repeat(np.arange(len(blocks)), [len(block.values) for block in blocks])
    ridge, by_fold = fit_ridge(training.table, training.targets, training.weights, training.folds, groups)
    importances = np.array([effect.std(axis=0) + 1e-12 for _, effect in block_effects(blocks, ridge)])
    meanings = {block.label: block.words for block in blocks}
    return BaseRegression(training.context.preprocessing, recorded(blocks), ridge, meanings, importances), by_fold
