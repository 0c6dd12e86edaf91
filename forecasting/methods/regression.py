"""The backbone: a ridge regression for each interval of the day."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from forecasting.arrays import Floats, Ints
from forecasting.days import Cases, Days
from forecasting.engines.curve import CURVE_PRODUCTS, CurveForecaster
from forecasting.engines.predictors import Progress
from forecasting.explanations.contributions import contribution_explanations
from forecasting.explanations.model import ModelExplanation, Part
from forecasting.explanations.point import PointExplanation
from forecasting.features.calendar import YEAR
from forecasting.features.design import Block, Design
from forecasting.learners.ridge import Ridge, Table, fit_ridge
from forecasting.methods.spec import Method, Parameter, Params
from forecasting.series import SeriesSettings

HALF_LIFE_YEARS = 4.0
FOLDS = 6
_SUMMARY = (
    "Each interval of the day has its own linear model, which starts from that interval's average load over the last "
    "week. A driver's importance is its share of the typical change that the model makes to that start."
)


@dataclass(frozen=True)
class Backbone:
    design: Design
    ridge: Ridge
    meanings: dict[str, str]
    importances: Floats
    """(blocks, slots), in the order of ``meanings``."""

    @property
    def variables(self) -> tuple[str, ...]:
        return self.design.variables

    def curves(self, cases: Cases) -> Floats:
        return self.design.scale.back(self.design.base(cases) + self.ridge.predict(tabled(self.design.blocks(cases))))

    def effects(self, case: Cases) -> dict[str, Floats]:
        """What each driver adds to the base of a single case, by slot."""
        found: dict[str, Floats] = defaultdict(lambda: np.zeros(len(self.ridge.intercepts)))
        # What is left when every term is at its mean is the drift of the load over a week: its growth.
        found["recent_load"] = self.ridge.intercepts + (self.ridge.weights * self.ridge.means).sum(axis=0)
        for block, effect in _block_effects(self.design.blocks(case), self.ridge):
            found[block.driver] = found[block.driver] + effect[0]
        return dict(found)

    def explain(self, case: Cases, slots: Ints) -> list[PointExplanation]:
        base = self.design.base(case)[0]
        return contribution_explanations(case, slots, self.design.scale, base, self.effects(case), self.variables)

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
    return Table(*(np.concatenate([block.values for block in blocks if block.values.ndim == axes]) for axes in (2, 3)))


def _block_effects(blocks: Sequence[Block], ridge: Ridge) -> Iterator[tuple[Block, Floats]]:
    """Each block with (cases, slots) of what it adds, against the average day of training."""
    start = 0
    for block in sorted(blocks, key=lambda block: block.values.ndim):
        terms = slice(start, start := start + len(block.values))
        weights = ridge.weights[terms]
        added = np.einsum("kcs,ks->cs" if block.values.ndim == 3 else "kc,ks->cs", block.values, weights)
        yield block, added - (weights * ridge.means[terms]).sum(axis=0)


def recency(rows: Ints, half_life_years: float) -> Floats:
    return 0.5 ** ((rows[-1] - rows) / YEAR / half_life_years)


def folds_of(rows: Ints, count: int) -> Ints:
    """Runs of days dealt out in turn. Single days would be too easy, since neighbours share their errors."""
    return np.arange(len(rows)) // int(np.clip(len(rows) // (3 * count), 1, 10)) % count


def fit_backbone(days: Days, rows: Ints, half_life_years: float) -> tuple[Backbone, Floats]:
    """The backbone, and its held-out forecasts for these rows on the load's scale."""
    design, cases = Design.fit(days, rows), days.cases(rows)
    blocks, base = design.blocks(cases), design.base(cases)
    # An interval that the meter hardly ever reports has only its filled load to learn from.
    load = np.where(days.measured[rows].sum(axis=0) < 6, days.load[rows], days.target[rows])
    targets = design.scale.forward(load) - base
    sizes = [len(block.values) for block in sorted(blocks, key=lambda block: block.values.ndim)]
    groups = np.repeat(np.arange(len(sizes)), sizes)
    ridge, held_out = fit_ridge(tabled(blocks), targets, recency(rows, half_life_years), folds_of(rows, FOLDS), groups)
    effects = list(_block_effects(blocks, ridge))
    importances = np.array([effect.std(axis=0) + 1e-12 for _, effect in effects])
    return Backbone(design, ridge, {block.name: block.words for block, _ in effects}, importances), base + held_out


def train(days: Days, params: Params, progress: Progress) -> CurveForecaster[Backbone, None]:
    rows, held_out = days.usable_rows, np.full(days.load.shape, np.nan)
    progress(0.1)
    backbone, scaled = fit_backbone(days, rows, params["half_life_years"])
    progress(0.7)
    held_out[rows] = backbone.design.scale.back(scaled)
    return CurveForecaster[Backbone, None].fit(days, backbone, held_out)


HALF_LIFE = Parameter(
    "half_life_years",
    HALF_LIFE_YEARS,
    "The age at which a day counts half as much as the last.",
    minimum=0.25,
    maximum=100,
)

METHOD = Method(
    name="regression",
    summary="A ridge regression for each interval of the day, on recent load, weather and the calendar.",
    source="Clearload's own design",
    products=CURVE_PRODUCTS,
    min_days=28,
    train=train,
    forecaster=CurveForecaster[Backbone, None],
    parameters=(HALF_LIFE,),
)
