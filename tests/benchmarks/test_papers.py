import numpy as np
import pandas as pd
import pytest

from benchmarks.cases import CASES
from benchmarks.papers.bench import Bench, day_range, mape
from benchmarks.papers.table import Row, markdown
from forecasting.evaluation.synthetic import synthetic_history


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


def test_forecasts_line_up_with_what_was_measured(tmp_path):
    settings = CASES["campus-2019"].settings
    town = synthetic_history(settings, "2019-02-01", "2019-04-03")
    columns = {"timestamp": [settings.clock.text(time) for time in town.times], "load": town.load, **town.weather}
    pd.DataFrame(columns).to_csv(tmp_path / "campus.csv.gz", index=False)
    bench, clock_change = Bench(tmp_path), day_range("2019-03-31", "2019-04-01")
    model, load = bench.model("campus", "regression", None, "2019-03-30"), town.between("2019-03-31", "2019-04-01").load
    for product, expected in {
        "next-day": load,
        "next-hour": load,
        "peak": [load.max()],
        "energy": [load.mean()],
    }.items():
        forecast, measured = bench.forecasts(model, "campus", product, clock_change)
        assert measured == pytest.approx(expected, rel=0.01) and forecast == pytest.approx(expected, rel=0.15)
    assert bench.auto("campus", "peak", clock_change, end="2019-02-05") is None
