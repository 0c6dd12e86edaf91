"""The blend of the backbone and its companions, which goes on learning after training."""

from dataclasses import dataclass, replace

import numpy as np

from forecasting.arrays import Floats, Ints
from forecasting.days import Cases, Days
from forecasting.engines.curve import CURVE_PRODUCTS
from forecasting.engines.predictors import CurvePredictor, LearningPredictor, Progress, part_of
from forecasting.explanations.contributions import contribution_explanations
from forecasting.explanations.model import ModelExplanation, Part
from forecasting.explanations.point import PointExplanation
from forecasting.features.basis import Basis
from forecasting.features.plain import plain_inputs
from forecasting.learners.blending import Blend
from forecasting.learners.ridge import Table
from forecasting.learners.updating import Lesson, Updater
from forecasting.methods.ensemble.attribution import shapley_effects
from forecasting.methods.ensemble.companions import Companions, Examples, fit_companions
from forecasting.methods.ensemble.hedge import Hedge
from forecasting.methods.regression import Backbone, TrainingSet, fit_backbone
from forecasting.methods.spec import Params
from forecasting.series import SeriesSettings

MEMBERS = {
    "regression": "the backbone: a ridge regression for each interval",
    "boosted_trees": "the backbone, with its errors forecast by LightGBM",
    "interval_networks": "perceptrons that forecast one interval",
    "day_networks": "perceptrons that forecast the whole day at once",
}
_PRIOR = np.array([0.2, 0.48, 0.17])
_BLENDED_DAYS = 7
"""Older days are judged by the backbone alone, which teaches nearly the same in a fraction of the time."""
_SUMMARY = (
    "Four unlike members are blended, with weights from their out-of-sample errors. The first part gives those "
    "weights as training left them, averaged over the day. The others give the drivers of the backbone. "
)


@dataclass(frozen=True)
class Ensemble(LearningPredictor):
    backbone: Backbone
    companions: Companions
    blend: Blend
    updater: Updater
    hedge: Hedge | None
    """None on a short history, where it does more harm than good."""
    lesson: Lesson | None = None

    @property
    def variables(self) -> tuple[str, ...]:
        return self.backbone.variables

    @property
    def sketch(self) -> CurvePredictor:
        return self.backbone

    def curves(self, cases: Cases) -> Floats:
        basis = Basis(self.backbone.design, cases)
        table = self.backbone.table(basis)
        members = _stacked(self.backbone.ridge.predict(table), self.companions.predict(plain_inputs(basis)))
        return basis.to_load(self.blend.combine(members) + sum(self._amendments(basis, table).values()))

    def caught_up(self, cases: Cases, load: Floats) -> tuple["Ensemble", Floats]:
        basis, last = Basis(self.backbone.design, cases), slice(-_BLENDED_DAYS - 1, None)
        table, targets = self.backbone.table(basis), basis.to_departures(load)[:-1]
        forecasts = self.backbone.ridge.predict(table)
        members = _stacked(forecasts[last], self.companions.predict(plain_inputs(basis.part(last))))
        blend = self.blend.updated(members[:, :-1], targets[-_BLENDED_DAYS:])
        forecasts[last] = blend.combine(members)
        days, off = cases.calendar.days, cases.calendar.day_off
        lesson, corrections = self.updater.learn(table, days[:-1], off[:-1], targets - forecasts[:-1])
        forecasts += np.concatenate([corrections, lesson.correction(table.last(), days[-1:], off[-1:])])
        return replace(self, blend=blend, lesson=lesson), basis.to_load(forecasts)

    def explain(self, case: Cases, slots: Ints) -> list[PointExplanation]:
        basis, weights = Basis(self.backbone.design, case), self.blend.weights
        effects = shapley_effects(self.companions, plain_inputs(basis), weights[1:])
        for driver, effect in self.backbone.effects(basis).items():
            effects[driver] = effects[driver] + effect * (weights[0] + weights[1])
        effects |= {name: each[0] for name, each in self._amendments(basis, self.backbone.table(basis)).items()}
        return [
            replace(explanation, weights=dict(zip(MEMBERS, weights[:, slot].tolist(), strict=True)))
            for explanation, slot in zip(contribution_explanations(basis, slots, effects), slots, strict=True)
        ]

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        weights = dict(zip(MEMBERS, self.blend.weights.mean(axis=1).tolist(), strict=True))
        backbone = self.backbone.describe(settings)
        members = Part("Members", CURVE_PRODUCTS, settings.unit, MEMBERS, drivers=weights)
        return ModelExplanation("drivers", _SUMMARY + backbone.summary, (members, *backbone.parts))

    def _amendments(self, basis: Basis, table: Table) -> dict[str, Floats]:
        """What is added to the blend, by driver."""
        found = {}
        if self.lesson is not None:
            found["recent_errors"] = self.lesson.correction(table, basis.calendar.days, basis.calendar.day_off)
        if self.hedge is not None and basis.cases.unseen:
            found["unseen_load"] = self.hedge.of(basis.cases, table)
        return found


def _stacked(backbone: Floats, companions: Floats) -> Floats:
    """(members, cases, slots)."""
    return np.array([backbone, backbone + companions[0], *companions[1:]])


def fit_ensemble(days: Days, params: Params, progress: Progress) -> tuple[Ensemble, Floats]:
    """The ensemble, and its held-out forecasts for the usable rows."""
    training = TrainingSet.of(days, params)
    backbone, by_fold = fit_backbone(training)
    progress(0.15)
    examples = Examples(
        plain_inputs(training.basis),
        training.targets,
        np.array([*by_fold, backbone.ridge.predict(training.table)]),
        training.weights,
        training.folds,
        params["seed"],
    )
    companions, others = fit_companions(examples, part_of(progress, 0.15, 0.85))
    members = _stacked(by_fold[training.folds, np.arange(len(training.folds))], others)
    blend = Blend.fit(members, training.targets, _PRIOR)
    held_out = blend.combine(members)
    updater = Updater.fit(training.table, training.weights, backbone.ridge.penalties, training.targets - held_out)
    loads = training.basis.to_load(held_out)
    hedge = Hedge.fit(days, training, backbone.ridge, days.spread(loads)) if backbone.design.seasonal else None
    return Ensemble(backbone, companions, blend, updater, hedge), loads
