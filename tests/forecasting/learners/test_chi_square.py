import numpy as np
import pytest
from scipy.stats import chi2_contingency

from forecasting.learners.chi_square import chi_square, grouping_factor, groupings, merge_categories, p_value

THESIS_TABLE = np.array([[75.0, 103], [71, 196]])


def test_the_thesis_table_has_its_published_statistics():
    assert chi_square(THESIS_TABLE) == (pytest.approx(11.70, abs=0.005), 1)
    assert chi_square(THESIS_TABLE, continuity=True)[0] == pytest.approx(11.01, abs=0.005)
    assert p_value(THESIS_TABLE) < 0.001


def test_empty_rows_and_columns_do_not_count():
    table = np.random.default_rng(0).integers(1, 30, (4, 3)).astype(float)
    assert p_value(np.pad(table, 1)) == pytest.approx(chi2_contingency(table).pvalue)
    assert p_value(np.array([[3.0, 4], [0, 0]])) == 1


def test_groupings_are_the_known_counts():
    assert [groupings(5, size, ordered=True) for size in range(1, 6)] == [1, 4, 6, 4, 1]
    assert [groupings(5, size, ordered=False) for size in range(1, 6)] == [1, 15, 25, 10, 1]
    # Of a < b and missing: ab|m, am|b, a|bm.
    assert groupings(3, 2, ordered=True, missing=True) == 3
    assert grouping_factor(10, None, ordered=True) == 2**9 - 1
    assert grouping_factor(5, None, ordered=False) == 52 - 1


@pytest.mark.parametrize(("ordered", "expected"), [(True, [0, 0, 2, 3]), (False, [0, 0, 2, 0])])
def test_like_categories_merge_but_ordered_ones_only_with_neighbours(ordered, expected):
    table = np.array([[[40.0, 2], [38, 3], [2, 40], [39, 2]]])
    joinable = np.abs(np.subtract.outer(range(4), range(4))) <= (1 if ordered else 3)
    groups, _ = merge_categories(table, joinable[None], np.zeros((1, 4), bool), 0.01)
    assert groups[0].tolist() == expected
