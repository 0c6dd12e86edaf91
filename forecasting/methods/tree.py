"""Chi-square decision trees for each month's daily peak and average load (the Blacksburg thesis, section 3.5)."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from forecasting.arrays import Floats, Ints
from forecasting.days import Cases, Days
from forecasting.engines.predictors import AVERAGE, PEAK, Progress, part_of, validation_folds
from forecasting.engines.totals import TotalsForecaster
from forecasting.errors import NotEnoughData
from forecasting.explanations.model import ModelExplanation, Part
from forecasting.explanations.point import Condition, InputValue, PointExplanation, Rule
from forecasting.features.calendar import MONTHS
from forecasting.features.daily import (
    DAILY_INPUTS,
    SYMBOLS,
    THESIS_INPUTS,
    available_inputs,
    daily_inputs,
    weather_variables,
)
from forecasting.features.growth import YearlyGrowth, monthly_growth_factors
from forecasting.features.windows import month_window
from forecasting.learners.chi_square_tree import Tree, grow_tree
from forecasting.methods.spec import Method, Parameter, Params
from forecasting.series import SeriesSettings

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

    @cached_property
    def variables(self) -> tuple[str, ...]:
        return weather_variables(self._inputs)

    def totals(self, cases: Cases) -> Floats:
        growth, inputs = self._read(cases)
        totals = np.empty((len(cases), 2))
        for month in np.unique(cases.calendar.month):
            inside = cases.calendar.month == month
            chosen = {name: values[inside] for name, values in inputs.items()}
            totals[inside] = np.column_stack([tree.predict(chosen) for tree in self.trees[month - 1]])
        return totals * growth[:, None]

    def explain_total(self, case: Cases, column: int, factor: float) -> PointExplanation:
        growth, inputs = self._read(case)
        tree = self.trees[case.calendar.month[0] - 1][column]
        rule = _grown(tree.rules[tree.leaves(inputs)[0]], float(growth[0]), factor)
        meanings = _meanings(case.settings, tuple(condition.input for condition in rule.conditions))
        shown = {name: _shown(name, values[0]) for name, values in daily_inputs(case, meanings).items()}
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

    def _read(self, cases: Cases) -> tuple[Floats, dict[str, Floats]]:
        """Growth since the year after training, and the inputs with loads brought back to that year."""
        growth = self.growth.since_training(cases.calendar.days)
        return growth, daily_inputs(cases, self._inputs, 1 / growth)


def fit_trees(days: Days, rows: Ints, params: Params, progress: Progress) -> MonthlyTrees:
    rows = rows[np.isfinite(days.totals[rows, PEAK])]
    if not len(rows):
        raise NotEnoughData("The tree learns from days with nine tenths of their load measured. Upload more of them.")
    growth = YearlyGrowth.flat() if params["growth"] == "none" else YearlyGrowth.fit(days, rows)
    if params["growth"] == "monthly":
        factors = monthly_growth_factors(days, rows)
    else:
        factors = 1 / growth.since_training(days.first_day + rows)
    names = available_inputs(THESIS_INPUTS if params["inputs"] == "thesis" else DAILY_INPUTS, days.variables)
    inputs, targets = daily_inputs(days.cases(rows), names, factors), days.totals[rows] * factors[:, None]
    knobs = params["alpha"], params["categories"], params["groupings"] == "all"
    grown: dict[bytes, tuple[Tree, ...]] = {}
    trees = []
    for month in range(1, 13):
        window = month_window(days, rows, month, params["years"])
        # On a short history, many months share a window.
        if (key := window.tobytes()) not in grown:
            chosen = {name: values[window] for name, values in inputs.items()}
            grown[key] = tuple(grow_tree(chosen, target, SYMBOLS, *knobs) for target in targets[window].T)
        trees.append(grown[key])
        progress(month / 12)
    return MonthlyTrees(tuple(trees), growth)


def _meanings(settings: SeriesSettings, names: tuple[str, ...]) -> dict[str, str]:
    return {name: DAILY_INPUTS[name].meaning(settings) for name in names}


def _shown(name: str, value: float) -> InputValue:
    return None if np.isnan(value) else SYMBOLS[name][int(value)] if name in SYMBOLS else float(value)


def _grown(rule: Rule, growth: float, factor: float) -> Rule:
    """The rule for a year whose load is ``growth`` times as high, giving ``factor`` times its value."""

    def scaled(condition: Condition) -> Condition:
        if DAILY_INPUTS[condition.input].variable != "load":
            return condition
        low, high = (None if edge is None else _times(edge, growth) for edge in (condition.min, condition.max))
        return replace(condition, min=low, max=high)

    gain = growth * factor
    return Rule(tuple(map(scaled, rule.conditions)), _times(rule.value, gain), _times(rule.std, gain), rule.days)


def _times(number: float, gain: float) -> float:
    """The product, without the binary noise in its last digits."""
    return float(f"{number * gain:.14g}")


def train(days: Days, params: Params, progress: Progress) -> TotalsForecaster[MonthlyTrees]:
    folds = validation_folds(days.usable_rows)
    share = 1 / (len(folds) + 1)
    held_out = np.full((len(days), 2), np.nan)
    for number, (rows, held) in enumerate(folds):
        trees = fit_trees(days, rows, params, part_of(progress, number * share, (number + 1) * share))
        held_out[held] = trees.totals(days.cases(held))
    trees = fit_trees(days, days.usable_rows, params, part_of(progress, 1 - share, 1))
    return TotalsForecaster[MonthlyTrees].fit(days, trees, held_out)


METHOD = Method(
    name="tree",
    summary="A chi-square decision tree for each month's daily peak and energy, which reads as IF-THEN rules.",
    source="A thesis on symbolic and connectionist learning for the bus load of Blacksburg, Virginia, sections 3.4-3.5",
    products=("peak", "energy"),
    min_days=28,
    train=train,
    forecaster=TotalsForecaster[MonthlyTrees],
    parameters=(
        Parameter(
            "alpha", 0.01, "The accepted chance of a false split. More gives more rules.", minimum=1e-6, maximum=0.5
        ),
        Parameter("categories", 10, "The most initial categories of a continuous input.", minimum=2, maximum=10),
        Parameter(
            "groupings",
            "same-size",
            "Correct a split's significance for the groupings with as many branches, or for all, which is stricter.",
            choices=("same-size", "all"),
        ),
        Parameter("years", 3, "How many past years a month's tree learns from.", minimum=1, maximum=30),
        Parameter(
            "growth",
            "monthly",
            "Bring past loads up to date by each month's own growth, by the yearly trend alone, or not at all.",
            choices=("monthly", "yearly", "none"),
        ),
        Parameter(
            "inputs",
            "thesis",
            "The thesis's inputs, or also the load of the last like day, working or off.",
            choices=("thesis", "extended"),
        ),
    ),
)
