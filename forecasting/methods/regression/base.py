"""The base regression: a ridge regression for each interval of the day, on named feature blocks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.explanations.model import ModelExplanation, Part
from forecasting.explanations.point import PointExplanation
from forecasting.features.blocks import Block, BlockName
from forecasting.features.context import FeatureContext
from forecasting.features.days import Samples
from forecasting.features.linear import LINEAR
from forecasting.features.preprocessing import Preprocessing
from forecasting.learners.ridge import Ridge, Table
from forecasting.methods.regression.contributions import contribution_explanations
from forecasting.pipeline.curve import CURVE_PRODUCTS
from forecasting.series import SeriesSettings

_SUMMARY = (
    "Each interval of the day has its own linear model, which starts from that interval's average load over the last "
    "week. A driver's importance is its share of the typical change that the model makes to that start."
)


@dataclass(frozen=True)
class BaseRegression:
    preprocessing: Preprocessing
    blocks: tuple[BlockName, ...]
    """In the order of the ridge's weights: those that every slot shares come first."""
    ridge: Ridge
    meanings: dict[str, str]
    """Each block's label, and its meaning in words."""
    importances: Floats
    """(blocks, slots)."""

    @property
    def variables(self) -> tuple[str, ...]:
        return self.preprocessing.variables

    def curves(self, samples: Samples) -> Floats:
        context = FeatureContext(self.preprocessing, samples)
        return context.to_load(self.ridge.predict(self.table(context)))

    def table(self, context: FeatureContext) -> Table:
        return tabled(LINEAR.build(self.blocks, context))

    def effects(self, context: FeatureContext) -> dict[str, Floats]:
        """What each driver adds to the base of a single sample, by slot."""
        # What is left when every term is at its mean is the drift of the load over a week: its growth.
        found = {"recent_load": self.ridge.intercepts + (self.ridge.weights * self.ridge.means).sum(axis=0)}
        for block, effect in block_effects(LINEAR.build(self.blocks, context), self.ridge):
            found[block.driver] = found.get(block.driver, 0) + effect[0]
        return found

    def explain(self, sample: Samples, slots: Ints) -> list[PointExplanation]:
        context = FeatureContext(self.preprocessing, sample)
        return contribution_explanations(context, slots, self.effects(context))

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        shares = self.importances / self.importances.sum(axis=0)
        parts = tuple(
            Part(
                f"Load at {settings.clock.slot_text(slot)}",
                CURVE_PRODUCTS,
                settings.unit,
                self.meanings,
                hour=slot // settings.clock.per_hour,
                drivers=dict(sorted(zip(self.meanings, column, strict=True), key=lambda pair: -pair[1])),
            )
            for slot, column in enumerate(shares.T.tolist())
        )
        return ModelExplanation("drivers", _SUMMARY, parts)


def tabled(blocks: Sequence[Block]) -> Table:
    shared, own = ([block.values for block in blocks if block.values.ndim == axes] for axes in (2, 3))
    return Table(np.concatenate(shared, dtype=np.float32), np.concatenate(own, dtype=np.float32))


def block_effects(blocks: Sequence[Block], ridge: Ridge) -> Iterator[tuple[Block, Floats]]:
    """Each block with (samples, slots) of what it adds, against the average day of training."""
    start = 0
    for block in blocks:
        terms = slice(start, start := start + len(block.values))
        weights = ridge.weights[terms]
        added = np.einsum("kcs,ks->cs" if block.values.ndim == 3 else "kc,ks->cs", block.values, weights)
        yield block, added - (weights * ridge.means[terms]).sum(axis=0)
