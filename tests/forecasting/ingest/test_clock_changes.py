"""New York's clocks skipped 02:00 on 10 March 2024, and repeated 01:00 on 3 November."""

import pytest

from tests.forecasting.ingest.files import codes, lines, read, refusal, series, stored

ZONE = "America/New_York"
SPRING, AUTUMN = "2024-03-10", "2024-11-03"
MIDNIGHT = {SPRING: "2024-03-10 05:00", AUTUMN: "2024-11-03 04:00"}


def day(date, cells, header="Date,Time", values=None):
    cells = cells.split("|") if isinstance(cells, str) else list(cells)
    values = values or [number**2 for number in range(1, len(cells) + 1)]
    return lines(f"{header},Load", [f"{date},{cell},{value}" for cell, value in zip(cells, values, strict=True)])


def whole(date, count, minutes=60):
    return series(MIDNIGHT[date], [number**2 for number in range(1, count + 1)], minutes)


@pytest.mark.parametrize(
    ("date", "header", "cells"),
    [
        (SPRING, "Date,Time", "00:00|01:00|03:00|04:00"),
        (SPRING, "Date,Hour ending", "01:00|02:00|04:00|05:00"),
        (SPRING, "Date,Hour ending", "01:00|03:00|04:00|05:00"),
        (SPRING, "Date,Hour ending", "1|2|4|5"),
        (SPRING, "Date,Hour ending", "1|3|4|5"),
        (SPRING, "Date,Time", "01:00|02:00|04:00|05:00"),
        (SPRING, "Date,Time", "00:00 - 01:00|01:00 - 03:00|03:00 - 04:00|04:00 - 05:00"),
        (AUTUMN, "Date,Time", "00:00|01:00|01:00|02:00"),
        (AUTUMN, "Date,Time", "00:00 EDT|01:00 EDT|01:00 EST|02:00 EST"),
        (AUTUMN, "Date,Time", "00:00|1A:00|1B:00|02:00"),
        (AUTUMN, "Date,Time", "01:00|02:00|02:00|03:00"),
        (AUTUMN, "Date,Time", "00:00 - 01:00|01:00 - 01:00|01:00 - 02:00|02:00 - 03:00"),
        (AUTUMN, "Date,Hour ending", "01:00|02:00|02:00 DST|03:00"),
        (AUTUMN, "Date,Hour ending", "01:00|01:00|02:00|03:00"),
        (AUTUMN, "Date,Hour ending", "01|02|02X|03"),
        (AUTUMN, "Date,Hour ending", "1|2|2*|3"),
        (AUTUMN, "Date,Hour ending", "1|2|25|3"),
        (AUTUMN, "Date,Hour ending,DSTFlag", "1,N|2,N|2,Y|3,N"),
        (AUTUMN, "Date,Time,is_dst", "00:00,true|01:00,true|01:00,false|02:00,false"),
        (AUTUMN, "Date,Time,Time Zone", "00:00,EDT|01:00,EDT|01:00,EST|02:00,EST"),
        (AUTUMN, "Date,Time,UTC offset", "00:00,-4|01:00,-4|01:00,-5|02:00,-5"),
    ],
)
def test_each_way_to_write_a_clock_change_gives_the_same_hours(date, header, cells):
    assert stored(read(day(date, cells, header), ZONE)) == whole(date, 4)


@pytest.mark.parametrize(
    ("date", "name", "count", "minutes"),
    [(SPRING, "Hour", 23, 60), (AUTUMN, "Hour", 25, 60), (SPRING, "Period", 46, 30), (AUTUMN, "Period", 100, 15)],
)
def test_periods_may_count_the_time_since_midnight(date, name, count, minutes):
    body = day(date, range(1, count + 1), f"Date,{name}")
    assert stored(read(body, ZONE, minutes, label="end")) == whole(date, count, minutes)


def test_the_repeated_hour_follows_the_direction_of_the_file():
    body = day(AUTUMN, "02:00|01:30|01:00|01:30|01:00|00:30|00:00", values=[49, 36, 25, 16, 9, 4, 1])
    assert stored(read(body, ZONE, 30)) == whole(AUTUMN, 7, 30)


def test_the_two_passes_may_be_interleaved():
    body = day(AUTUMN, "00:00|00:30|01:00|01:00|01:30|01:30|02:00", values=[1, 4, 9, 25, 16, 36, 49])
    assert stored(read(body, ZONE, 30)) == whole(AUTUMN, 7, 30)


def test_unsorted_rows_cannot_place_the_repeated_hour():
    upload = read(day(AUTUMN, "03:00|01:00|04:00|00:00|05:00|01:00|02:00"), ZONE)
    assert [time[-5:] for time in stored(upload)] == ["04:00", "07:00", "08:00", "09:00", "10:00"]
    assert codes(upload) == ["repeated_hour"]


def test_a_repeated_hour_printed_once_is_the_first_with_a_warning():
    upload = read(day(AUTUMN, "00:00|01:00|02:00"), ZONE)
    assert [time[-5:] for time in stored(upload)] == ["04:00", "05:00", "07:00"]
    assert "timezone=UTC-05:00" in upload.warnings[0].detail


@pytest.mark.parametrize("filler", ["", 0, 4, 9, 6.5])
def test_filler_in_the_skipped_hour_is_dropped(filler):
    upload = read(day(SPRING, "00:00|01:00|02:00|03:00", values=[1, 4, filler, 9]), ZONE)
    assert stored(upload) == whole(SPRING, 3)
    assert codes(upload) == ([] if filler == "" else ["skipped_hour"])


def test_a_real_value_in_the_skipped_hour_shows_another_clock():
    body = day(SPRING, "00:00|01:00|02:00|03:00")
    assert "timezone=UTC-05:00" in refusal("ambiguous_timezone", body, ZONE)
    assert stored(read(body, ZONE, timezone="UTC-05:00")) == whole(SPRING, 4)
    assert list(stored(read(body, ZONE, timezone=ZONE)).values()) == [1, 4, 16]


def test_a_steady_ramp_is_not_taken_for_filler():
    refusal("ambiguous_timezone", day(SPRING, "00:00|01:00|02:00|03:00|04:00", values=[1, 2, 3, 4, 5]), ZONE)
    refusal("ambiguous_timezone", day(SPRING, "00:00|01:00|02:00|03:00|04:00", values=[7, 7, 7, 7, 7]), ZONE)


@pytest.mark.parametrize("cells", ["00:00|01:00|02:00|03:00", "00:00|01:00|03:00|04:00"])
def test_the_clock_change_shows_what_est_in_a_header_means(cells):
    assert stored(read(day(SPRING, cells, "Date,Time (EST)"), ZONE)) == whole(SPRING, 4)
