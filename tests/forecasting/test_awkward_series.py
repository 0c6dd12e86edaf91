"""Series that are short, fine, negative, flat or full of holes."""

from dataclasses import replace

import numpy as np
import pytest

from forecasting import SeriesSettings, train
from forecasting.errors import InvalidInput, NotEnoughData, StaleLoad
from forecasting.evaluation.synthetic import synthetic_history
from forecasting.events import Event
from forecasting.explanations.calculator import work_through
from tests.forecasting.town import CLOCK, TOWN, codes, during, issue, measured, trained, values, widths, with_load

METHODS = ("regression", "auto")
SPRING = TOWN.between("2023-02-01", "2023-05-01")
AS_OF = "2023-04-19"


def fitted(history, method, product="next-day", **options):
    model = train(history.between(None, "2023-04-10"), method)
    return model.forecast(history, product, as_of=AS_OF, weather="observed", **options)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("minutes", [5, 10, 15, 30])
def test_four_weeks_are_enough_at_every_resolution(method, minutes):
    history = synthetic_history(SeriesSettings("Asia/Kolkata", minutes), "2023-03-13", "2023-04-21")
    model = train(history.between(None, "2023-04-10"), method)
    for product, count in (("next-day", 1440 // minutes), ("next-hour", 60 // minutes)):
        forecast = model.forecast(history, product, as_of="2023-04-18T23:32", weather="observed")
        assert len(forecast.points) == count
        assert np.abs(values(forecast) / measured(forecast, history) - 1).mean() < 0.08


@pytest.mark.parametrize("method", METHODS)
def test_net_load_may_go_negative(method):
    history = with_load(SPRING.load - 1000, SPRING)
    forecast = fitted(history, method)
    assert values(forecast).min() < 0 < values(forecast).max()
    assert values(forecast) == pytest.approx(measured(forecast, history), abs=80)
    assert train(history, method).scores["next-day"]["mape"] is None


@pytest.mark.parametrize("method", METHODS)
def test_a_series_needs_no_weather(method):
    forecast = fitted(replace(SPRING, weather={}), method)
    assert (forecast.weather_source, forecast.warnings) == ("none", ())
    assert values(forecast) == pytest.approx(measured(forecast), rel=0.15)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("level", [0.0, 42.0])
def test_a_load_that_never_moves_is_forecast_as_it_is(method, level):
    history = with_load(np.full(len(SPRING.load), level), SPRING)
    for product in ("next-day", "peak"):
        assert values(fitted(history, method, product)) == pytest.approx(level, abs=0.01)


@pytest.mark.parametrize("method", METHODS)
def test_the_unit_of_load_does_not_matter(method):
    assert values(fitted(with_load(SPRING.load * 1e6, SPRING), method)) / 1e6 == pytest.approx(
        values(fitted(SPRING, method)), rel=0.01
    )


@pytest.mark.parametrize("method", METHODS)
def test_a_fifth_of_the_readings_and_a_whole_week_may_be_missing(method):
    lost = (np.random.default_rng(0).random(len(SPRING.load)) < 0.2) | during("2023-03-01", "2023-03-09", SPRING)
    forecast = fitted(with_load(np.where(lost, np.nan, SPRING.load), SPRING), method)
    assert "load_gaps" in codes(forecast)
    assert values(forecast) == pytest.approx(measured(forecast), rel=0.1)


@pytest.mark.parametrize("factor", [0, 10])
def test_a_faulty_last_reading_is_replaced_and_declared(factor):
    faulty = with_load(np.where(during("2023-04-18T23:00", AS_OF), factor * TOWN.load, TOWN.load))
    clean, found = (trained().forecast(history, as_of=AS_OF, weather="observed") for history in (TOWN, faulty))
    assert codes(found) == ["load_replaced"]
    assert values(found) == pytest.approx(values(clean), rel=0.015)


def test_a_long_gap_before_the_last_reading_widens_the_band():
    holed = with_load(np.where(during("2023-04-12", "2023-04-18T23:00"), np.nan, TOWN.load))
    whole, found = (trained().forecast(history, as_of=AS_OF, weather="observed") for history in (TOWN, holed))
    assert widths(found).mean() > 1.05 * widths(whole).mean()


def test_a_meter_stuck_for_over_a_week_counts_as_silent():
    with pytest.raises(StaleLoad, match="Later readings look faulty"):
        trained().forecast(with_load(np.where(during("2023-04-10"), 900.0, TOWN.load)), as_of=AS_OF)


def test_a_load_that_falls_through_zero_after_training_still_gets_a_number():
    fall = np.clip((TOWN.times - CLOCK.time("2023-02-01")) / (60 * 86400), 0, 1)
    forecast = trained().forecast(with_load(TOWN.load - 1100 * fall), as_of=AS_OF, weather="observed")
    assert np.isfinite(widths(forecast)).all()
    assert values(forecast).mean() < 300


def test_other_settings_than_in_training_are_refused():
    with pytest.raises(NotEnoughData, match="trained with unit MW"):
        trained().forecast(replace(TOWN, settings=replace(TOWN.settings, unit="kW")))


def games(first, count):
    starts = [CLOCK.time(first) + day * 11 * 86400 for day in range(count)]
    events = tuple(Event("game", start, start + 4 * 3600) for start in starts)
    crowd = np.any([(TOWN.times >= event.start) & (TOWN.times < event.end) for event in events], axis=0)
    return replace(TOWN, load=TOWN.load * (1 + 0.08 * crowd), events=events)


@pytest.mark.parametrize("method", METHODS)
def test_an_events_effect_is_learnt_from_its_past(method):
    history = games("2022-12-08T14:00", 13)
    marked = fitted(history.between("2022-11-25"), method, explain=True)
    assert marked.points[16].explanation.contributions["events"] > 0.04 * marked.points[16].value
    assert values(marked)[16] > 1.04 * values(fitted(replace(history, events=()).between("2022-11-25"), method))[16]


def test_an_event_that_training_never_saw_is_declared():
    assert codes(trained().forecast(games("2023-04-19T14:00", 1), as_of=AS_OF, weather="observed")) == ["event_unseen"]


def test_an_extra_holiday_counts_from_its_first_occurrence():
    history = replace(TOWN, events=(Event("jubilee", CLOCK.time(AS_OF), CLOCK.time("2023-04-20"), "holiday"),))
    working, off = (trained().forecast(each, as_of=AS_OF, weather="observed") for each in (TOWN, history))
    assert values(off)[13] < 0.92 * values(working)[13]


def test_the_load_of_an_outage_is_not_learnt():
    outage = Event("storm", CLOCK.time("2023-03-20"), CLOCK.time("2023-03-24"), "outage")
    dark = during("2023-03-20", "2023-03-24", SPRING)
    marked = replace(SPRING, load=np.where(dark, 0.6 * SPRING.load, SPRING.load), events=(outage,))
    assert fitted(marked, "regression") == fitted(with_load(np.where(dark, np.nan, SPRING.load), SPRING), "regression")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("factor", [0.7, 1.3])
def test_a_lasting_shift_of_level_is_followed(method, factor):
    shifted = with_load(TOWN.load * np.where(during("2023-04-03"), factor, 1))
    forecast = trained(method).forecast(shifted, "curve", as_of=AS_OF, weather="observed")
    assert values(forecast).mean() == pytest.approx(measured(forecast, shifted).mean(), rel=0.03)


def test_weather_that_no_forecast_covers_can_be_left_out():
    windy = replace(SPRING, weather={**SPRING.weather, "wind_speed": np.random.default_rng(0).random(len(SPRING.load))})
    history = replace(windy, issues=(issue(CLOCK.time(AS_OF)),))
    models = (train(windy, "regression", {"weather": choice}) for choice in ("all", "temperature", "none"))
    assert [model.forecast(history, as_of=AS_OF).weather_source for model in models] == [
        "estimated",
        "forecast",
        "none",
    ]


def test_a_marked_shutdown_is_learnt_and_not_cleaned_away():
    starts = [CLOCK.time(AS_OF) - 9 * 86400 * number for number in range(9)]
    events = tuple(Event("shutdown", start, start + 86400) for start in starts)
    shut = np.any([(SPRING.times >= event.start) & (SPRING.times < event.end) for event in events], axis=0)
    forecast = fitted(replace(SPRING, load=np.where(shut, 0, SPRING.load), events=events), "regression")
    assert values(forecast).max() < 250


@pytest.mark.parametrize("method", [*METHODS, "gmdh"])
def test_a_load_that_is_zero_at_weekends_is_not_forecast_below_zero(method):
    weekend = (CLOCK.locate(SPRING.times)[0] + 3) % 7 >= 5
    history = with_load(np.where(weekend, 0, SPRING.load), SPRING)
    forecast = fitted(history, method, "curve", hours=168, explain=True)
    assert min(point.quantiles[0.05] for point in forecast.points) == 0 <= values(forecast).min()
    for point in forecast.points:
        found = point.explanation
        worked = (
            [*work_through(found.equations, found.inputs).values()][-1:]
            if found.equations
            else found.contributions.values()
        )
        assert sum(worked) == pytest.approx(point.value, abs=1e-3)


def test_a_day_that_the_clock_skips_is_refused():
    history = synthetic_history(SeriesSettings("Pacific/Apia"), "2011-11-01", "2011-12-29T09:00")
    with pytest.raises(InvalidInput, match="skips that day"):
        train(history, "regression").forecast(history)
