import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forecasting.cleaning import REASONS, weather_faults
from forecasting.core.variables import WEATHER_VARIABLES
from forecasting.series import SeriesSettings


def flagged(readings, variable="temperature", unit="C", every=1, minutes=60):
    values = np.full(len(readings) * every, np.nan)
    values[::every] = readings
    series = SeriesSettings("UTC", minutes, temperature_unit=unit)
    faults = weather_faults(variable, values, np.arange(len(values)) * minutes * 60, series)
    return {int(at) / every: REASONS[faults[at]] for at in np.flatnonzero(faults)}


@pytest.mark.parametrize(
    ("variable", "usual", "wrong"),
    [
        ("temperature", 20, 75),
        ("temperature", 20, -99),
        ("humidity", 60, 150),
        ("wind_speed", 4, -1),
        ("irradiance", 300, 9999),
        ("cloud_cover", 50, np.inf),
    ],
)
def test_impossible_values_are_caught(variable, usual, wrong):
    assert flagged([usual, usual, wrong], variable) == {2: "impossible"}


def test_limits_follow_the_temperature_unit():
    assert flagged([110, 113, 111, 150], unit="F") == {3: "impossible"}


@pytest.mark.parametrize("every", [1, 4, 12])
def test_a_sentinel_zero_is_caught_in_coarse_weather_too(every):
    assert flagged([42, 41, 0, 0, 40, 41, 0], unit="F", every=every, minutes=15) == dict.fromkeys(
        [2, 3, 6], "false_zero"
    )


def test_a_real_zero_is_left_alone():
    assert flagged([6, 3, 0, 0, -2, 0, 5, 0], unit="F") == {}
    assert flagged([1, 0, 0, 0, 6, 8]) == {}
    assert flagged([9, 0, 8], "wind_speed") == {}


def test_spikes_are_caught_anywhere():
    assert flagged([45, 10, 11, 30, 12, 11, -9, -8, 10, 11, 35]) == dict.fromkeys([0, 3, 6, 7, 10], "spike")


def test_a_cool_change_is_left_alone_also_as_the_last_reading():
    assert flagged([39, 41, 42, 27]) == flagged([39, 41, 42, 27, 25, 24]) == {}


def test_a_desert_day_in_three_hourly_readings_is_left_alone():
    assert flagged([8, 6, 5, 19, 31, 33, 20, 12] * 3, every=3) == {}


def test_a_thermometer_stuck_for_days_is_caught():
    assert flagged([5, 6, *[7] * 60]) == dict.fromkeys(range(3, 62), "stuck")
    assert flagged([5, 6, *[7] * 24]) == {}


@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.lists(st.floats() | st.floats(-30, 50) | st.just(0), max_size=20), st.sampled_from(WEATHER_VARIABLES))
def test_a_missing_reading_is_never_flagged(readings, variable):
    assert not any(np.isnan(readings[int(at)]) for at in flagged(readings, variable))
