from datetime import datetime, timedelta
from itertools import islice, takewhile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from forecasting.core.clock import DAY, HOUR, Clock
from forecasting.errors import InvalidInput
from service.operations.schedules import cron

NEW_YORK = Clock("America/New_York", HOUR)
# Changes at 02:00, at midnight (Havana, Santiago, Beirut), by half an hour (Lord Howe) and by two hours (Troll).
ZONES = ["America/New_York", "Europe/London", "America/Havana", "America/Santiago", "Asia/Beirut"]
ZONES += ["Australia/Lord_Howe", "Antarctica/Troll", "Pacific/Chatham"]


@st.composite
def near_a_clock_change(draw):
    clock = Clock(draw(st.sampled_from(ZONES)), 900)
    times = np.arange(clock.time("2024-01-01"), clock.time("2027-01-01"), 900)
    change = draw(st.sampled_from(times[1:][np.diff(clock.offsets(times)) != 0].tolist()))
    return clock, change


def times(expression, clock, after, by):
    return list(takewhile(lambda time: time <= by, cron.times_after(expression, clock, after)))


def texts(expression, after, count):
    return [NEW_YORK.text(time) for time in islice(cron.times_after(expression, NEW_YORK, NEW_YORK.time(after)), count)]


def test_a_skipped_time_comes_when_the_clock_jumps():
    assert texts("30 2 * * *", "2025-03-08T12:00", 2) == ["2025-03-09T03:00:00-04:00", "2025-03-10T02:30:00-04:00"]


def test_a_repeated_time_comes_on_its_first_pass_only():
    assert texts("30 1 * * *", "2025-11-01T12:00", 2) == ["2025-11-02T01:30:00-04:00", "2025-11-03T01:30:00-05:00"]
    assert texts("30 1 * * *", "2025-11-02T01:10:00-05:00", 1) == ["2025-11-03T01:30:00-05:00"]


@given(near_a_clock_change(), st.sampled_from([0, 1, 2, 3, 9, 23]), st.sampled_from([0, 15, 30, 59]))
def test_a_daily_time_comes_at_the_first_moment_that_each_day_reaches_it(around, hour, minute):
    clock, change = around
    minutes = np.arange(change - 2 * DAY, change + 2 * DAY, 60)
    reached = np.maximum.accumulate(minutes + clock.offsets(minutes))
    expected = minutes[1:][np.diff((reached - hour * HOUR - minute * 60) // DAY) > 0]
    assert times(f"{minute} {hour} * * *", clock, minutes[0], minutes[-1]) == expected.tolist()


@given(near_a_clock_change(), st.sampled_from([("55", 60, 55), ("*/15", 15, 0)]), st.integers(-DAY, HOUR))
def test_a_starred_expression_comes_whenever_the_clock_shows_a_match(around, minute, shift):
    (clock, change), (field, every, at) = around, minute
    minutes = np.arange(change - DAY, change + DAY + 1, 60)
    expected = minutes[((minutes + clock.offsets(minutes)) // 60 % every == at) & (minutes > change + shift)]
    assert times(f"{field} * * * *", clock, change + shift, change + DAY) == expected.tolist()


def test_an_hourly_time_survives_a_change_of_half_an_hour():
    clock = Clock("Australia/Lord_Howe", 900)
    found = times("55 * * * *", clock, clock.time("2024-04-07T01:00"), clock.time("2024-04-07T03:00"))
    assert [clock.text(time)[11:] for time in found] == ["01:55:00+11:00", "01:55:00+10:30", "02:55:00+10:30"]


@given(
    near_a_clock_change(),
    st.sampled_from(["30 1 * * *", "0 0 * * *", "0,30 0-3 * * *", "55 * * * *", "*/20 2 * * *", "0 2 * * 0"]),
    st.integers(-2 * HOUR, 2 * HOUR),
)
def test_the_times_are_the_same_wherever_the_count_restarts(around, expression, shift):
    clock, change = around
    whole = times(expression, clock, change - 2 * DAY, change + 8 * DAY)
    assert cron.following(expression, clock, change + shift) == next(time for time in whole if time > change + shift)
    few = whole[:60]
    assert [cron.following(expression, clock, time) for time in few[:-1]] == few[1:]


@pytest.mark.parametrize(("expression", "newest"), [("* * * * *", "2027-06-20T12:00"), ("0 0 1 * *", "2027-06-01")])
def test_the_newest_time_is_found_after_years_of_downtime(expression, newest):
    first = NEW_YORK.time("2025-01-01")
    found = cron.overdue(expression, NEW_YORK, first, NEW_YORK.time(datetime(2027, 6, 20, 12) + timedelta(seconds=30)))
    assert (found[0], found[-1]) == (first, NEW_YORK.time(newest))
    assert len(found) < 15_000


@given(st.lists(st.text("0123456789*/,-#LW?MONJAé²", min_size=1, max_size=5), min_size=4, max_size=6))
def test_any_text_is_refused_or_has_a_next_time(parts):
    now = NEW_YORK.time("2025-01-01")
    try:
        expression = cron.checked(" ".join(parts), NEW_YORK, now)
    except InvalidInput as error:
        assert error.code == "invalid_cron"
    else:
        assert cron.following(expression, NEW_YORK, now) > now


@pytest.mark.parametrize(
    ("weekdays", "days"),
    [
        ("SAT-SUN", "Sat Sun"),
        ("6-0", "Sat Sun"),
        ("tue,fri-sun/2", "Tue Fri Sun"),
        ("SUN-SUN", "Sun"),
        ("0-1", "Mon Sun"),
    ],
)
@pytest.mark.parametrize("hour", ["9", "*/24"])
def test_a_range_of_weekdays_may_end_on_sunday(weekdays, days, hour):
    monday = NEW_YORK.time("2025-01-06")
    expression = cron.checked(f"0 {hour} * * {weekdays}", NEW_YORK, monday)
    week = takewhile(lambda time: time < monday + 7 * DAY, cron.times_after(expression, NEW_YORK, monday - 1))
    assert [f"{NEW_YORK.local(time):%a}" for time in week] == days.split()
    assert expression.endswith(weekdays)
