"""What holds for every registered method, on a synthetic town."""

import functools
from dataclasses import replace
from datetime import UTC, timedelta
from itertools import pairwise

import numpy as np
import pytest

from forecasting import METHODS, SeriesSettings, check_training, dump_model, history_window, load_model, train
from forecasting.adjustments import Adjustment
from forecasting.core.readings import Readings
from forecasting.errors import InvalidInput, NotEnoughData, StaleLoad
from forecasting.evaluation.synthetic import synthetic_history
from forecasting.explanations.calculator import work_through
from forecasting.formatting.dot import model_dot
from forecasting.formatting.text import forecast_text, model_text
from forecasting.history import WeatherIssue
from forecasting.request import WhatIf

SETTINGS = SeriesSettings("Europe/Paris", country="FR")
CLOCK = SETTINGS.clock
TOWN = synthetic_history(SETTINGS, "2022-01-10", "2024-12-01")
TRAINED_TO = "2024-03-11"
AS_OF = "2024-03-19T09:20"


@functools.cache
def trained(method):
    start = None if "weekly" in METHODS[method].products else "2024-01-08"
    return train(TOWN.between(start, TRAINED_TO), method)


@pytest.fixture(params=METHODS)
def model(request):
    return trained(request.param)


def numbers(forecast):
    return [number for point in forecast.points for number in (point.value, *point.quantiles.values())]


def seconds(point):
    return point.end.timestamp() - point.start.timestamp()


def reproduced(explanation):
    """The value that a reader would work out; None where the method can only give sensitivities."""
    if explanation.equations:
        return work_through(explanation.equations, explanation.inputs)[explanation.equations[-1].name]
    if explanation.rule:
        assert all(condition.holds(explanation.inputs[condition.input]) for condition in explanation.rule.conditions)
        return explanation.rule.value
    if explanation.contributions:
        return sum(explanation.contributions.values())
    assert explanation.sensitivities
    return None


def test_it_serves_what_it_lists(model):
    assert model.products == METHODS[model.method].products
    assert all(
        model.scores[product]["count"] > 0 and 0 < model.scores[product]["mape"] < 15 for product in model.products
    )


def test_forecasts_are_near_the_load(model):
    for product in model.products:
        for point in model.forecast(TOWN, product, as_of=AS_OF, weather="observed").points:
            load = TOWN.values("load", int(point.start.timestamp()), int(point.end.timestamp()))
            real = {"peak": load.max(), "energy": load.sum()}.get(product, load.mean())
            assert point.value == pytest.approx(real, rel=0.2)


def test_quantiles_never_cross(model):
    levels = (0.001, 0.05, 0.3, 0.5, 0.7, 0.95, 0.999)
    for product in model.products:
        for point in model.forecast(TOWN, product, as_of=AS_OF, quantiles=levels).points:
            values = list(point.quantiles.values())
            assert tuple(point.quantiles) == levels
            assert all(low < high for low, high in pairwise(values))
            assert values[1] < point.value < values[-2]


def test_absurd_weather_gives_no_absurd_band(model):
    for product in set(model.products) - {"weekly", "energy"}:
        options = {"hours": 192} if product == "curve" else {}
        forecast = model.forecast(TOWN, product, as_of=AS_OF, what_if=WhatIf(temperature_offset=30), **options)
        for point in forecast.points:
            assert 0 <= point.quantiles[0.05] <= point.quantiles[0.95] <= 5 * max(point.value, 1000)
        assert forecast.weather_source == "none" or "weather_out_of_range" in [each.code for each in forecast.warnings]


def test_the_band_widens_with_lead_time(model):
    product = next(each for each in ("next-day", "peak", "weekly") if each in model.products)

    def width(as_of):
        options = {"weeks": 20} if product == "weekly" else {"date": "2024-03-21"}
        points = model.forecast(TOWN, product, as_of=as_of, **options).points
        points = [point for point in points if product != "weekly" or str(point.start.date()) == "2024-07-22"]
        return np.mean([point.quantiles[0.95] - point.quantiles[0.05] for point in points])

    assert width("2024-03-14") > width("2024-07-22" if product == "weekly" else "2024-03-21")


def test_nothing_after_as_of_is_used(model):
    as_of = CLOCK.time(AS_OF)
    later = TOWN.times + CLOCK.step > as_of
    heat = Readings(TOWN.times[later][:200], np.full(200, 3600), np.full(200, 35.0))
    altered = replace(
        TOWN,
        load=np.where(later, 3 * TOWN.load, TOWN.load),
        weather={"temperature": TOWN.weather["temperature"] + 9 * later},
        issues=(WeatherIssue(as_of + 1, {"temperature": heat}),),
    )
    for product in model.products:
        blind = model.forecast(TOWN.cut(history_window(as_of)[0], as_of), product, as_of=AS_OF)
        assert model.forecast(altered, product, as_of=AS_OF) == blind


def test_observed_weather_lets_no_load_through(model):
    later = TOWN.times + CLOCK.step > CLOCK.time(AS_OF)
    altered = replace(TOWN, load=np.where(later, np.nan, TOWN.load))
    for product in model.products:
        both = (model.forecast(history, product, as_of=AS_OF, weather="observed") for history in (TOWN, altered))
        assert next(both) == next(both)


@pytest.mark.parametrize(("day", "hours"), [("2024-03-31", 23), ("2024-10-27", 25)])
def test_a_clock_change_gives_the_real_day(model, day, hours):
    for product in set(model.products) - {"next-hour", "curve"}:
        as_of = CLOCK.local(CLOCK.time(day) - (7 * 86400 if product == "weekly" else 15 * 3600))
        points = model.forecast(TOWN, product, as_of=as_of, **({"weeks": 1} if product == "weekly" else {})).points
        assert sum(map(seconds, points)) == 3600 * (hours + 144 * (product == "weekly"))
        assert all(one.end.astimezone(UTC) == two.start.astimezone(UTC) for one, two in pairwise(points))
        if product == "energy":
            assert points[0].value == pytest.approx(hours * points[0].average_load)


def test_every_hour_of_a_clock_change_can_be_the_origin(model):
    for start in ("2024-03-31", "2024-10-27"):
        for hour in range(1, 5):
            as_of = CLOCK.local(CLOCK.time(start) + 3600 * hour)
            point = model.forecast(TOWN, model.products[0], as_of=as_of).points[0]
            assert point.start.timestamp() >= as_of.timestamp()
            assert 0 < point.quantiles[0.05] < point.quantiles[0.95]


def test_a_saved_model_gives_the_same_forecast(model):
    loaded = load_model(dump_model(model))
    assert (loaded.params, loaded.scores, loaded.explanation()) == (model.params, model.scores, model.explanation())
    for product in model.products:
        both = (each.forecast(TOWN, product, as_of=AS_OF, explain=True) for each in (model, loaded))
        assert next(both) == next(both)


def test_earlier_requests_leave_no_trace(model):
    first = numbers(model.forecast(TOWN, model.products[0], as_of=AS_OF))
    model.forecast(TOWN, model.products[-1], as_of="2024-06-01", explain=True)
    assert numbers(model.forecast(TOWN, model.products[0], as_of=AS_OF)) == first


@pytest.mark.parametrize("as_of", [AS_OF, "2024-10-27"])
def test_the_explanation_reproduces_the_value(model, as_of):
    for product in model.products:
        forecast = model.forecast(TOWN, product, as_of=as_of, explain=True)
        assert numbers(forecast) == numbers(model.forecast(TOWN, product, as_of=as_of))
        for point in forecast.points:
            assert point.explanation.inputs
            assert reproduced(point.explanation) in (None, pytest.approx(point.value, rel=1e-6))
        assert forecast.unit in forecast_text(forecast)


def test_an_adjustment_moves_the_value_and_keeps_the_models_own(model):
    as_of = CLOCK.time(AS_OF)
    more = Adjustment(as_of - 86400, as_of + 60 * 86400, "add", 100, "a new plant", "the desk")
    for product in model.products:
        plain = model.forecast(TOWN, product, as_of=AS_OF).points[0]
        point = model.forecast(TOWN, product, as_of=AS_OF, adjustments=[more], explain=True).points[0]
        change = 2400 if product == "energy" else 100
        assert (point.model_value, point.value) == (plain.value, pytest.approx(plain.value + change))
        assert point.quantiles[0.9] == pytest.approx(plain.quantiles[0.9] + change)
        assert [step.change for step in point.explanation.adjustments] == [pytest.approx(change)]


def test_the_model_describes_each_product(model):
    for product in model.products:
        explanation = model.explanation(product)
        assert explanation.parts
        assert all(part.equations or part.rules or part.drivers for part in explanation.parts)
        assert explanation.parts[0].name in model_text(explanation)
        assert model_dot(explanation).startswith("digraph")


def test_old_load_is_declared_and_then_refused(model):
    history, end = TOWN.between(None, "2024-04-10"), CLOCK.local(CLOCK.time("2024-04-10"))
    late = model.forecast(history, model.products[0], as_of=end + timedelta(days=7))
    assert "stale_load" in [warning.code for warning in late.warnings]
    with pytest.raises(StaleLoad, match=r"2024-04-10T00:00.*as_of=latest"):
        model.forecast(history, model.products[0], as_of=end + timedelta(days=7, hours=1))


def test_a_forecast_from_within_training_says_so(model):
    forecast = model.forecast(TOWN, model.products[0], as_of="2024-03-04")
    assert "trained_past_as_of" in [warning.code for warning in forecast.warnings]


@pytest.mark.parametrize("method", METHODS)
def test_too_little_data_and_unknown_parameters_are_refused(method):
    with pytest.raises(NotEnoughData, match=f"needs {METHODS[method].min_days} days"):
        check_training(TOWN.between("2024-01-01", "2024-01-15"), method)
    with pytest.raises(InvalidInput, match="no parameter 'magic'"):
        check_training(TOWN, method, {"magic": 1})
