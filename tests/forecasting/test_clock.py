from datetime import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from forecasting.core.clock import Clock, day_date, day_number
from forecasting.core.grid import Grid
from forecasting.errors import InvalidInput

# Among them: changes at midnight, offsets of half an hour and of 45 minutes, and no changes at all.
ZONES = ("Europe/Paris", "America/Santiago", "America/Havana", "Asia/Kolkata", "Pacific/Chatham", "Asia/Beirut", "UTC")
clocks = st.builds(Clock, st.sampled_from(ZONES), st.sampled_from([300, 600, 900, 1800, 3600]))
times = st.integers(1_200_000_000, 2_000_000_000)


@given(clocks, times)
def test_a_time_is_located_where_the_local_clock_shows_it(clock, time):
    (day,), (slot,) = clock.locate(np.array([time]))
    local = datetime.fromtimestamp(time, clock.zone)
    assert (day_date(day), slot) == (local.date(), (local.hour * 3600 + local.minute * 60 + local.second) // clock.step)
    assert clock.day_of(time) == day


@given(clocks, times)
def test_intervals_start_on_the_local_clock(clock, time):
    assert clock.floor(time) <= time <= clock.ceil(time) <= clock.floor(time) + clock.step
    assert clock.local(clock.floor(time)).minute * 60 % clock.step == 0


@given(clocks, times)
def test_a_time_reads_back_from_its_text(clock, time):
    assert clock.time(clock.text(time)) == time


@pytest.mark.parametrize("zone", ZONES)
def test_the_days_of_a_year_tile_it(zone):
    clock, first = Clock(zone, 900), day_number(datetime(2023, 1, 1).date())
    days = [clock.intervals(day) for day in range(first, first + 365)]
    assert np.array_equal(np.concatenate(days), clock.intervals(first, 365))
    assert {len(day) for day in days} in ({96}, {92, 96, 100})
    assert all(set(clock.locate(day)[0]) == {first + number} for number, day in enumerate(days))


@pytest.mark.parametrize("text", ["2024-03-31T02:30", "2024-10-27T02:30"])
def test_a_skipped_or_repeated_local_time_needs_its_offset(text):
    with pytest.raises(InvalidInput, match="Add its UTC offset"):
        Clock("Europe/Paris", 3600).time(text)


def test_the_grid_averages_a_repeated_hour_and_leaves_a_skipped_one_open():
    clock = Clock("Europe/Paris", 3600)
    autumn, spring = (Grid(clock, clock.day_of(clock.time(day)), 1) for day in ("2024-10-27", "2024-03-31"))
    assert autumn.place(np.arange(25.0))[0, :5].tolist() == [0, 1, 2.5, 4, 5]
    assert np.isnan(spring.place(np.arange(23.0))[0, 2])
    assert spring.place_whole(np.arange(23.0))[0, :4].tolist() == [0, 1, 1.5, 2]
