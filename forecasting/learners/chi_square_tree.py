"""The statistical decision tree: multiway splits chosen by chi-square tests (Rajagopalan, 1993, section 3.4)."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.explanations.point import Condition, Rule
from forecasting.learners.abductive_network import rounded
from forecasting.learners.chi_square import grouping_factor, merge_categories

Symbols = Mapping[str, tuple[str, ...]]
"""The values of each symbolic input, which is passed as an index into them. NaN is a missing input of any kind."""

_SAMPLES_PER_CELL = 5
"""The response gets few enough categories for about so many samples in a cell. Chosen on the validation years."""
_SMALLEST_CATEGORY = 3
"""A node is split only if it has samples for two categories of this size. Set by judgement."""


@dataclass(frozen=True)
class Tree:
    """A tree as its rules, one for each leaf in depth-first order, with conditions from the root down."""

    rules: tuple[Rule, ...]
    symbols: dict[str, tuple[str, ...]]

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(condition.input for rule in self.rules for condition in rule.conditions))

    def leaves(self, inputs: Mapping[str, Floats]) -> Ints:
        """For each sample, the index of the one rule that it meets."""
        met = [_meets(condition, inputs[condition.input], self.symbols) for condition in self._tests[0]]
        return (self._tests[1] @ ~np.array(met)).argmin(axis=0)

    def predict(self, inputs: Mapping[str, Floats]) -> Floats:
        return np.array([rule.value for rule in self.rules])[self.leaves(inputs)]

    @cached_property
    def _tests(self) -> tuple[tuple[Condition, ...], Bools]:
        """The distinct conditions, and which of them each rule has."""
        distinct = tuple(dict.fromkeys(condition for rule in self.rules for condition in rule.conditions))
        return distinct, np.array([[each in rule.conditions for each in distinct] for rule in self.rules])


def grow_tree(
    inputs: Mapping[str, Floats],
    target: Floats,
    symbols: Symbols | None = None,
    alpha: float = 0.01,
    categories: int = 10,
    all_groupings: bool = False,
) -> Tree:
    """Splits for as long as some input is significant at the level ``alpha``, after both Bonferroni corrections.

    The second correction counts the groupings with as many branches as the split or, with ``all_groupings``, any.
    The root takes its best split whether or not it is significant, since a rule needs a condition.
    """
    known = {name: values for name, values in (symbols or {}).items() if name in inputs}
    grower = _Grower(inputs, target, known, alpha, categories, all_groupings)
    return Tree(tuple(grower.rules(np.arange(len(target)), ())), known)


@dataclass(frozen=True)
class _Categories:
    """An input's initial categories at a node. The last is for missing values."""

    name: str
    codes: Ints
    cuts: Floats
    """Between the categories of a continuous input."""


@dataclass(frozen=True)
class _Grower:
    inputs: Mapping[str, Floats]
    target: Floats
    symbols: Symbols
    alpha: float
    categories: int
    all_groupings: bool

    def rules(self, rows: Ints, path: tuple[Condition, ...]) -> Iterator[Rule]:
        branches = self._split(rows, len(path))
        for condition in branches:
            inside = _meets(condition, self.inputs[condition.input][rows], self.symbols)
            yield from self.rules(rows[inside], (*path, condition))
        if not branches:
            name = next(iter(self.inputs))
            always = Condition(name, self.symbols.get(name), missing=True)
            values = self.target[rows]
            yield Rule(path or (always,), rounded(values.mean()), rounded(values.std(), 4), len(rows))

    def _split(self, rows: Ints, depth: int) -> list[Condition]:
        if len(rows) < 2 * _SMALLEST_CATEGORY:
            return []
        # The test needs a few samples in each cell, so small nodes get fewer categories. The inputs' may be finer
        # than the response's, because merging fills them up.
        count, levels = (min(self.categories, max(2, math.isqrt(len(rows) // per))) for per in (1, _SAMPLES_PER_CELL))
        response = np.searchsorted(_cuts(self.target[rows], levels), self.target[rows], side="right")
        size = max([count, *map(len, self.symbols.values())]) + 1
        candidates = [self._categorised(name, rows, count, size - 1) for name in self.inputs]
        cells = [np.bincount(each.codes * levels + response, minlength=size * levels) for each in candidates]
        tables = np.array(cells, float).reshape(-1, size, levels)

        # Ordered categories may merge only with their neighbours; symbols and the missing category, with any.
        ordered = np.array([name not in self.symbols for name in self.inputs])
        floating = np.tile(np.arange(size) == size - 1, (len(tables), 1))
        neighbours = np.eye(size, k=1, dtype=bool) | np.eye(size, k=-1, dtype=bool)
        joinable = neighbours | ~ordered[:, None, None] | floating[:, :, None] | floating[:, None, :]
        groups, p_values = merge_categories(tables, joinable, floating, self.alpha)

        # The two Bonferroni corrections: for the choice among groupings, and for the choice among inputs.
        filled = tables.sum(axis=2) > 0
        factors = [
            grouping_factor(int(used.sum()), None if self.all_groupings else len(set(group[used])), order, used[-1])
            for used, group, order in zip(filled, groups, ordered, strict=True)
        ]
        adjusted = np.where(p_values < 1, p_values * factors * max(1, len(self.inputs) - depth), np.inf)
        best = int(adjusted.argmin())
        if adjusted[best] > self.alpha and (depth or np.isinf(adjusted[best])):
            return []
        return self._branches(candidates[best], groups[best], tables[best].sum(axis=1))

    def _categorised(self, name: str, rows: Ints, count: int, missing_code: int) -> _Categories:
        values = self.inputs[name][rows]
        missing = np.isnan(values)
        cuts = np.empty(0) if name in self.symbols else _cuts(values[~missing], count)
        codes = values if name in self.symbols else np.searchsorted(cuts, values, side="right")
        return _Categories(name, np.where(missing, missing_code, codes).astype(np.int64), cuts)

    def _branches(self, split: _Categories, groups: Ints, sizes: Floats) -> list[Condition]:
        """One condition a group. What the node never saw, be it a symbol or a missing value, joins the largest."""
        largest = np.bincount(groups, sizes).argmax()
        groups = np.where(sizes > 0, groups, largest)
        names = self.symbols.get(split.name)
        conditions = []
        for group in np.unique(groups).tolist():
            members = np.flatnonzero(groups[: len(split.cuts) + 1 if names is None else len(names)] == group).tolist()
            if names is not None or not members:
                condition = Condition(split.name, tuple((names or ())[member] for member in members))
            else:
                edges = [None, *split.cuts.tolist(), None]
                condition = Condition(split.name, min=edges[members[0]], max=edges[members[-1] + 1])
            conditions.append(replace(condition, missing=bool(groups[-1] == group)))
        return conditions


def _cuts(values: Floats, count: int) -> Floats:
    """Round numbers that part the values into up to ``count`` categories of about equal size, none of them empty."""
    ranked = np.sort(values)
    if not len(ranked):
        return ranked
    quantiles = ranked[np.arange(1, count) * len(ranked) // count]
    # Equal values stay together. Where a quantile is among the least of them, the cut goes above them.
    places = np.searchsorted(ranked, quantiles)
    places = np.where(places > 0, places, np.searchsorted(ranked, quantiles, side="right"))
    cuts = []
    for place in dict.fromkeys(places[places < len(ranked)].tolist()):
        below, above = float(ranked[place - 1]), float(ranked[place])
        # Values that differ only by floating-point noise are equal.
        if above - below > 1e-9 * max(abs(below), abs(above)):
            cuts.append(_roundest(below, above))
    return np.array(cuts)


def _roundest(below: float, above: float) -> float:
    """A number with few digits that is over ``below`` and no more than ``above``."""
    decimals = -math.ceil(math.log10(above - below))
    while not below < (cut := round((below + above) / 2, decimals)) <= above:
        decimals += 1
    return cut + 0.0


def _meets(condition: Condition, values: Floats, symbols: Symbols) -> Bools:
    if condition.values is None:
        low = -np.inf if condition.min is None else condition.min
        met = values >= low if condition.max is None else (values >= low) & (values < condition.max)
    else:
        met = np.zeros(len(values), bool)
        for symbol in condition.values:
            met |= values == symbols[condition.input].index(symbol)
    return met | np.isnan(values) if condition.missing else met
