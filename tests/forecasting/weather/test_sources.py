"""Training chooses stations, variables and inputs. All the data is synthetic."""

import functools
from dataclasses import replace

import numpy as np
import pytest

from forecasting import train
from forecasting.core.clock import DAY, HOUR
from forecasting.core.readings import Readings
from forecasting.core.smoothing import decaying_sums
from forecasting.history import WeatherIssue
from forecasting.methods.auto.attribution import PERMUTATIONS, _by_permutations, _every_coalition
from tests.forecasting.town import CLOCK, SETTINGS, TOWN, codes, issue, measured, values

YEAR = TOWN.between("2023-01-01", "2023-08-01")
AS_OF = CLOCK.time("2023-07-12T09:00")


def noise(seed, spread):
    return spread * 0.3 * decaying_sums(np.random.default_rng(seed).normal(size=len(YEAR.load)), 0.955)


def fitted(history):
    return train(history.cut(None, AS_OF - 10 * DAY), "regression")


def next_day(model, history, **options):
    return model.forecast(history, as_of=CLOCK.local(AS_OF), **{"weather": "observed", **options})


def station(error):
    return replace(YEAR, weather={"temperature": YEAR.weather["temperature"] + error})


@functools.cache
def stationed():
    stations = {"far": station(noise(1, 6)), "near": station(0), "hill": station(noise(2, 1) - 5)}
    history = replace(YEAR, weather={}).with_stations(stations)
    return history, fitted(history)


def test_the_station_that_explains_the_load_gets_the_weight():
    weights = stationed()[1].weather["stations"]
    assert weights["near"] >= 0.6 and weights.get("far", 0) <= 0.1
    assert sum(weights.values()) == pytest.approx(1)


def test_the_others_cover_for_a_silent_station_less_their_usual_offset():
    history, model = stationed()
    silent = {"near": history.stations["near"].cut(None, AS_OF - 3 * DAY), "hill": history.stations["hill"]}
    whole, covered = (next_day(model, each, with_weather=True) for each in (history, replace(history, stations=silent)))
    assert "station_silent" in codes(covered) and "station_silent" not in codes(whole)
    before, after = ([point.weather["temperature"].value for point in each.points] for each in (whole, covered))
    assert np.abs(np.subtract(before, after)).mean() < 2


def test_a_variable_that_the_forecasts_lack_is_left_out_only_once_there_are_forecasts():
    history = replace(YEAR, weather={**YEAR.weather, "humidity": 60 + noise(3, 8)})
    assert fitted(history).weather["variables"] == ["temperature", "humidity"]
    history = replace(history, issues=(issue(AS_OF - 11 * DAY), issue(AS_OF)))
    model = fitted(history)
    assert model.weather["variables"] == ["temperature"] and "lack it" in model.weather["left_out"]["humidity"]
    assert next_day(model, history, weather="known").weather_source == "forecast"


def test_an_input_that_tells_something_is_learnt_and_explained_and_another_is_left_out():
    inputs = {"production": noise(4, 1), "price": noise(5, 1)}
    settings = replace(SETTINGS, inputs=tuple(inputs))
    load = YEAR.load + 60 * inputs["production"]
    history = replace(YEAR, settings=settings, load=load, weather={**YEAR.weather, **inputs})
    model = fitted(history)
    assert model.weather["variables"] == ["temperature", "production"]
    blind = fitted(replace(YEAR, load=load))
    assert model.scores["next-day"]["mae"] < 0.5 * blind.scores["next-day"]["mae"]
    assert "production" in next_day(model, history, explain=True).points[12].explanation.contributions


def test_an_input_may_exist_only_as_forecasts():
    load, runs = YEAR.load * np.exp(noise(6, 0.05)), []
    for first in range(9, len(load) - 48, 24):
        hours = slice(first, first + 48)
        readings = Readings(YEAR.times[hours], np.full(48, HOUR), 0.9 * load[hours])
        runs.append(WeatherIssue(int(YEAR.times[first]) - 2 * HOUR, {"operator": readings}))
    history = replace(YEAR, settings=replace(SETTINGS, inputs=("operator",)), load=load, issues=tuple(runs))
    made = next_day(fitted(history), history, with_weather=True)
    assert np.abs(values(made) / measured(made, history) - 1).mean() < 0.01
    assert made.points[0].weather["operator"].source == "forecast"


@pytest.mark.parametrize("count", [6, 9])
def test_shapley_values_from_permutations_are_exact_for_pairwise_effects_at_a_linear_cost(count):
    pairs = np.random.default_rng(count).normal(size=(count, count))

    def shapley(present, shares):
        return shares @ np.einsum("ic,ij,jc->c", present, pairs, present)

    assert shapley(*_by_permutations(count)) == pytest.approx(shapley(*_every_coalition(count)))
    assert _by_permutations(count)[0].shape[1] <= PERMUTATIONS * count
