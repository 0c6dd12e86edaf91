"""The blend of the base regression and the nonlinear members, which goes on learning after training."""

from dataclasses import dataclass, replace

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.progress import Progress, part_of
from forecasting.explanations.model import ModelExplanation, Part
from forecasting.explanations.point import PointExplanation
from forecasting.features.context import FeatureContext
from forecasting.features.days import Days, Samples
from forecasting.learners.blending import Blend
from forecasting.learners.ridge import Table
from forecasting.learners.updating import OnlineUpdate, Updater
from forecasting.methods.auto.attribution import shapley_effects
from forecasting.methods.auto.issue_time import IssueTimeAdjustment
from forecasting.methods.auto.members import NonlinearMembers, fit_members
from forecasting.methods.regression.base import BaseRegression
from forecasting.methods.regression.contributions import contribution_explanations
from forecasting.methods.regression.training import TrainingSet, fit_base_regression
from forecasting.methods.spec import Params
from forecasting.pipeline.curve import CURVE_PRODUCTS
from forecasting.pipeline.predictors import CurvePredictor, LearningPredictor
from forecasting.series import SeriesSettings

MEMBERS = {
    "regression": "the base regression: a ridge regression for each interval",
    "boosted_trees": "the base regression, with its errors forecast by LightGBM",
    "interval_networks": "perceptrons that forecast one interval",
    "day_networks": "perceptrons that forecast the whole day at once",
}
PRIOR_WEIGHTS = np.array([0.2, 0.48, 0.17])
"""Of the members after the first, before a series' own errors move them. Chosen on the validation years."""
BLENDED_DAYS = 7
"""The online update takes the errors of older days from the base regression alone, which is far quicker."""
_SUMMARY = (
    "Four ensemble members are blended, with weights from their out-of-sample errors. The first part gives those "
    "weights as training left them, averaged over the day. The others give the drivers of the base regression. "
)


@dataclass(frozen=True)
class Ensemble(LearningPredictor):
    regression: BaseRegression
    members: NonlinearMembers
    blend: Blend
    updater: Updater
    issue_time: IssueTimeAdjustment | None
    """None on a short history, where it does more harm than good."""
    update: OnlineUpdate | None = None
    """What the days since training have added. It is worked out for each forecast, and never stored."""

    @property
    def variables(self) -> tuple[str, ...]:
        return self.regression.variables

    @property
    def surrogate(self) -> CurvePredictor:
        return self.regression

    def curves(self, samples: Samples) -> Floats:
        context = self._context(samples)
        table = self.regression.table(context)
        blended = self.blend.combine(self._member_forecasts(context, self.regression.ridge.predict(table)))
        return context.to_load(blended + sum(self._corrections(context, table).values()))

    def updated(self, samples: Samples, load: Floats) -> tuple["Ensemble", Floats]:
        context, latest = self._context(samples), slice(-BLENDED_DAYS, None)
        table, targets = self.regression.table(context), context.to_departures(load)
        forecasts = self.regression.ridge.predict(table)
        by_member = self._member_forecasts(self._context(samples.select(latest)), forecasts[latest])
        blend = self.blend.updated(by_member, targets[latest])
        forecasts[latest] = blend.combine(by_member)
        calendar = samples.calendar
        update, corrections = self.updater.learn(table, calendar.days, calendar.day_off, targets - forecasts)
        return replace(self, blend=blend, update=update), context.to_load(forecasts + corrections)

    def explain(self, sample: Samples, slots: Ints) -> list[PointExplanation]:
        context, weights = self._context(sample), self.blend.weights
        effects = shapley_effects(self.members, self.members.inputs(context), weights[1:])
        # The boosted trees' member is the regression plus its forecast error, so both weights apply.
        for driver, effect in self.regression.effects(context).items():
            effects[driver] = effects[driver] + effect * (weights[0] + weights[1])
        corrections = self._corrections(context, self.regression.table(context))
        effects |= {name: each[0] for name, each in corrections.items()}
        return [
            replace(explanation, weights=dict(zip(MEMBERS, weights[:, slot].tolist(), strict=True)))
            for explanation, slot in zip(contribution_explanations(context, slots, effects), slots, strict=True)
        ]

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        weights = dict(zip(MEMBERS, self.blend.weights.mean(axis=1).tolist(), strict=True))
        regression = self.regression.describe(settings)
        members = Part("Members", CURVE_PRODUCTS, settings.unit, MEMBERS, drivers=weights)
        return ModelExplanation("drivers", _SUMMARY + regression.summary, (members, *regression.parts))

    def _context(self, samples: Samples) -> FeatureContext:
        return FeatureContext(self.regression.preprocessing, samples)

    def _member_forecasts(self, context: FeatureContext, by_regression: Floats) -> Floats:
        return _stacked(by_regression, self.members.predict(self.members.inputs(context)))

    def _corrections(self, context: FeatureContext, table: Table) -> dict[str, Floats]:
        """What is added to the blend, by driver."""
        found = {}
        if self.update is not None:
            found["recent_errors"] = self.update.correction(table, context.calendar.days, context.calendar.day_off)
        if self.issue_time is not None and context.samples.unseen:
            found["unseen_load"] = self.issue_time.of(context.samples, table)
        return found


def _stacked(regression: Floats, nonlinear: Floats) -> Floats:
    """(members, samples, slots), in the order of MEMBERS."""
    return np.array([regression, regression + nonlinear[0], *nonlinear[1:]])


def fit_ensemble(days: Days, params: Params, progress: Progress) -> tuple[Ensemble, Floats]:
    """The ensemble, and its held-out forecasts for the usable rows."""
    training = TrainingSet.of(days, params)
    regression, by_fold = fit_base_regression(training)
    progress(0.15)
    by_regression = np.array([*by_fold, regression.ridge.predict(training.table)])
    members, nonlinear = fit_members(training, by_regression, params["seed"], part_of(progress, 0.15, 0.85))
    by_member = _stacked(training.held_out(by_fold), nonlinear)
    blend = Blend.fit(by_member, training.targets, PRIOR_WEIGHTS)
    held_out = blend.combine(by_member)
    updater = Updater.fit(training.table, training.weights, regression.ridge.penalties, training.targets - held_out)
    loads, issue_time = training.context.to_load(held_out), None
    if regression.preprocessing.seasonal:
        issue_time = IssueTimeAdjustment.fit(days, training, regression.ridge, days.spread(loads))
    return Ensemble(regression, members, blend, updater, issue_time), loads
