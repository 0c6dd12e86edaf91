"""The tree's average load, refined into a peak by a local network (Rajagopalan, 1993, section 3.6)."""

from dataclasses import dataclass, replace

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.progress import Progress
from forecasting.explanations.model import ModelExplanation
from forecasting.explanations.point import PointExplanation
from forecasting.features.days import AVERAGE, PEAK, Days, Samples
from forecasting.formatting.rules import rule_conditions
from forecasting.methods.daily.day_events import day_event
from forecasting.methods.daily.folds import train_totals
from forecasting.methods.daily.inputs import daily_inputs
from forecasting.methods.daily.monthly import THESIS
from forecasting.methods.daily.thesis import local_ann, tree
from forecasting.methods.daily.thesis.local_ann import Examples, LocalNetworks, fit_local_networks
from forecasting.methods.daily.thesis.tree import MonthlyTrees, fit_trees
from forecasting.methods.spec import Method, Parameter, Params
from forecasting.pipeline.totals import TotalsForecaster
from forecasting.series import SeriesSettings

_AVERAGE = "tree_average_load"
_SUMMARY = (
    "First the month's rules give the day's average load. Then a small network, trained for each forecast on the most "
    "similar past days, turns that and the other inputs into the peak. An input's importance is how far the "
    "networks' outputs move over its usual range."
)


@dataclass(frozen=True)
class TwoSteps:
    trees: MonthlyTrees
    networks: LocalNetworks
    """Their last input is the average load."""

    @property
    def variables(self) -> tuple[str, ...]:
        return self.networks.variables

    def totals(self, samples: Samples) -> Floats:
        average = self.trees.totals(samples)[:, AVERAGE]
        return np.column_stack([average, self.networks.predict(samples, self._queries(samples), [PEAK])])

    def explain_total(self, sample: Samples, column: int, factor: float) -> PointExplanation:
        if column == AVERAGE:
            return self.trees.explain_total(sample, AVERAGE, factor)
        first, meanings = self.trees.explain_total(sample, AVERAGE, 1), self._meanings(sample.settings)
        if first.rule:
            meanings[_AVERAGE] += f" where {' and '.join(rule_conditions(first.rule, first.meanings, first.inputs))}"
        return self.networks.explain(sample, self._queries(sample), PEAK, factor, meanings)

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        first = [replace(part, products=("peak",)) for part in self.trees.describe(settings).select("energy").parts]
        second = self.networks.parts(settings, PEAK, self._meanings(settings))
        return ModelExplanation("drivers", _SUMMARY, (*second, *first))

    def _meanings(self, settings: SeriesSettings) -> dict[str, str]:
        return self.networks.meanings(settings) | {_AVERAGE: f"average load that the tree expects ({settings.unit})"}

    def _queries(self, samples: Samples) -> Examples:
        average = self.trees.totals(samples)[:, AVERAGE] / self.trees.growth.since_training(samples.calendar.days)
        return _with_average(self.networks.queries(samples), average)


def fit_two_steps(days: Days, rows: Ints, params: Params, progress: Progress) -> TwoSteps:
    shared = {name: params[name] for name in ("alpha", "years", "growth", "inputs")}
    trees = fit_trees(days, rows, tree.METHOD.checked_params(shared), progress)
    networks = fit_local_networks(days, rows, params)
    months = []
    for examples, month_trees in zip(networks.months, trees.trees, strict=True):
        average = examples.totals[:, AVERAGE]
        if params["average"] == "tree":
            # Shown measured averages, the network would trust the tree's as if they were exact.
            samples = days.samples(examples.days - days.first_day)
            inputs = {
                **daily_inputs(samples, ["day_type"]),
                **dict(zip(networks.names, examples.inputs.T, strict=True)),
                tree.EVENT: day_event(samples, trees.events),
            }
            average = month_trees[AVERAGE].predict(inputs)
        months.append(_with_average(examples, average))
    return TwoSteps(trees, replace(networks, months=tuple(months), origins=np.append(networks.origins, 0.0)))


def _with_average(examples: Examples, average: Floats) -> Examples:
    return replace(examples, inputs=np.column_stack([examples.inputs, average]))


def train(days: Days, params: Params, progress: Progress) -> TotalsForecaster[TwoSteps]:
    return train_totals(days, lambda rows, progress: fit_two_steps(days, rows, params, progress), progress)


METHOD = Method(
    name="two-step",
    summary="The tree's average load, turned into the day's peak by a network trained on the most similar past days.",
    source=f"{THESIS}, section 3.6",
    products=("peak",),
    min_days=28,
    train=train,
    forecaster=TotalsForecaster[TwoSteps],
    parameters=(
        Parameter(
            "average",
            "tree",
            "Train the network on the tree's average load of past days, or on their measured one.",
            choices=("tree", "measured"),
        ),
        tree.ALPHA,
        *local_ann.PARAMETERS,
    ),
)
