"""Stored models under a release of the holidays package that names or lists its days differently."""

import codecs
from dataclasses import replace
from datetime import date

import holidays
import pytest

from forecasting import dump_model, load_model
from forecasting.calendars.published import PUBLIC_HOLIDAYS, Region, published
from forecasting.calendars.trained import TrainedCalendar
from forecasting.core.clock import day_number
from forecasting.features import almanac
from tests.forecasting.released import curves
from tests.forecasting.town import TOWN, codes, trained, values


@pytest.fixture
def release(monkeypatch):
    """Takes a function from a holiday's name to its new one, or to None to drop it."""
    put = holidays.HolidayBase.__setitem__

    def forget():
        published.cache_clear()
        almanac._shared.cache_clear()

    def install(rename):
        monkeypatch.setattr(
            holidays.HolidayBase, "__setitem__", lambda self, day, name: rename(name) and put(self, day, rename(name))
        )
        forget()

    yield install
    forget()


def scrambled(name):
    return codecs.encode(name, "rot13")


@pytest.mark.parametrize("rename", [scrambled, lambda name: "Holiday"], ids=["renamed", "merged"])
def test_a_new_model_knows_its_holidays_by_their_days(release, rename):
    before = trained().forecast(TOWN, as_of="2023-11-23")
    release(rename)
    assert load_model(dump_model(trained())).forecast(TOWN, as_of="2023-11-23") == before


def test_a_renamed_holiday_is_known_past_the_stored_years(release):
    calendar = trained().calendar
    release(scrambled)
    rules = calendar.match(Region("US"), min(calendar.holidays), day_number(date(2022, 12, 31))).rules
    assert rules.holidays(Region("US"), 2040)[day_number(date(2040, 7, 4))] == "Independence Day"


def test_a_dropped_holiday_is_warned_of(release):
    model = replace(trained())
    release(lambda name: None if name == "Labor Day" else name)
    (warning,) = model.forecast(TOWN, as_of="2023-03-01", weather="observed").warnings
    assert warning.code == "holidays_changed"
    assert "Labor Day" in warning.detail


def test_an_added_holiday_is_warned_of_on_its_day():
    model, day = trained(), day_number(date(2023, 7, 4))
    without = {each: name for each, name in model.calendar.holidays.items() if each != day}
    model = replace(model, calendar=replace(model.calendar, holidays=without))
    assert codes(model.forecast(TOWN, as_of="2023-07-04", weather="observed")) == ["holidays_changed"]
    assert "holidays_changed" not in codes(model.forecast(TOWN, as_of="2023-07-05", weather="observed"))


@pytest.mark.parametrize(("rename", "survives"), [(lambda name: f"Federal {name}", True), (scrambled, False)])
def test_a_model_of_format_1_matches_names_that_are_alike_or_warns(release, rename, survives):
    history = curves.synthetic_series("city")
    before = curves.released_model("regression-long").forecast(history, as_of="2024-07-04", weather="observed")
    release(rename)
    after = curves.released_model("regression-long").forecast(history, as_of="2024-07-04", weather="observed")
    assert (values(after) == values(before)).all() == survives
    assert ("holidays_changed" in codes(after)) != survives


def test_a_model_of_format_1_matches_names_that_have_been_translated():
    calendar = TrainedCalendar(PUBLIC_HOLIDAYS, names=("Capodanno", "Natale"))
    match = calendar.match(Region("IT"), day_number(date(2023, 1, 1)), day_number(date(2023, 12, 31)))
    assert match.rules.renamed == {"New Year's Day": "Capodanno", "Christmas Day": "Natale"}
    assert match.lost == ()
