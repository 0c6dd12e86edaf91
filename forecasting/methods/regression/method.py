"""The backbone: a ridge regression for each interval of the day."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import YEAR
from forecasting.core.progress import Progress
from forecasting.explanations.model import ModelExplanation, Part
from forecasting.explanations.point import PointExplanation
from forecasting.features.context import FeatureContext, Preprocessing
from forecasting.features.days import Days, Samples
from forecasting.features.level import UsualLevel
from forecasting.features.terms import Block, linear_terms
from forecasting.learners.ridge import Ridge, Table, fit_ridge
from forecasting.methods.regression.contributions import contribution_explanations
from forecasting.methods.spec import Method, Parameter, Params
from forecasting.pipeline.curve import CURVE_PRODUCTS, CurveForecaster
from forecasting.series import SeriesSettings

FOLDS = 6
_SUMMARY = (
    "Each interval of the day has its own linear model, which starts from that interval's average load over the last "
    "week. A driver's importance is its share of the typical change that the model makes to that start."
)


@dataclass(frozen=True)
class BaseRegression:
    design: Preprocessing
    level: UsualLevel
    ridge: Ridge
    meanings: dict[str, str]
    importances: Floats
    """(blocks, slots), in the order of ``meanings``."""

    @property
    def variables(self) -> tuple[str, ...]:
        return self.design.variables

    def curves(self, samples: Samples) -> Floats:
        context = FeatureContext(self.design, samples)
        return context.to_load(self.ridge.predict(self.table(context)))

    def table(self, context: FeatureContext) -> Table:
        return _tabled(linear_terms(context, self.level))

    def effects(self, sample: FeatureContext) -> dict[str, Floats]:
        """What each driver adds to the base of a single sample, by slot."""
        # What is left when every term is at its mean is the drift of the load over a week: its growth.
        found = {"recent_load": self.ridge.intercepts + (self.ridge.weights * self.ridge.means).sum(axis=0)}
        for block, effect in _block_effects(linear_terms(sample, self.level), self.ridge):
            found[block.driver] = found.get(block.driver, 0) + effect[0]
        return found

    def explain(self, sample: Samples, slots: Ints) -> list[PointExplanation]:
        context = FeatureContext(self.design, sample)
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


def _tabled(blocks: Sequence[Block]) -> Table:
    return Table(
        *(
            np.concatenate([block.values for block in blocks if block.values.ndim == axes], dtype=np.float32)
            for axes in (2, 3)
        )
    )


def _block_effects(blocks: Sequence[Block], ridge: Ridge) -> Iterator[tuple[Block, Floats]]:
    """Each block with (samples, slots) of what it adds, against the average day of training."""
    start = 0
    for block in blocks:
        terms = slice(start, start := start + len(block.values))
        weights = ridge.weights[terms]
        added = np.einsum("kcs,ks->cs" if block.values.ndim == 3 else "kc,ks->cs", block.values, weights)
        yield block, added - (weights * ridge.means[terms]).sum(axis=0)


@dataclass(frozen=True)
class TrainingSet:
    """The usable days of a history, ready to learn from."""

    context: FeatureContext
    level: UsualLevel
    blocks: list[Block]
    table: Table
    targets: Floats
    weights: Floats
    folds: Ints

    @classmethod
    def of(cls, days: Days, params: Params) -> "TrainingSet":
        rows = days.usable_rows
        context = FeatureContext(Preprocessing.fit(days, rows), days.samples(rows))
        # An interval that the meter hardly ever reports has only its filled load to learn from.
        load = np.where(days.measured[rows].sum(axis=0) < 6, days.load[rows], days.target[rows])
        weights = np.maximum(0.5 ** ((rows[-1] - rows) / YEAR / params["half_life_years"]), 1e-6)
        # Runs of days are dealt out in turn. Single days would be too easy, since neighbours share their errors.
        folds = np.arange(len(rows)) // np.clip(len(rows) // (3 * FOLDS), 1, 10) % FOLDS
        level = UsualLevel.fit(context, weights)
        blocks = linear_terms(context, level)
        return cls(context, level, blocks, _tabled(blocks), context.to_departures(load), weights, folds)

    def on(self, context: FeatureContext) -> "TrainingSet":
        """The same days, with other load before them."""
        blocks, targets = linear_terms(context, self.level), self.targets + self.context.base - context.base
        return replace(self, context=context, blocks=blocks, table=_tabled(blocks), targets=targets)


def fit_base_regression(training: TrainingSet) -> tuple[BaseRegression, Floats]:
    """The backbone, and (folds, days, slots) of its forecasts when trained without each fold."""
    blocks = training.blocks
    groups = np.repeat(np.arange(len(blocks)), [len(block.values) for block in blocks])
    ridge, by_fold = fit_ridge(training.table, training.targets, training.weights, training.folds, groups)
    importances = np.array([effect.std(axis=0) + 1e-12 for _, effect in _block_effects(blocks, ridge)])
    meanings = {block.name: block.words for block in blocks}
    return BaseRegression(training.context.design, training.level, ridge, meanings, importances), by_fold


def with_chosen_weather(days: Days, params: Params) -> Days:
    return days.with_only(name for name in days.variables if params["weather"] in ("all", name))


def train(days: Days, params: Params, progress: Progress) -> CurveForecaster[BaseRegression, None]:
    days = with_chosen_weather(days, params)
    training = TrainingSet.of(days, params)
    progress(0.2)
    backbone, by_fold = fit_base_regression(training)
    held_out = by_fold[training.folds, np.arange(len(training.folds))]
    progress(0.7)
    return CurveForecaster[BaseRegression, None].fit(days, backbone, days.spread(training.context.to_load(held_out)))


PARAMETERS = (
    Parameter("half_life_years", 4.0, "The age at which a day counts half as much.", minimum=0.25, maximum=100),
    Parameter(
        "weather",
        "all",
        "The weather to learn from. Leave out what your weather forecasts lack, or it has to be estimated.",
        choices=("all", "temperature", "none"),
    ),
)

METHOD = Method(
    name="regression",
    summary="A ridge regression for each interval of the day, on recent load, weather and the calendar.",
    source="Clearload's own design",
    products=CURVE_PRODUCTS,
    min_days=28,
    train=train,
    forecaster=CurveForecaster[BaseRegression, None],
    parameters=PARAMETERS,
)
