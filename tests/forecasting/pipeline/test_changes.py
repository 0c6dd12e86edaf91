"""A synthetic load that changes for good, at random sizes and times."""

import functools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forecasting import train
from forecasting.core.clock import DAY, HOUR
from forecasting.core.smoothing import decaying_sums
from forecasting.features.sun import panel_output, sun_heights
from tests.forecasting.town import CLOCK, SETTINGS, TOWN, codes, measured, trained, values, widths, with_load

FIRST = CLOCK.day_of(CLOCK.time("2023-02-01"))
DAYS, HOURS = CLOCK.locate(TOWN.times)
quick = settings(max_examples=12)


def error(made, history):
    return np.abs(values(made) / measured(made, history) - 1).mean()


def next_day(model, history, day, **options):
    return model.forecast(history, as_of=CLOCK.local(CLOCK.day_start(day)), weather="observed", **options)


@quick
@given(st.integers(0, 280), st.integers(0, 23), st.sampled_from([0.5, 0.7, 1.3, 2.5]), st.booleans(), st.integers(2, 9))
def test_a_transfer_is_followed_within_two_days_and_declared(day, hour, factor, as_offset, later):
    since = TOWN.times >= CLOCK.day_start(FIRST + day) + hour * HOUR
    changed = TOWN.load + 1000 * (factor - 1) if as_offset else TOWN.load * factor
    history = with_load(np.where(since, changed, TOWN.load))
    made = next_day(trained(), history, FIRST + day + later)
    assert "level_shift" in codes(made)
    assert error(made, history) < 0.08


@quick
@given(st.integers(0, 330))
def test_steady_load_is_not_said_to_have_changed(day):
    assert not {"level_shift", "load_changed", "day_off_inferred"} & {*codes(next_day(trained(), TOWN, FIRST + day))}


def test_a_fresh_shift_widens_the_band_and_is_a_contribution():
    history = with_load(TOWN.load * np.where(DAYS >= FIRST + 40, 1.4, 1))
    steady, shifted = (next_day(trained(), each, FIRST + 42, explain=True) for each in (TOWN, history))
    assert widths(shifted).mean() > 1.2 * 1.4 * widths(steady).mean()
    point = shifted.points[12]
    assert point.explanation.contributions["level_shift"] == pytest.approx(point.value * 0.4 / 1.4, rel=0.15)


def test_a_shift_in_the_history_does_not_spoil_training():
    history = with_load(TOWN.load * np.where(DAYS >= FIRST + 130, 2.6, 1))
    shifted, steady = (train(each.between("2023-01-01", "2023-08-01"), "regression") for each in (history, TOWN))
    assert shifted.scores["next-day"]["mape"] < 1.15 * steady.scores["next-day"]["mape"]


def test_auto_follows_a_building_that_empties_better_than_its_regression():
    empty = 700 + 0.15 * TOWN.load
    share = np.clip((DAYS - FIRST - 40) / 5, 0, 1)
    history = with_load((1 - share) * TOWN.load + share * empty)
    by_auto, by_regression = (
        np.mean([error(next_day(trained(method), history, FIRST + day), history) for day in range(52, 59)])
        for method in ("auto", "regression")
    )
    assert by_auto < 0.7 * by_regression


def test_a_holiday_that_no_calendar_lists_is_seen_in_the_load_and_spoils_no_later_day():
    wednesday = FIRST + 70
    history = with_load(np.where(wednesday == DAYS, np.roll(TOWN.load, 3 * 24), TOWN.load))
    made = next_day(trained(), history, wednesday + 1)
    assert "day_off_inferred" in codes(made)
    assert error(made, history) < 0.04


@functools.cache
def solar_town():
    """With 300 of solar capacity, and its output."""
    heights = sun_heights(CLOCK, 42.7, -73.8, DAYS)[:, np.arange(len(DAYS)), HOURS]
    clouds = decaying_sums(np.random.default_rng(0).normal(size=len(DAYS)), 0.9)
    irradiance = 1000 * np.maximum(heights[0], 0) * np.clip(0.6 + 0.12 * clouds, 0.1, 1)
    output, placed = 300 * panel_output(heights, irradiance), replace(SETTINGS, latitude=42.7, longitude=-73.8)
    weather = {**TOWN.weather, "irradiance": irradiance}
    return replace(TOWN, settings=placed, load=TOWN.load - output, weather=weather), output


def test_solar_output_is_estimated_and_is_a_contribution():
    history, output = solar_town()
    model = train(history.between("2023-02-01", "2023-07-01"), "regression")
    noon = CLOCK.day_start(FIRST + 160) + 12 * HOUR
    points = next_day(model, history, FIRST + 160, explain=True).points
    assert -points[12].explanation.contributions["solar_output"] == pytest.approx(
        output[history.times == noon][0], rel=0.25
    )
    assert abs(points[0].explanation.contributions["solar_output"]) < 5


@pytest.mark.parametrize("follows_sun", [True, False])
def test_the_first_dip_of_a_solar_farm_is_load_and_a_dropout_at_noon_is_not(follows_sun):
    day = DAYS == FIRST + 120
    clouds = np.random.default_rng(0).uniform(0.2, 1, len(DAYS))
    irradiance = solar_town()[0].weather["irradiance"] * np.where(np.abs(HOURS - 12) < 2, 1, 0.3 * clouds)
    effect = irradiance / irradiance[day].max() if follows_sun else np.abs(HOURS - 10) < 2
    plain = with_load(TOWN.load - 700 * effect * day).between(None, CLOCK.local(CLOCK.day_start(FIRST + 121)))
    sunny = replace(plain, weather={**plain.weather, "irradiance": irradiance[: len(plain.load)]})
    assert "load_replaced" in codes(next_day(trained(), plain, FIRST + 121))
    assert ("load_replaced" in codes(next_day(trained(), sunny, FIRST + 121))) != follows_sun


def test_a_building_that_empties_by_day_is_not_taken_for_a_solar_farm():
    history, _ = solar_town()
    monday = FIRST + 152
    working_hours = (monday <= DAYS) & ((DAYS - monday) % 7 < 5) & (np.abs(HOURS - 12.5) < 5)
    model = train(history.between("2023-02-01", "2023-07-01"), "regression")
    sunday = next_day(model, replace(history, load=history.load - 450 * working_hours), monday + 13)
    assert "level_shift" not in codes(sunday)


def test_days_without_weather_do_not_spoil_a_solar_shift():
    history, output = solar_town()
    clouded = (DAYS >= FIRST + 128) & (DAYS < FIRST + 133)
    weather = {name: np.where(clouded, np.nan, each) for name, each in history.weather.items()}
    history = replace(history, load=TOWN.load - 2 * output * (DAYS >= FIRST + 120) * ~clouded, weather=weather)
    made = next_day(train(history.between("2023-02-01", "2023-05-25"), "regression"), history, FIRST + 133)
    assert "level_shift" in codes(made)
    assert error(made, history) < 0.06


@pytest.mark.parametrize(("later", "followed"), [(3, False), (5, True)])
def test_a_small_step_is_followed_only_once_it_has_lasted(later, followed):
    history = with_load(TOWN.load * np.where(DAYS >= FIRST + 40, 1.13, 1))
    assert ("level_shift" in codes(next_day(trained(), history, FIRST + 40 + later))) == followed


def test_the_sun_stands_highest_at_solar_noon():
    """At 42.7° N on the June solstice, it reaches 90° - 42.7° + 23.44°, just before 13:00 summer time."""
    day = CLOCK.time("2023-06-21T12:00") // DAY
    heights = sun_heights(replace(SETTINGS, resolution_minutes=5).clock, 42.7, -73.8, np.array([day]))[0, 0]
    assert np.degrees(np.arcsin(heights.max())) == pytest.approx(70.74, abs=0.05)
    assert heights.argmax() == 12 * 12 + 11
