"""The inputs, windows and growth factors of the papers' methods."""

from dataclasses import replace

import numpy as np
import pytest

from forecasting.features.calendar import Calendar
from forecasting.features.days import Days
from forecasting.methods.daily.ann.inputs import LEAD_TIME, NEXT_STEP, lagged_inputs, lagged_values
from forecasting.methods.daily.day_events import day_event, event_symbols, learnt_events
from forecasting.methods.daily.day_kinds import day_kinds, of_kind
from forecasting.methods.daily.gmdh.inputs import event_inputs, next_day_inputs, next_step_inputs, profile_inputs
from forecasting.methods.daily.growth import YearlyGrowth, monthly_growth_factors
from forecasting.methods.daily.inputs import daily_inputs
from forecasting.methods.daily.windows import month_window
from forecasting.series import SeriesSettings
from forecasting.weather.grids import WeatherGrids

US = SeriesSettings("UTC", country="US")


def dates(start, end):
    return np.arange(start, end, dtype="datetime64[D]").astype(np.int64)


def grid(load, start="2024-01-01", settings=US):
    """The temperature is minus the load."""
    weather = WeatherGrids({"temperature": -load[None]})
    first = int(np.datetime64(start, "D").astype(int))
    return Days(settings, first, load, np.ones(load.shape, bool), weather, np.ones(len(load), bool))


def counting(settings=US):
    """Each load is 1000 times its row plus its slot."""
    return grid(1000.0 * np.arange(30)[:, None] + np.arange(settings.clock.slots), settings=settings)


def yearly(means, start):
    years = dates(str(start), str(start + len(means))).astype("datetime64[D]").astype("datetime64[Y]").astype(int)
    return grid(np.repeat(np.array(means, float)[years - years[0], None], 24, axis=1), f"{start}-01-01")


def test_yearly_growth_gives_abdel_aals_table_1():
    days = yearly([1862, 1828, 1885, 2000, 2104], 1985)
    growth, summers = YearlyGrowth.fit(days, days.usable_rows), dates("1985-07-01", "1991-01-01")[::365]
    assert growth.factor(summers) == pytest.approx([1.130, 1.151, 1.116, 1.052, 1, 0.961], abs=0.001)
    assert growth.trend(summers) == pytest.approx([1, 0.982, 1.012, 1.074, 1.130, 1.176], abs=0.001)


@pytest.mark.parametrize("means", [[100], [-5, 5, 20]])
def test_one_year_or_load_near_zero_shows_no_growth(means):
    days = yearly(means, 2020)
    assert not YearlyGrowth.fit(days, days.usable_rows).found


def test_monthly_factors_bring_every_year_to_the_next():
    days = yearly([100, 110, 120], 2021)
    rows = days.usable_rows
    assert days.load[rows, 0] * monthly_growth_factors(days, rows) == pytest.approx(130, rel=1e-3)


def test_a_months_window_is_its_quarter_of_the_last_three_years():
    days = yearly([1] * 5, 2019)
    window = days.usable_rows[month_window(days, days.usable_rows, 1)]
    assert set(days.calendar.month[window]) == {12, 1, 2}
    assert set(days.calendar.year[window]) == {2021, 2022, 2023}
    assert len(month_window(counting(), np.arange(8, 30), 7)) == 22


def test_the_inputs_are_those_of_abdel_aals_tables_2_and_6():
    assert len(next_day_inputs(US.clock, 5, temperature=True)) == 32
    assert [len(next_step_inputs(US.clock, slot, temperature=True)) for slot in (0, 23)] == [27, 50]
    days = counting()
    names = ["L1", "L24", "NL3", "Tmin", "ETmax", "WRK", "HOLI"]
    found = profile_inputs(names, days.samples(np.array([14])), days.load[[14]])  # Martin Luther King Day
    assert found[:, 0].tolist() == [13000, 13023, 14002, -13023, -14000, 0, 1]


@pytest.mark.parametrize("minutes", [15, 60])
def test_no_next_step_input_reads_its_own_interval_or_a_later_one(minutes):
    days = counting(replace(US, resolution_minutes=minutes))
    clock, sample = days.settings.clock, days.samples(np.array([20]))
    for slot in range(clock.slots):
        today = np.where(np.arange(clock.slots) < slot, days.load[[20]], np.nan)
        names = next_step_inputs(clock, slot, True, extended=True) + event_inputs(clock, slot, 1, step=True)
        assert np.isfinite(profile_inputs(names, sample, today, events=("{fair}",))).all()
        assert np.isfinite(lagged_values(lagged_inputs(NEXT_STEP, True), sample, today)[:, slot]).all()


@pytest.mark.parametrize(
    ("lags", "expected"),
    [(NEXT_STEP, [20000, 19023, -20000, -19023, -20001, 1]), (LEAD_TIME, [19001, 19023, -19001, -19023, -20001, 1])],
)
def test_parks_six_inputs_reach_back_across_midnight(lags, expected):
    days = counting()
    assert (
        lagged_values(lagged_inputs(lags, True), days.samples(np.array([20])), days.load[[20]])[0, 1].tolist()
        == expected
    )


def test_the_similar_day_of_a_monday_is_friday():
    found = daily_inputs(counting().samples(np.array([21])), ["previous_load", "like_day_load"])
    assert (found["previous_load"][0], found["like_day_load"][0]) == (20011.5, 18011.5)


def test_kinds_of_day_follow_the_local_weekend_and_holidays():
    week, july = dates("2024-01-22", "2024-01-29"), dates("2024-07-02", "2024-07-06")
    assert day_kinds(Calendar(US, week)).tolist() == [0, 1, 1, 1, 2, 3, 4]
    assert day_kinds(Calendar(replace(US, country="SA"), week)).tolist() == [1, 1, 1, 2, 3, 4, 0]
    assert day_kinds(Calendar(US, july)).tolist() == [1, 2, 3, 0]


def test_a_rare_kind_of_day_borrows_from_its_class_and_then_from_all():
    kinds = np.array([0, 1, 1, 3])
    assert [of_kind(kinds, 0, fewest).sum() for fewest in (1, 2, 4)] == [1, 3, 4]


def test_a_day_is_marked_by_its_rarest_event():
    term, match, later = np.zeros((3, 30, 24))
    term[10:20], match[12, 18], later[29] = 1, 0.5, 1
    days = replace(counting(), events={"match": match, "none": term, "later": later})
    events = learnt_events(days, np.arange(8, 25))
    marks = day_event(days.samples(np.array([9, 11, 12, 29])), events).astype(int)
    assert [event_symbols(events)[mark] for mark in marks] == ["(none)", "none", "match", "(none)"]
