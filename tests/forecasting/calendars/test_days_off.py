"""Which days a calendar takes off, and what a model makes of them. All load here is synthetic."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from forecasting import History, SeriesSettings, dump_model, load_model, train
from forecasting.calendars.published import PUBLIC_HOLIDAYS
from forecasting.calendars.rules import CalendarRules
from forecasting.core.clock import DAY, day_number
from forecasting.errors import InvalidInput, UnreadableModel
from forecasting.events import Event
from forecasting.features.almanac import Almanac
from forecasting.features.calendar import Calendar
from forecasting.features.festivals import long_festivals
from tests.forecasting.town import codes, measured, values


def number(text):
    return day_number(date.fromisoformat(text))


def calendar(country, *dates, rules=None):
    return Calendar(
        SeriesSettings("UTC", country=country), np.array([*map(number, dates)]), Almanac(rules or CalendarRules())
    )


def office(settings, off=(), worked=(), level=lambda days: 1.0):
    """From 2022 to the end of 2024, with a hump at noon that is higher on working days."""
    days = Calendar(settings, np.arange(number("2022-01-01"), number("2025-01-01")))
    resting = (days.day_off | np.isin(days.days, [*map(number, off)])) & ~np.isin(days.days, [*map(number, worked)])
    load = 100 + np.where(resting, 15, 70)[:, None] * np.exp(-(((np.arange(24) - 13) / 4.5) ** 2))
    noise = np.random.default_rng(0).normal(1, 0.01, load.shape)
    return History(settings, int(days.days[0]) * DAY, (load * np.reshape(level(days), (-1, 1)) * noise).ravel())


def trained(history):
    return load_model(dump_model(train(history.between(None, "2024-01-01"), "regression")))


def error(model, history, day):
    forecast = model.forecast(history, as_of=day)
    return np.abs(values(forecast) / measured(forecast, history) - 1).mean()


@pytest.mark.parametrize(
    ("country", "day", "off", "off_in_format_1"),
    [
        ("CN", "2024-09-29", False, True),
        ("CN", "2011-12-31", False, True),
        ("HU", "2024-08-03", False, True),
        ("SE", "2024-06-21", True, False),
        ("JP", "2024-01-03", True, False),
        ("AE", "2021-03-05", True, False),
        ("AE", "2021-03-07", False, True),
        ("AE", "2022-03-06", True, True),
        ("US", "2024-07-04", True, True),
    ],
)
def test_a_day_is_off_by_the_rules_of_its_model(country, day, off, off_in_format_1):
    assert calendar(country, day).day_off[0] == off
    assert calendar(country, day, rules=CalendarRules(PUBLIC_HOLIDAYS)).day_off[0] == off_in_format_1


def test_the_first_working_day_keeps_its_place_when_the_weekend_moves():
    assert calendar("AE", "2021-03-07", "2022-03-07").place_in_week.tolist() == [0, 0]


def test_working_weekend_days_are_forecast_as_working_days():
    history = office(SeriesSettings("UTC", country="CN"))
    model = trained(history)
    assert max(error(model, history, day) for day in ("2024-09-14", "2024-09-29", "2024-10-12")) < 0.04


@pytest.mark.parametrize("day", ["2024-03-09", "2024-03-10", "2024-07-04"])
def test_a_working_day_event_counts_the_first_time(day):
    history = office(SeriesSettings("UTC", country="US"), worked=[day])
    marked = replace(history, events=(Event("Stocktaking", number(day) * DAY, (number(day) + 1) * DAY, "working_day"),))
    model = trained(history)
    assert error(model, marked, day) < 0.03 < 0.1 < error(model, history, day)
    assert codes(model.forecast(marked, as_of=day)) == []


def test_only_the_customary_days_that_the_load_takes_off_become_holidays():
    carnival = ["2022-02-28", "2022-03-01", "2023-02-20", "2023-02-21", "2024-02-12", "2024-02-13"]
    history = office(SeriesSettings("UTC", country="BR"), off=carnival)
    model = trained(history)
    assert model.calendar.customary == ("Carnival",)
    assert max(error(model, history, day) for day in ("2024-02-12", "2024-02-14", "2024-05-30")) < 0.02


def test_the_weeks_around_a_moving_festival_are_learnt():
    def level(days):
        starts = np.array([*map(number, ("2022-02-01", "2023-01-22", "2024-02-10"))])
        return 1 - 0.6 * np.exp(-(((days.days[:, None] - starts - 1) / 7) ** 2)).sum(axis=1)

    history = office(SeriesSettings("UTC", country="CN"), level=level)
    model = trained(history)
    assert np.mean([error(model, history, f"2024-02-{day:02}") for day in range(1, 25, 2)]) < 0.03


@pytest.mark.parametrize(("country", "names"), [("TR", {"Eid al-Adha", "Eid al-Fitr"}), ("US", set()), ("DE", set())])
def test_long_festivals_are_found_in_the_calendar(country, names):
    days = np.arange(number("2022-01-01"), number("2025-01-01"))
    assert set(long_festivals(Calendar(SeriesSettings("UTC", country=country), days))) == names


def test_school_holidays_are_learnt_when_asked_for():
    settings = SeriesSettings("UTC", country="DE", subdivision="BY", school_holidays=True)
    history = office(settings, level=lambda days: 1 - 0.2 * days.school_holiday * ~days.day_off)
    plain = replace(history, settings=replace(settings, school_holidays=False))
    model = trained(history)
    assert error(model, history, "2024-02-12") < 0.03 < 0.1 < error(trained(plain), plain, "2024-02-12")
    assert codes(model.forecast(plain, as_of="2024-02-12")) == ["holidays_changed"]


@pytest.mark.parametrize(
    ("country", "words"), [(None, "needs a country"), ("US", "No school holidays"), ("FR", "subdivision: Zone A")]
)
def test_school_holidays_are_refused_where_none_are_known(country, words):
    with pytest.raises(InvalidInput, match=words):
        SeriesSettings("UTC", country=country, school_holidays=True)


@pytest.mark.parametrize(
    ("region", "expected"),
    [
        ({"country": "US"}, []),
        ({"country": "DE"}, []),
        ({"country": "GB", "subdivision": "ENG"}, []),
        ({}, []),
        ({"country": "CH"}, ["calendar_thin"]),
        ({"country": "UA"}, ["calendar_empty"]),
        ({"country": "AU", "subdivision": "TAS", "school_holidays": True}, ["calendar_empty"]),
    ],
)
def test_a_calendar_that_lacks_days_off_is_warned_of(region, expected):
    history = office(SeriesSettings("UTC", **region)).between("2023-11-01")
    assert codes(trained(history).forecast(history, as_of="2024-03-05")) == expected


def test_rules_from_a_newer_release_are_refused():
    history = office(SeriesSettings("UTC", country="US")).between("2023-11-01")
    model = trained(history)
    with pytest.raises(UnreadableModel, match="newer release"):
        replace(model, calendar=replace(model.calendar, rules="lunar")).forecast(history, as_of="2024-03-05")
