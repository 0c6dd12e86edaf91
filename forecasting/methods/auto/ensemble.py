"""The blend of the backbone and its companions, which goes on learning after training."""

from dataclasses import dataclass, replace

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.progress import Progress, part_of
from forecasting.explanations.model import ModelExplanation, Part
from forecasting.explanations.point import PointExplanation
from forecasting.features.context import FeatureContext
from forecasting.features.days import Days, Samples
from forecasting.features.plain import plain_inputs
from forecasting.learners.blending import Blend
from forecasting.learners.ridge import Table
from forecasting.learners.updating import OnlineUpdate, Updater
from forecasting.methods.auto.attribution import shapley_effects
from forecasting.methods.auto.issue_time import IssueTimeAdjustment
from forecasting.methods.auto.members import Examples, NonlinearMembers, fit_members
from forecasting.methods.regression.contributions import contribution_explanations
from forecasting.methods.regression.method import BaseRegression, TrainingSet, fit_base_regression
from forecasting.methods.spec import Params
from forecasting.pipeline.curve import CURVE_PRODUCTS
from forecasting.pipeline.predictors import CurvePredictor, LearningPredictor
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
    backbone: BaseRegression
    companions: NonlinearMembers
    blend: Blend
    updater: Updater
    hedge: IssueTimeAdjustment | None
    """None on a short history, where it does more harm than good."""
    lesson: OnlineUpdate | None = None

    @property
    def variables(self) -> tuple[str, ...]:
        return self.backbone.variables

    @property
    def surrogate(self) -> CurvePredictor:
        return self.backbone

    def curves(self, samples: Samples) -> Floats:
        context = FeatureContext(self.backbone.design, samples)
        table = self.backbone.table(context)
        members = _stacked(self.backbone.ridge.predict(table), self.companions.predict(plain_inputs(context)))
        return context.to_load(self.blend.combine(members) + sum(self._amendments(context, table).values()))

    def caught_up(self, samples: Samples, load: Floats) -> tuple["Ensemble", Floats]:
        context, last = FeatureContext(self.backbone.design, samples), slice(-_BLENDED_DAYS - 1, None)
        table, targets = self.backbone.table(context), context.to_departures(load)[:-1]
        forecasts = self.backbone.ridge.predict(table)
        members = _stacked(forecasts[last], self.companions.predict(plain_inputs(context.part(last))))
        blend = self.blend.updated(members[:, :-1], targets[-_BLENDED_DAYS:])
        forecasts[last] = blend.combine(members)
        days, off = samples.calendar.days, samples.calendar.day_off
        lesson, corrections = self.updater.learn(table, days[:-1], off[:-1], targets - forecasts[:-1])
        forecasts += np.concatenate([corrections, lesson.correction(table.last(), days[-1:], off[-1:])])
        return replace(self, blend=blend, lesson=lesson), context.to_load(forecasts)

    def explain(self, sample: Samples, slots: Ints) -> list[PointExplanation]:
        context, weights = FeatureContext(self.backbone.design, sample), self.blend.weights
        effects = shapley_effects(self.companions, plain_inputs(context), weights[1:])
        for driver, effect in self.backbone.effects(context).items():
            effects[driver] = effects[driver] + effect * (weights[0] + weights[1])
        effects |= {name: each[0] for name, each in self._amendments(context, self.backbone.table(context)).items()}
        return [
            replace(explanation, weights=dict(zip(MEMBERS, weights[:, slot].tolist(), strict=True)))
            for explanation, slot in zip(contribution_explanations(context, slots, effects), slots, strict=True)
        ]

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        weights = dict(zip(MEMBERS, self.blend.weights.mean(axis=1).tolist(), strict=True))
        backbone = self.backbone.describe(settings)
        members = Part("Members", CURVE_PRODUCTS, settings.unit, MEMBERS, drivers=weights)
        return ModelExplanation("drivers", _SUMMARY + backbone.summary, (members, *backbone.parts))

    def _amendments(self, context: FeatureContext, table: Table) -> dict[str, Floats]:
        """What is added to the blend, by driver."""
        found = {}
        if self.lesson is not None:
            found["recent_errors"] = self.lesson.correction(table, context.calendar.days, context.calendar.day_off)
        if self.hedge is not None and context.samples.unseen:
            found["unseen_load"] = self.hedge.of(context.samples, table)
        return found


def _stacked(backbone: Floats, companions: Floats) -> Floats:
    """(members, samples, slots)."""
    return np.array([backbone, backbone + companions[0], *companions[1:]])


def fit_ensemble(days: Days, params: Params, progress: Progress) -> tuple[Ensemble, Floats]:
    """The ensemble, and its held-out forecasts for the usable rows."""
    training = TrainingSet.of(days, params)
    backbone, by_fold = fit_base_regression(training)
    progress(0.15)
    examples = Examples(
        plain_inputs(training.context),
        training.targets,
        np.array([*by_fold, backbone.ridge.predict(training.table)]),
        training.weights,
        training.folds,
        params["seed"],
    )
    companions, others = fit_members(examples, part_of(progress, 0.15, 0.85))
    members = _stacked(by_fold[training.folds, np.arange(len(training.folds))], others)
    blend = Blend.fit(members, training.targets, _PRIOR)
    held_out = blend.combine(members)
    updater = Updater.fit(training.table, training.weights, backbone.ridge.penalties, training.targets - held_out)
    loads = training.context.to_load(held_out)
    hedge = (
        IssueTimeAdjustment.fit(days, training, backbone.ridge, days.spread(loads))
        if backbone.design.seasonal
        else None
    )
    return Ensemble(backbone, companions, blend, updater, hedge), loads
