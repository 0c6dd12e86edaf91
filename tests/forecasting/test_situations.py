"""Things that happen to a synthetic load or to its meter, at random sizes and times."""

import functools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from forecasting import SeriesSettings, dump_model, load_model, train
from forecasting.cleaning import load_faults, quality
from forecasting.core.clock import DAY, HOUR
from forecasting.evaluation.synthetic import synthetic_history
from forecasting.events import Event
from forecasting.methods.similar_day import similar_day_forecast
from tests.forecasting.town import TOWN, codes, measured, trained, values

PLACES = (("America/New_York", 60, "US"), ("Australia/Sydney", 30, "AU"), ("Asia/Kolkata", 15, "IN"))
LOAD_WARNINGS = {"load_replaced", "load_jump", "load_implausible", "load_at_zero"}
quick = settings(derandomize=True, max_examples=25, deadline=None)
places, days, hours = st.sampled_from(PLACES), st.integers(125, 180), st.integers(0, 23)


@functools.cache
def town(place):
    """Two hundred days from Monday 2 January 2023, across the clock changes of spring and autumn."""
    timezone, minutes, country = place
    return synthetic_history(SeriesSettings(timezone, minutes, country=country), "2023-01-02", "2023-07-21", seed=2)


@functools.cache
def model(place, stored_before=False):
    found = train(town(place).between(None, "2023-05-01"), "regression")
    if stored_before:
        pipeline = replace(found.forecaster.pipeline, known_load=None)
        return replace(found, forecaster=replace(found.forecaster, pipeline=pipeline))
    return found


def calendar(history):
    day, slot = history.settings.clock.locate(history.times)
    return day - day[0], slot / history.settings.clock.per_hour


def moment(history, day, hour=0):
    clock = history.settings.clock
    return clock.day_start(clock.day_of(history.start) + day) + hour * HOUR


def forecast(chosen, history, time, product="next-day"):
    return chosen.forecast(history, product, as_of=history.settings.clock.local(time), weather="observed")


def error(found, truth):
    return np.abs(values(found) / measured(found, truth) - 1).mean()


def set_aside(history, end, since):
    """How many readings from ``since`` on a forecast at ``end`` takes for faults."""
    known = history.cut(end - 80 * DAY, end)
    return np.count_nonzero(load_faults(known.load, known.times, known.settings, known.events)[known.times >= since])


def changed(history, where, load):
    return replace(history, load=np.where(where, load, history.load))


@settings(quick, max_examples=60)
@given(places, days, st.integers(0, 95), st.booleans())
def test_ordinary_load_raises_no_alarm(place, day, quarter, stored_before):
    history = town(place)
    found = forecast(model(place, stored_before), history, moment(history, day) + 900 * quarter, "next-hour")
    assert not LOAD_WARNINGS & {*codes(found)}


@settings(quick, max_examples=50)
@given(places, days, hours, st.floats(0.3, 2.5), st.integers(1, 2))
def test_wrong_last_readings_leave_the_forecast_near_the_truth_or_are_declared(place, day, hour, factor, count):
    truth = town(place)
    now = moment(truth, day, hour)
    history = changed(truth, truth.times >= now - count * truth.settings.clock.step, factor * truth.load)
    found = forecast(model(place), history, now, "next-hour")
    assert error(found, truth) < 0.1 or {"load_jump", "load_replaced"} & {*codes(found)}
    if count == 1 and abs(factor - 1) > 0.2:
        assert error(found, truth) < 0.06


@quick
@given(places, days, hours, st.sampled_from([0.75, 0.85, 1.2, 1.35]))
def test_a_jump_is_followed_once_it_has_lasted(place, day, hour, factor):
    start = moment(town(place), day, hour)
    history = changed(town(place), town(place).times >= start, factor * town(place).load)
    assert "load_jump" not in codes(forecast(model(place), history, start + 4 * HOUR, "next-hour"))


def noise(load):
    return np.random.default_rng(0).normal(0, 1, len(load))


FAULTS = {
    "a thousand times": lambda load: 1000 * load,
    "a thousandth": lambda load: load / 1000,
    "four times": lambda load: 4 * load,
    "a quarter": lambda load: load / 4,
    "reversed": np.negative,
    "noise around zero": noise,
    "noise around the usual level": lambda load: 1000 + noise(load),
    "zero": np.zeros_like,
}


@pytest.mark.parametrize("fault", FAULTS)
@settings(quick, max_examples=8)
@given(places, st.integers(121, 135), hours, st.integers(1, 60 * 24), st.booleans())
@example(PLACES[0], 125, 10, 26, True)
def test_a_lasting_fault_is_declared_in_every_forecast(fault, place, day, hour, later, stored_before):
    truth = town(place)
    start = moment(truth, day, hour)
    later = max(later, 24) if fault == "noise around the usual level" else later
    history = changed(truth, truth.times >= start, FAULTS[fault](truth.load))
    found = forecast(model(place, stored_before), history, start + later * HOUR)
    assert LOAD_WARNINGS & {*codes(found)}


def test_a_reversed_net_load_is_declared_though_it_stays_in_range():
    net = replace(town(PLACES[0]), load=town(PLACES[0]).load - 1050)
    history = changed(net, net.times >= moment(net, 130), -net.load)
    found = forecast(train(net.between(None, "2023-05-01"), "regression"), history, moment(net, 133))
    assert "risen when it used to fall" in found.warnings[0].detail


def test_weekly_and_fallback_forecasts_declare_a_wrong_unit_too():
    history = changed(TOWN, TOWN.times >= TOWN.end - 10 * DAY, 1000 * TOWN.load)
    assert "load_implausible" in codes(trained("least-squares").forecast(history, "weekly"))
    assert "load_implausible" in codes(similar_day_forecast(history))


@settings(quick, max_examples=40)
@given(
    places, st.sampled_from([1, 7]), st.integers(0, 6), hours, st.integers(1, 10), st.sampled_from([0.1, 0.4, 2, 4, 12])
)
def test_what_recurs_by_the_day_or_week_is_load(place, period, first, hour, length, factor):
    day, time = calendar(town(place))
    habit = (24 * (day - first) + time - hour) % (24 * period) < length
    history = changed(town(place), habit, factor * town(place).load)
    start = moment(history, 140 + first, hour)
    for end in (start + history.settings.clock.step, start + length * HOUR, start + 3 * DAY):
        assert set_aside(history, end, end - 8 * DAY) == 0


@quick
@given(places, days, st.integers(0, 8), st.sampled_from([0.3, 2, 4, 12]))
def test_a_spike_beside_a_weekly_habit_is_still_a_fault(place, day, hour, factor):
    weekday, time = calendar(town(place))
    habit = (weekday % 7 == (day + 3) % 7) & (time >= 12) & (time < 18)
    spike = town(place).times == moment(town(place), day, hour)
    history = changed(town(place), habit | spike, np.where(spike, factor, 4) * town(place).load)
    assert [flag.start for flag in quality(history) if flag.variable == "load"] == list(history.times[spike])


@quick
@given(places, st.integers(2, 14), st.integers(5, 9), st.integers(8, 15), st.floats(2, 20), st.booleans())
def test_a_restart_is_load_from_its_first_day(place, weeks, hour, length, factor, marked):
    base, restart = town(place), 175
    day, time = calendar(base)
    working = (day % 7 < 5) & (time >= hour) & (time < hour + length) & ((day < restart - 7 * weeks) | (day >= restart))
    history = replace(base, load=np.where(working, 200 * factor, 200) * (1 + 0.03 * noise(base.load)))
    if marked or weeks > 9:
        shutdown = Event("shutdown", moment(base, restart - 7 * weeks), moment(base, restart))
        history = replace(history, events=(shutdown,))
    for later in (1, 2, 5, 9):
        known = history.cut(moment(base, restart + later - 80), moment(base, restart + later))
        faults = load_faults(known.load, known.times, known.settings, known.events)
        kept = faults[(known.times >= moment(base, restart)) & (known.load > 300)] == 0
        assert kept.mean() > 0.97


@quick
@given(places, days, st.floats(500, 4000), st.integers(1, 10))
def test_the_middays_of_a_new_solar_farm_are_load(place, first, capacity, later):
    day, time = calendar(town(place))
    clouds = np.interp(24 * day + time, np.arange(4800), np.random.default_rng(first).uniform(0.5, 1, 4800))
    output = capacity * np.maximum(np.cos((time - 12.5) * np.pi / 13), 0) * clouds
    history = changed(town(place), day >= first, town(place).load - output)
    assert set_aside(history, moment(history, first + later), moment(history, first)) == 0


@quick
@given(places, days, hours, st.sampled_from([0.2, 0.3, 0.5, 2, 3, 5]), st.integers(4, 200))
def test_a_shift_that_varies_as_load_does_is_kept_after_three_hours(place, day, hour, factor, later):
    start = moment(town(place), day, hour)
    history = changed(town(place), town(place).times >= start, factor * town(place).load)
    assert set_aside(history, start + later * HOUR, start) == 0


def pump(rest):
    """It rests from October to March, and stops ten days later in its second autumn."""
    history = synthetic_history(SeriesSettings("Europe/Madrid"), "2022-04-01", "2024-01-01")
    day, _ = calendar(history)
    return changed(history, ((day >= 183) & (day < 365)) | (day >= 558), rest)


@pytest.mark.parametrize("rest", [0.0, 5.0])
def test_a_rest_that_recurs_by_the_year_is_load(rest):
    assert [flag for flag in quality(pump(rest)) if flag.variable == "load"] == []


def test_a_model_remembers_last_years_rest_and_declares_the_zeros():
    history = pump(0.0)
    stored = load_model(dump_model(train(history.between(None, "2023-09-15"), "regression")))
    for later in (1, 5, 20, 81):
        found = forecast(stored, history, moment(history, 558 + later))
        assert "load_at_zero" in codes(found) and "load_replaced" not in codes(found)
        assert later < 20 or values(found).max() < 100


def test_the_zeros_of_a_dead_meter_are_not_learnt():
    history = town(PLACES[0])
    dead = changed(history, history.times >= moment(history, 180), 0)
    assert train(dead, "regression").forecaster.pipeline.load_range.low > 500


def test_a_meter_that_has_only_read_zero_raises_no_alarm():
    spare = replace(town(PLACES[0]), load=np.zeros_like(town(PLACES[0]).load), weather={})
    assert train(spare, "regression").forecast(spare).warnings == ()


@pytest.mark.parametrize(("years", "count"), [(0.3, 1), (47, 1), (47, 48), (-50, 1)])
def test_a_mistyped_date_moves_neither_end_of_the_load(years, count):
    history = town(PLACES[0])
    gap, stray = np.full(int(abs(years) * 8760), np.nan), np.full(count, 1000.0)
    if years > 0:
        longer = replace(history, load=np.concatenate([history.load, gap, stray]), weather={})
    else:
        start = history.start - HOUR * (count + len(gap))
        longer = replace(history, start=start, load=np.concatenate([stray, gap, history.load]), weather={})
    assert longer.load_span == history.load_span
    assert train(longer, "regression").forecast(longer).as_of.timestamp() == history.end
