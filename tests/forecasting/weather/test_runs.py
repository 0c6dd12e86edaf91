"""Many weather forecast runs at once, against a slow reading of the same runs."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from forecasting.core.clock import DAY, HOUR
from forecasting.core.readings import Readings
from forecasting.history import WeatherIssue
from forecasting.weather.runs import Runs
from tests.forecasting.town import SETTINGS

START = 19_000 * DAY
runs = st.lists(
    st.tuples(st.integers(-48 * 60, 120 * 60), st.integers(-3, 30), st.integers(1, 90)),
    max_size=8,
    unique_by=lambda run: run[0],
)


def issues(drawn):
    """Each run holds its own number, from some hours after the minute of its issue."""
    found = []
    for number, (minute, delay, hours) in enumerate(sorted(drawn)):
        starts = START + HOUR * (minute // 60 + delay + np.arange(hours))
        readings = Readings(starts, np.full(hours, HOUR), np.full(hours, float(number)))
        found.append(WeatherIssue(START + 60 * minute, {"temperature": readings}))
    return found


def newest(stored, time, issued_by):
    holding = [run.readings["temperature"] for run in stored if run.issued_at <= issued_by]
    return next((each.values[0] for each in reversed(holding) if time in each.starts), np.nan)


@given(runs, st.integers(0, 30 * 60), st.integers(1, 70))
def test_each_day_knows_the_newest_run_issued_by_its_cut(drawn, cut_minute, width):
    stored, cut = issues(drawn), START + 60 * cut_minute
    table = Runs.of(stored, "temperature", SETTINGS, START, HOUR).as_known(cut, 4, width)
    expected = [
        [newest(stored, START + day * DAY + hour * HOUR, cut + day * DAY) for hour in range(width)] for day in range(4)
    ]
    np.testing.assert_array_equal(table, expected)


@given(runs)
def test_each_interval_takes_the_newest_run_issued_by_its_start(drawn):
    stored = issues(drawn)
    values, _ = Runs.of(stored, "temperature", SETTINGS, START, HOUR).before_each(100)
    np.testing.assert_array_equal(values, [newest(stored, time, time) for time in START + HOUR * np.arange(100)])
