import json
from dataclasses import asdict, replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

from forecasting.drivers import analyse_drivers
from forecasting.errors import InvalidInput, NotEnoughData
from forecasting.evaluation.synthetic import synthetic_history
from forecasting.events import Event
from forecasting.series import SeriesSettings

SETTINGS = SeriesSettings("UTC", country="US")
TOWN = synthetic_history(SETTINGS, "2021-01-01", "2024-04-01")
TEMPERATURE = TOWN.weather["temperature"].reshape(-1, 24).mean(axis=1)


@cache
def town():
    return analyse_drivers(TOWN)


def built(heating=0.0, cooling=0.0, growth=0.0, base=1000.0):
    """Synthetic load with known thresholds of 10 and 18 degrees."""
    level = base + heating * np.maximum(10 - TEMPERATURE, 0) + cooling * np.maximum(TEMPERATURE - 18, 0)
    level += growth * np.arange(len(level)) / 365.25
    swing = 200 * np.sin(np.arange(24) * np.pi / 12) + np.random.default_rng(7).normal(0, 20, (len(level), 24))
    return replace(TOWN, load=(level[:, None] + swing).ravel())


def by_input(drivers):
    return {each.input: each for each in drivers.correlations}


def codes(drivers):
    return {warning.code for warning in drivers.warnings}


def test_correlations_agree_with_pandas():
    load, temperature = (pd.DataFrame(each.reshape(-1, 24)) for each in (TOWN.load, TOWN.weather["temperature"]))
    average, peak, found = load.mean(axis=1), load.max(axis=1), by_input(town())
    for name, values in {
        "average_load_1": average.shift(1),
        "peak_load_7": peak.shift(7),
        "peak_load_change_2": peak.diff(2),
        "max_temperature": temperature.max(axis=1),
        "min_temperature_2": temperature.min(axis=1).shift(2),
    }.items():
        assert (found[name].average_load, found[name].peak_load) == pytest.approx(
            (average.corr(values), peak.corr(values))
        )
        assert found[name].days == values.count()
    lags = {lag.hours: lag.correlation for lag in town().autocorrelation}
    assert [lags[1], lags[24], lags[168]] == pytest.approx([pd.Series(TOWN.load).autocorr(n) for n in (1, 24, 168)])
    assert not town().warnings


def test_heating_adds_to_the_composite_factor():
    found = analyse_drivers(built(heating=30)).composite_correlation["peak_load"]
    assert found.temperature_correlation < -0.8
    assert found.value == pytest.approx((found.load_correlation - found.temperature_correlation) / 2)


def test_thresholds_slopes_and_growth_are_recovered():
    drivers = analyse_drivers(built(heating=12, cooling=30, growth=25))
    response, trend = drivers.temperature_response["average_load"], drivers.growth["average_load"]
    assert (response.heating.threshold, response.cooling.threshold) == pytest.approx((10, 18), abs=0.6)
    assert (response.heating.load_per_degree, response.cooling.load_per_degree) == pytest.approx((12, 30), rel=0.08)
    assert (trend.load_per_year, trend.weather_corrected) == (pytest.approx(25, abs=0.5), True)
    assert drivers.composite_correlation["average_load"].temperature_input == "degrees_from_comfort"


@pytest.mark.parametrize(("heating", "cooling"), [(12, 0), (0, 30), (0, 0)])
def test_a_response_that_is_not_there_is_not_found(heating, cooling):
    response = analyse_drivers(built(heating, cooling)).temperature_response["average_load"]
    assert (response.heating is not None, response.cooling is not None) == (heating > 0, cooling > 0)


def test_a_part_year_is_compared_with_the_same_days():
    assert town().growth["average_load"].percent_per_year == pytest.approx(2, abs=0.3)
    seasonal = built().load + 300 * np.cos(2 * np.pi * TOWN.times / 86400 / 365.25)
    years = analyse_drivers(replace(TOWN, load=seasonal)).years
    assert [(each.year, each.days) for each in years] == [(2021, 365), (2022, 365), (2023, 365), (2024, 91)]
    assert years[3].average_load > 1.1 * years[2].average_load
    assert (years[0].change_percent, years[3].change_percent) == (None, pytest.approx(0, abs=0.6))


def test_net_load_grows_by_no_percentage():
    drivers = analyse_drivers(built(heating=12, growth=25, base=-80))
    assert drivers.growth["average_load"].load_per_year == pytest.approx(25, abs=0.5)
    assert drivers.growth["average_load"].percent_per_year is None


def test_working_days_and_days_off_share_out_the_days():
    working, off = analyse_drivers(TOWN, "working"), analyse_drivers(TOWN, "off")
    assert working.days + off.days == town().days and 2 * off.days < working.days
    assert by_input(working)["day_off"].average_load is None and by_input(town())["day_off"].average_load < -0.4


def test_faults_and_outages_are_left_out():
    load = TOWN.load.copy()
    load[500::997] *= 10
    load[4800:4848] /= 3
    outage = Event("storm", TOWN.times[4800], TOWN.times[4848], "outage")
    drivers = analyse_drivers(replace(TOWN, load=load, events=(outage,)))
    assert drivers.days == town().days - 2
    assert drivers.years[1].peak_load == pytest.approx(town().years[1].peak_load, rel=0.02)


def test_days_without_a_weather_variable_do_not_count_for_it():
    wind = np.random.default_rng(0).uniform(1, 9, len(TOWN.load))
    wind[: 24 * 100] = np.nan
    found = by_input(analyse_drivers(replace(TOWN, weather={**TOWN.weather, "wind_speed": wind})))
    assert found["wind_speed"].days == found["mean_temperature"].days - 100


@pytest.mark.parametrize(
    ("history", "warnings"),
    [
        (TOWN.between(None, "2021-01-01T01:00"), {"short_history", "no_temperature"}),
        (TOWN.between(None, "2021-01-04"), {"short_history"}),
        (replace(TOWN, weather={}), {"no_temperature"}),
        (replace(TOWN, weather={"temperature": np.full(len(TOWN.load), 5.0)}), {"no_temperature"}),
        (replace(TOWN, load=np.full(len(TOWN.load), 0.1)), {"constant_load"}),
        (replace(TOWN, load=np.zeros(len(TOWN.load))), {"constant_load"}),
    ],
)
def test_what_cannot_be_known_is_none_and_a_warning_says_why(history, warnings):
    drivers = analyse_drivers(history)
    assert "NaN" not in json.dumps(asdict(drivers), default=str)
    assert codes(drivers) == warnings
    assert drivers.temperature_response == drivers.composite_correlation == {"average_load": None, "peak_load": None}


def test_no_load_and_an_unknown_choice_of_days_are_refused():
    with pytest.raises(NotEnoughData, match="no load"):
        analyse_drivers(TOWN.between("2030-01-01"))
    with pytest.raises(InvalidInput, match="all, working, off"):
        analyse_drivers(TOWN, "mondays")
