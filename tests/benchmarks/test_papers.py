import numpy as np
import pytest

from benchmarks.papers.bench import mape
from benchmarks.papers.table import Row, markdown


def test_a_row_shows_its_gap_only_where_the_data_is_the_papers():
    rows = [Row("a", "puget", 2, 2.5, 1.234), Row("b", "campus", 2, 3, comparable=False), Row("c", "isone", None, 1)]
    assert list(markdown(rows))[2:] == [
        "| a | puget | 2.00 | 2.50 | 1.23 | +25% |",
        "| b | campus | 2.00 | 3.00 |  | other data |",
        "| c | isone |  | 1.00 |  |  |",
    ]


def test_a_missing_reading_is_skipped_but_a_missing_forecast_is_not():
    assert mape(np.array([110.0, 5]), np.array([100, np.nan])) == pytest.approx(10)
    assert np.isnan(mape(np.array([110, np.nan]), np.array([100.0, 5])))
