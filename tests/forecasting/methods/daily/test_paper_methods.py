"""What gmdh, tree, ann, local-ann and two-step promise beyond the contract of all methods."""

from dataclasses import replace
from datetime import date
from functools import cache

import numpy as np
import pytest

from forecasting import dump_model, load_model, train
from forecasting.adjustments import Adjustment
from forecasting.core.clock import DAY, HOUR
from forecasting.evaluation.synthetic import synthetic_history
from forecasting.events import Event, coverage
from forecasting.explanations.calculator import work_through
from forecasting.features.cleaned_days import training_days
from forecasting.features.days import PEAK
from forecasting.formatting.dot import model_dot
from forecasting.formatting.text import forecast_text, model_text
from forecasting.methods.daily.ann import method as ann
from forecasting.methods.daily.ann.curves import fit_hourly
from forecasting.methods.daily.ann.inputs import NEXT_STEP
from forecasting.methods.daily.ann.totals import fit_daily
from forecasting.methods.daily.gmdh import method as gmdh
from forecasting.methods.daily.thesis import local_ann, tree
from forecasting.request import WhatIf
from forecasting.series import SeriesSettings

SETTINGS = SeriesSettings("UTC", country="US")
SPLIT, WEDNESDAY = "2023-03-01", "2023-03-08"
FAIR = 'fair {0} "A"'
QUICK = {"gmdh": {"max_layers": 2}, "ann": {"steps": 300}, "local-ann": {"epochs": 50}, "two-step": {"epochs": 50}}


def quiet(done):
    pass


@cache
def town():
    """A synthetic winter, in which a fair on every fifth day adds 400 to the load."""
    history = synthetic_history(SETTINGS, "2022-11-01", "2023-03-20")
    fairs = tuple(Event(FAIR, start, start + DAY) for start in range(history.start, history.end - 20 * DAY, 5 * DAY))
    return replace(history, load=history.load + 400 * coverage(fairs, history.times, HOUR), events=fairs)


def with_fair_on_wednesday():
    start = SETTINGS.clock.time(WEDNESDAY)
    return replace(town(), events=(*town().events, Event(FAIR, start, start + DAY)))


@cache
def model(method, **params):
    return load_model(dump_model(train(town().between(None, SPLIT), method, QUICK.get(method, {}) | params)))


def point(method, product, history=None, **options):
    options = {"as_of": WEDNESDAY, "weather": "observed", "explain": True} | options
    return model(method).forecast(history or town(), product, **options).points[0]


@cache
def growing():
    """Synthetic days that grow 2% a year, three years of rows to learn from, and rows of the second year after."""
    days = training_days(synthetic_history(SETTINGS, "2019-01-01", "2023-03-01"))
    return days, days.usable_rows[:1088], days.usable_rows[-40:]


@pytest.mark.parametrize(
    ("method", "product"),
    [
        ("gmdh", "next-day"),
        ("tree", "peak"),
        ("ann", "next-day"),
        ("ann", "peak"),
        ("local-ann", "peak"),
        ("two-step", "peak"),
    ],
)
def test_an_event_seen_in_training_moves_the_forecast_by_about_its_effect(method, product):
    assert point(method, product, with_fair_on_wednesday()).value - point(method, product).value == pytest.approx(
        400, rel=0.3
    )


def test_the_rule_names_the_event():
    explanation = point("tree", "peak", with_fair_on_wednesday()).explanation
    assert explanation.inputs["event"] == FAIR
    assert all(each.holds(explanation.inputs[each.input]) for each in explanation.rule.conditions)


@pytest.mark.parametrize("method", ["gmdh", "tree", "ann", "local-ann", "two-step"])
def test_the_written_forms_name_every_part_and_input(method):
    whole = model(method).explanation(product="peak", month=3)
    assert all(part.name in model_text(whole) and part.name in model_dot(whole) for part in whole.parts) and whole.parts
    forecast = model(method).forecast(town(), "peak", as_of=WEDNESDAY, explain=True)
    assert all(meaning in forecast_text(forecast) for meaning in forecast.points[0].explanation.meanings.values())


@pytest.mark.parametrize("params", [{}, {"criterion": "regularity", "strategy": "iterated", "inputs": "extended"}])
@pytest.mark.parametrize("product", ["next-hour", "next-day"])
def test_the_equations_of_every_variant_give_the_forecast(params, product):
    forecast = model("gmdh", **params).forecast(with_fair_on_wednesday(), product, as_of=WEDNESDAY, explain=True)
    for each in forecast.points:
        assert work_through(each.explanation.equations, each.explanation.inputs)["Load"] == pytest.approx(each.value)


@pytest.mark.parametrize(("growth", "name"), [("normalise", "F"), ("input", "R")])
def test_the_equations_carry_growth_past_training(growth, name):
    days, past, later = growing()
    params = gmdh.METHOD.checked_params({"growth": growth, "max_layers": 1, "cpm": 0.1})
    predictor, sample = (
        gmdh.NextDay(gmdh.fit_networks(days, past, params, False, quiet), False),
        days.samples(later[:1]),
    )
    explanations = predictor.explain(sample, np.arange(24))
    assert any(name in each.inputs for each in explanations)
    assert [work_through(each.equations, each.inputs)["Load"] for each in explanations] == pytest.approx(
        predictor.curves(sample)[0]
    )
    assert (predictor.curves(days.samples(later)) / days.load[later]).mean() == pytest.approx(1, abs=0.01)


def test_in_a_later_year_the_rule_is_scaled_and_still_met():
    days, past, later = growing()
    trees = tree.fit_trees(days, past, tree.METHOD.checked_params({"alpha": 0.1}), quiet)
    assert trees.growth.since_training(days.first_day + later) == pytest.approx(1.02, abs=0.01)
    for row in later:
        sample = days.samples(np.array([row]))
        found = trees.explain_total(sample, PEAK, 1)
        assert found.rule.value == pytest.approx(trees.totals(sample)[0, PEAK])
        assert all(each.holds(found.inputs[each.input]) for each in found.rule.conditions)


@pytest.mark.parametrize("product", ["peak", "energy"])
def test_anns_sensitivities_are_what_a_warmer_day_does(product):
    plain, warmer = point("ann", product), point("ann", product, what_if=WhatIf(temperature_offset=0.01))
    slope = sum(value for name, value in plain.explanation.sensitivities.items() if name.endswith("temperature"))
    assert slope < 0
    assert (warmer.value - plain.value) / 0.01 == pytest.approx(slope, rel=0.01)


def test_sensitivities_to_load_hold_under_growth():
    days, past, later = growing()
    sample, params = days.samples(later[:1]), ann.METHOD.checked_params({"steps": 40, "inputs": "extended"})
    higher, today = replace(sample, past=sample.past + 0.01), days.load[later[:1]]
    local = local_ann.fit_local_networks(days, past, local_ann.METHOD.checked_params({}))
    for predictor in (local, fit_daily(days, past, params, quiet)):
        slopes = predictor.explain_total(sample, PEAK, 1).sensitivities
        change = (predictor.totals(higher) - predictor.totals(sample))[0, PEAK] / 0.01
        assert change == pytest.approx(sum(slopes[name] for name in slopes if name.endswith("load")), abs=1e-4)
    hourly = fit_hourly(days, past, NEXT_STEP, params, quiet)
    slopes = hourly.explain_step(sample, today, 9).sensitivities
    change = (hourly.step(sample, today + 0.01, 9) - hourly.step(sample, today, 9))[0] / 0.01
    assert change == pytest.approx(slopes["previous_load"] + slopes["second_previous_load"], rel=1e-3)


@pytest.mark.parametrize(
    ("product", "own_input", "hours"),
    [
        ("next-hour", "previous_load", 1),
        ("next-day", "midnight_load", 1),
        ("peak", "max_temperature", 1),
        ("energy", "max_temperature", 24),
    ],
)
def test_ann_serves_each_product_from_its_own_network_with_adjustments(product, own_input, hours):
    start = SETTINGS.clock.time(WEDNESDAY)
    adjusted = point("ann", product, adjustments=[Adjustment(start, start + DAY, "add", 50)])
    assert own_input in adjusted.explanation.inputs
    assert adjusted.model_value == pytest.approx(point("ann", product).value)
    assert adjusted.value == pytest.approx(adjusted.model_value + 50 * hours)


def test_the_delta_rule_beats_repeating_the_last_hour():
    days = training_days(town())
    past, test = np.split(days.usable_rows, [100])
    networks = fit_hourly(days, past, NEXT_STEP, ann.METHOD.checked_params({"optimiser": "delta"}), quiet)
    errors = networks.steps(days.samples(test), days.load[test]) - days.load[test]
    assert np.abs(errors).mean() < 0.6 * np.abs(np.diff(days.load[test])).mean()


@pytest.mark.parametrize(("as_of", "weekdays"), [(WEDNESDAY, {1, 2, 3, 4}), ("2023-03-12", {6, 0})])
def test_similar_days_are_past_days_of_the_same_kind(as_of, weekdays):
    similar = point("local-ann", "energy", as_of=as_of).explanation.similar_days
    assert len(set(similar)) == len(similar) >= 8
    assert max(similar) < SPLIT
    assert {date.fromisoformat(day).weekday() for day in similar} <= weekdays


def test_a_local_forecast_depends_on_neither_the_unit_of_temperature_nor_other_forecasts():
    fahrenheit = replace(
        town(),
        settings=replace(SETTINGS, temperature_unit="F"),
        weather={"temperature": town().weather["temperature"] * 1.8 + 32},
    )
    found = []
    for history, test in ((town(), [125]), (fahrenheit, [125, 126, 127])):
        days = training_days(history)
        networks = local_ann.fit_local_networks(days, days.usable_rows[:100], local_ann.METHOD.checked_params({}))
        found.append(networks.totals(days.samples(np.array(test)))[0])
    assert found[0] == pytest.approx(found[1], rel=1e-5)


def test_the_second_step_takes_the_trees_average_load():
    explanation = point("two-step", "peak").explanation
    assert explanation.inputs["tree_average_load"] == pytest.approx(point("tree", "energy").average_load)
    assert " where " in explanation.meanings["tree_average_load"]
