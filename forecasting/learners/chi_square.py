"""Chi-square tests of contingency tables, and the merging of their categories (Rajagopalan, 1993, section 3.4)."""

from functools import cache
from math import comb

import numpy as np
from scipy.special import chdtrc

from forecasting.core.arrays import Bools, Floats, Ints


def chi_square(tables: Floats, continuity: bool = False) -> tuple[Floats, Ints]:
    """The statistic and degrees of freedom of tables (..., rows, columns). Empty rows and columns do not count."""
    rows, columns = tables.sum(axis=-1, keepdims=True), tables.sum(axis=-2, keepdims=True)
    expected = rows * columns / np.maximum(rows.sum(axis=-2, keepdims=True), 1)
    gaps = np.abs(tables - expected)
    if continuity:
        gaps = np.maximum(gaps - 0.5, 0)
    statistic = (gaps**2 / np.maximum(expected, 1e-300)).sum(axis=(-2, -1))
    return statistic, ((rows > 0).sum(axis=(-2, -1)) - 1) * ((columns > 0).sum(axis=(-2, -1)) - 1)


def p_value(tables: Floats) -> Floats:
    """The chance of so strong an association where there is none."""
    statistic, freedom = chi_square(tables)
    return np.where(freedom > 0, chdtrc(np.maximum(freedom, 1), statistic), 1.0)


@cache
def groupings(categories: int, groups: int, ordered: bool, missing: bool = False) -> int:
    """N(c, k): the ways to put categories into groups.

    Ordered categories join only their neighbours. With ``missing``, one of them may join any group.
    """
    if not 1 <= groups <= categories:
        return int(groups == categories)
    if not ordered or missing:
        return groupings(categories - 1, groups - 1, ordered) + groups * groupings(categories - 1, groups, ordered)
    return comb(categories - 1, groups - 1)


def grouping_factor(categories: int, groups: int | None, ordered: bool, missing: bool = False) -> int:
    """The Bonferroni factor for having picked the best grouping into so many groups, or any number (3.4.2 b)."""
    sizes = range(2, categories + 1) if groups is None else [groups]
    return max(1, sum(groupings(categories, size, ordered, missing) for size in sizes))


def merge_categories(tables: Floats, joinable: Bools, floating: Bools, alpha: float) -> tuple[Ints, Floats]:
    """Merges the least different pair of categories, again and again, for many inputs at once (steps 1.3 to 1.5).

    ``tables`` is (inputs, categories, response categories), and ``joinable`` (inputs, categories, categories) says
    which pairs may merge. A ``floating`` category hands no neighbours on to the group that it joins.
    Merging ends with two groups, or when every pair differs at the level ``alpha``.
    Returns each category's group, named by its first member, and the p-value of each merged table.
    """
    tables, joinable = tables.copy(), joinable.copy()
    inputs, size = tables.shape[:2]
    groups = np.tile(np.arange(size), (inputs, 1))
    upper = np.triu(np.ones((size, size), bool), 1)
    while True:
        alive = tables.sum(axis=2) > 0
        open_pairs = joinable & upper & alive[:, :, None] & alive[:, None, :] & (alive.sum(axis=1) > 2)[:, None, None]
        which, left, right = np.nonzero(open_pairs)
        pair_p_values = np.zeros(joinable.shape)
        pair_p_values[which, left, right] = p_value(np.stack([tables[which, left], tables[which, right]], axis=1))
        which = np.flatnonzero(pair_p_values.max(axis=(1, 2)) > alpha)
        if not len(which):
            return groups, p_value(tables)
        left, right = np.divmod(pair_p_values[which].reshape(len(which), -1).argmax(axis=1), size)
        tables[which, left] += tables[which, right]
        tables[which, right] = 0
        inherited = joinable[which, right] & ~floating[which, right][:, None]
        joinable[which, left] = joinable[which, :, left] = joinable[which, left] | inherited
        groups[which] = np.where(groups[which] == right[:, None], left[:, None], groups[which])
