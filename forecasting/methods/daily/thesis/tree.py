"""Chi-square decision trees for each month's daily peak and average load (Rajagopalan, 1993, section 3.5)."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.progress import Progress
from forecasting.explanations.model import ModelExplanation, Part
from forecasting.explanations.point import Condition, InputValue, PointExplanation, Rule
from forecasting.features.calendar import MONTHS
from forecasting.features.days import AVERAGE, PEAK, Days, Samples
from forecasting.learners.chi_square_tree import Tree, grow_tree
from forecasting.methods.daily.day_events import day_event, event_symbols, learnt_events
from forecasting.methods.daily.folds import train_totals
from forecasting.methods.daily.growth import YearlyGrowth, updating_factors
from forecasting.methods.daily.inputs import (
    DAILY_INPUTS,
    SYMBOLS,
    THESIS_INPUTS,
    available_inputs,
    daily_inputs,
    weather_variables,
)
from forecasting.methods.daily.monthly import GROWTH, INPUTS, THESIS, YEARS
from forecasting.methods.daily.windows import month_window, whole_days
from forecasting.methods.spec import Method, Parameter, Params
from forecasting.pipeline.totals import TotalsForecaster
from forecasting.series import SeriesSettings

EVENT = "event"
_SUMMARY = (
    "Each month has one set of rules for the day's peak load and one for its average load. A day meets exactly one "
    "rule of each set, and the forecast is the mean of the past days that met it. The day's energy is its average "
    "load times its hours."
)
_GROWTH_NOTE = (
    " Loads are those of the year after training. In any other year, a forecast shows its rule with every load "
    "scaled by the growth between the two."
)


@dataclass(frozen=True)
class MonthlyTrees:
    trees: tuple[tuple[Tree, ...], ...]
    """For each month from January, the trees of the columns AVERAGE and PEAK."""
    growth: YearlyGrowth
    events: tuple[str, ...]

    @cached_property
    def variables(self) -> tuple[str, ...]:
        return weather_variables(name for name in self._inputs if name != EVENT)

    def totals(self, samples: Samples) -> Floats:
        growth, inputs = self._read(samples)
        totals = np.empty((len(samples), 2))
        for month in np.unique(samples.calendar.month):
            inside = samples.calendar.month == month
            chosen = {name: values[inside] for name, values in inputs.items()}
            totals[inside] = np.column_stack([tree.predict(chosen) for tree in self.trees[month - 1]])
        return totals * growth[:, None]

    def explain_total(self, sample: Samples, column: int, factor: float) -> PointExplanation:
        growth, inputs = self._read(sample)
        tree = self.trees[sample.calendar.month[0] - 1][column]
        rule = grown_rule(tree.rules[tree.leaves(inputs)[0]], float(growth[0]), factor)
        meanings = _meanings(sample.settings, tuple(condition.input for condition in rule.conditions))
        found = _inputs(sample, tuple(meanings), self.events)
        shown = {name: _shown(values[0], tree.symbols.get(name)) for name, values in found.items()}
        return PointExplanation(shown, meanings, rule=rule)

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        parts = tuple(
            Part(
                f"{title} in {MONTHS[month]}",
                (product,),
                settings.unit,
                _meanings(settings, trees[column].inputs),
                month=month + 1,
                rules=trees[column].rules,
            )
            for column, title, product in ((PEAK, "Peak load", "peak"), (AVERAGE, "Average load", "energy"))
            for month, trees in enumerate(self.trees)
        )
        return ModelExplanation("rules", _SUMMARY + (_GROWTH_NOTE if self.growth.found else ""), parts)

    @cached_property
    def _inputs(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for trees in self.trees for tree in trees for name in tree.inputs))

    def _read(self, samples: Samples) -> tuple[Floats, dict[str, Floats]]:
        """Growth since the year after training, and the inputs with loads brought back to that year."""
        growth = self.growth.since_training(samples.calendar.days)
        return growth, _inputs(samples, self._inputs, self.events, 1 / growth)


def fit_trees(days: Days, rows: Ints, params: Params, progress: Progress) -> MonthlyTrees:
    rows = whole_days(days, rows)
    growth, factors = updating_factors(days, rows, params["growth"])
    events = learnt_events(days, rows)
    symbols = {**SYMBOLS, EVENT: event_symbols(events)}
    names = available_inputs(THESIS_INPUTS if params["inputs"] == "thesis" else DAILY_INPUTS, days.variables)
    inputs = _inputs(days.samples(rows), (*names, EVENT) if events else names, events, factors)
    targets = days.totals[rows] * factors[:, None]
    tree_options = params["alpha"], params["categories"], params["groupings"] == "all"
    grown: dict[bytes, tuple[Tree, ...]] = {}
    trees = []
    for month in range(1, 13):
        window = month_window(days, rows, month, params["years"])
        # On a short history, many months share a window.
        if (key := window.tobytes()) not in grown:
            chosen = {name: values[window] for name, values in inputs.items()}
            grown[key] = tuple(grow_tree(chosen, target, symbols, *tree_options) for target in targets[window].T)
        trees.append(grown[key])
        progress(month / 12)
    return MonthlyTrees(tuple(trees), growth, events)


def _inputs(
    samples: Samples, names: tuple[str, ...], events: tuple[str, ...], growth: Floats | float = 1.0
) -> dict[str, Floats]:
    found = daily_inputs(samples, [name for name in names if name != EVENT], growth)
    return found | {EVENT: day_event(samples, events)} if EVENT in names else found


def _meanings(settings: SeriesSettings, names: tuple[str, ...]) -> dict[str, str]:
    return {name: "the day's event" if name == EVENT else DAILY_INPUTS[name].meaning(settings) for name in names}


def _shown(value: float, symbols: tuple[str, ...] | None) -> InputValue:
    return None if np.isnan(value) else symbols[int(value)] if symbols else float(value)


def grown_rule(rule: Rule, growth: float, factor: float) -> Rule:
    """The rule for a year whose load is ``growth`` times as high, giving ``factor`` times its value."""

    def scaled(condition: Condition) -> Condition:
        if condition.input == EVENT or DAILY_INPUTS[condition.input].variable != "load":
            return condition
        low, high = (None if edge is None else _times(edge, growth) for edge in (condition.min, condition.max))
        return replace(condition, min=low, max=high)

    gain = growth * factor
    return Rule(tuple(map(scaled, rule.conditions)), _times(rule.value, gain), _times(rule.std, gain), rule.days)


def _times(number: float, gain: float) -> float:
    """The product, without the binary noise in its last digits."""
    return float(f"{number * gain:.14g}")


def train(days: Days, params: Params, progress: Progress) -> TotalsForecaster[MonthlyTrees]:
    return train_totals(days, lambda rows, progress: fit_trees(days, rows, params, progress), progress)


ALPHA = Parameter(
    "alpha", 0.01, "The accepted chance of a false split. More gives more rules.", minimum=1e-6, maximum=0.5
)

METHOD = Method(
    name="tree",
    summary="A chi-square decision tree for each month's daily peak and energy, which reads as IF-THEN rules.",
    source=f"{THESIS}, sections 3.4 and 3.5",
    products=("peak", "energy"),
    min_days=28,
    train=train,
    forecaster=TotalsForecaster[MonthlyTrees],
    parameters=(
        ALPHA,
        Parameter("categories", 10, "The most initial categories of a continuous input.", minimum=2, maximum=10),
        Parameter(
            "groupings",
            "same-size",
            "Correct a split's significance for the groupings with as many branches, or for all, which is stricter.",
            choices=("same-size", "all"),
        ),
        YEARS,
        GROWTH,
        INPUTS,
    ),
)
