"""Meters' registers, load in several parts, sentinels, and load that does not fit the intervals."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forecasting.ingest import ReadOptions, read_bulk_upload
from forecasting.series import SeriesSettings
from tests.forecasting.ingest.files import codes, lines, loads, read, refusal, series, stored, times

START = "2024-01-15"
USE = [2, 1, 1, 3, 2, 4] * 8


def table(header, *columns, minutes=60):
    rows = zip(times(START, len(columns[0]), minutes), *columns, strict=True)
    return lines(f"time,{header}", (f"{time:%Y-%m-%dT%H:%MZ},{','.join(map(str, cells))}" for time, *cells in rows))


def counts(use, first=28_000):
    return [first, *(first + np.cumsum(use)).tolist()]


def edited(values, **changes):
    return [changes.get(f"at{place}", value) for place, value in enumerate(values)]


def without(expected, *places):
    return {time: value for place, (time, value) in enumerate(expected.items()) if place not in places}


def register(values, **options):
    return read(table("kWh", values), unit="kW", cumulative=True, **options)


@pytest.mark.parametrize("header", ["kWh", "state", "load", "Verbrauch"])
@pytest.mark.parametrize(
    "values",
    [
        counts(USE),
        counts([0, 0, 0, 1] * 12),
        edited(counts(USE), at20=28_000),
        edited(counts(USE), at9=0, at10=0, at30=0),
        counts(USE[:30]) + counts(USE[:20], 0),
        [count % 100_000 for count in counts(USE, 99_950)],
    ],
    ids=["plain", "rounded", "step back", "zeros", "reset", "rollover"],
)
def test_a_register_is_refused_unless_the_sender_says_how_to_take_it(header, values):
    body = table(header, values)
    assert "cumulative=true" in refusal("cumulative_load", body, unit="kW", load_column=header)
    assert list(loads(body, unit="kW", load_column=header, cumulative=False).values()) == values


@pytest.mark.parametrize(
    "values",
    [
        range(9000, 12_000, 220),
        [5, 6, 8, 9, 13, 14, 15, 17, 20, 21, 25, 26, 27, 29],
        [0] * 20 + [4, 9, 9, 3] + [0] * 20,
        [0] * 20 + [1, 4, 6, 9, 0],
        [*range(50, 74)] * 3,
    ],
)
def test_a_morning_ramp_or_a_daily_cycle_is_no_register(values):
    assert codes(read(table("MWh", list(values)))) == []


@settings(max_examples=25)
@given(
    st.lists(st.integers(1, 9), min_size=12, max_size=40),
    st.sampled_from([10**4, 10**6, 2**16, 2**32]),
    st.integers(1, 200),
)
def test_the_load_is_the_difference_between_readings_through_any_rollover(use, dial, short):
    upload = register([count % dial for count in counts(use, dial - short)])
    assert (stored(upload), codes(upload), upload.interpretation.cumulative) == (series(START, use), [], True)


@pytest.mark.parametrize(
    ("values", "lost", "code"),
    [
        (edited(counts(USE), at10="", at11=""), (9, 10, 11), "register_gaps"),
        (edited(counts(USE), at10=0, at11=0), (9, 10, 11), "register_breaks"),
        (edited(counts(USE), at10=-999, at12=0), (9, 10, 11, 12), "register_breaks"),
        (edited(counts(USE), at10=28_500), (9, 10), "register_breaks"),
        (edited(counts(USE), at10=28_010), (9, 10), "register_breaks"),
        (counts([*USE[:9], *[0] * 24, sum(USE[9:34]), *USE[34:]]), range(9, 34), "register_breaks"),
        (counts(USE[:9]) + counts(USE[10:], 0), (9,), "register_breaks"),
        (counts(USE[:9]) + counts(USE[10:], 20_000), (9,), "register_breaks"),
        (counts(USE[:9]) + counts(USE[10:], 700_000), (9,), "register_breaks"),
    ],
)
def test_only_the_intervals_at_a_gap_or_a_break_are_left_out(values, lost, code):
    upload = register(values)
    assert (stored(upload), codes(upload)) == (without(series(START, USE), *lost), [code])


def test_a_net_register_gives_negative_load():
    use = [2, 3, 1, -1, -3, -2] * 6
    upload = register(counts(use))
    assert (stored(upload), codes(upload)) == (series(START, use), ["register_falls"])


def test_a_register_read_at_odd_moments_keeps_its_energy():
    rows = ["00:00:00Z,100", "00:40:10Z,104", "01:20:30Z,105", "02:00:00Z,109"]
    found = read(lines("time,kWh", (f"{START}T{row}" for row in rows)), unit="kW", cumulative=True).readings["load"]
    assert (found.seconds.sum(), found.values @ found.seconds / 3600) == (7200, pytest.approx(9))


def test_a_register_is_read_at_its_own_time_whatever_the_label():
    assert stored(register([10, 12, 15], label="end")) == stored(register([10, 12, 15])) == series(START, [2, 3])


def test_a_register_needs_two_readings_a_unit_of_energy_and_the_series_pace():
    refusal("no_values", table("kWh", [5]), cumulative=True)
    assert "load_unit=kWh" in refusal("ambiguous_unit", table("kW", [5, 6]), cumulative=True)
    assert "resample=true" in refusal("coarse_load", table("kWh", [5, 6, 8]), minutes=30, cumulative=True)
    assert stored(register([5, 6, 8], minutes=30, resample=True)) == series(START, [1, 1, 2, 2], 30)


DAY, NIGHT = (["", "", "", 4, 5, 4] * 4, [2, 1, 2, "", "", ""] * 4)
BOTH = series(START, [2, 1, 2, 4, 5, 4] * 4)


@pytest.mark.parametrize("idle", ["", 0])
def test_tariff_columns_are_added_and_one_alone_is_not_taken_in_silence(idle):
    body = table("Load,Load night", *([cell or idle for cell in column] for column in (DAY, NIGHT)))
    assert "load_column=Load&load_column=Load night" in refusal("ambiguous_column", body)
    assert codes(read(body, load_column="Load")) == ["partial_load"]
    upload = read(body, load_column=("Load", "Load night"))
    assert (stored(upload), codes(upload)) == (BOTH, [])


def test_export_is_no_tariff():
    assert codes(read(table("Import kW,Export kW", DAY, NIGHT))) == []


def test_tariff_registers_are_added_after_their_differences():
    body = table("T1 kWh,T2 Wh", counts([cell or 0 for cell in DAY]), counts([1000 * (cell or 0) for cell in NIGHT]))
    assert loads(body, unit="kW", load_column=("T1 kWh", "T2 Wh"), cumulative=True) == BOTH


def test_tariff_rows_are_added_and_one_alone_is_warned_of():
    body = table("Register,load", ["Night"] * 3 + ["Day"] * 3, [2, 1, 2, 4, 5, 4])
    assert codes(read(body, filter="Register=Day")) == ["partial_load"]
    assert loads(body, filter=("Register=Day", "register=night")) == series(START, [2, 1, 2, 4, 5, 4])


def test_added_rows_each_pass_the_repeated_hour_and_weather_is_averaged():
    hours = ["01", "02", "02", "03"]
    rows = [
        f"2024-10-27 {hour}:00,{zone},{n + size},{size}"
        for n, hour in enumerate(hours)
        for zone, size in (("a", 10), ("b", 20), ("c", 5))
    ]
    upload = read(lines("time,zone,load,temperature", rows), "Europe/Berlin", filter=("zone=a", "zone=b"))
    assert stored(upload) == series("2024-10-26 23:00", [30, 32, 34, 36])
    assert set(stored(upload, "temperature").values()) == {15}


@pytest.mark.parametrize("fault", ["", -9999])
def test_a_sum_that_lacks_a_meter_is_left_out(fault):
    upload = read(table("a,b", [5, 6, 5], [1, fault, 2]), load_column=("a", "b"))
    assert stored(upload) == without(series(START, [6, 0, 7]), 1)
    assert "incomplete_sum" in codes(upload)


@pytest.mark.parametrize(
    ("variable", "code"), [("load", -999), ("load", 65535), ("temperature", -999), ("humidity", 999.9)]
)
def test_a_sentinel_is_not_averaged_into_an_interval(variable, code):
    upload = read(table(variable, [20, code, 22, 21], minutes=15))
    assert upload.readings[variable].by_interval(SeriesSettings("UTC", 60).clock).values.tolist() == [21]
    assert codes(upload) == ["sentinel_values"]


def test_of_long_weather_readings_only_codes_are_dropped():
    upload = read(table("temperature", [20, 999.9, 59, 21], minutes=15), minutes=5)
    assert list(stored(upload, "temperature").values()) == [20, 59, 21]


def test_a_sentinel_is_not_converted_and_a_reading_like_one_is_kept():
    assert list(loads(table("kW", [2000, -9999, 1000])).values()) == [2, 1]
    assert list(loads(table("load", [9950, 9999, 9900, 9800], minutes=15)).values()) == [9950, 9999, 9900, 9800]


@pytest.mark.parametrize(("minutes", "code"), [(60, "misaligned_load"), (30, "coarse_load")])
def test_utc_hours_in_a_half_hour_zone_can_be_resampled(minutes, code):
    body = table("MWh", [10, 20, 16])
    assert "resample=true" in refusal(code, body, "Asia/Kolkata", minutes)
    assert loads(body, "Asia/Kolkata", minutes, resample=True) == series(START, [10, 10, 20, 20, 16, 16], 30)
    assert "resample" not in refusal("coarse_load", table("MWh", [10, 20, 16], minutes=1440), resample=True)


def test_a_file_of_many_series_has_the_same_rules_for_each():
    settings = dict.fromkeys("abc", SeriesSettings("UTC", 60))
    plain = [5, 4, 6, 5]
    upload = read_bulk_upload(table("a,b,c", plain, plain, [5, -999, 6, 4], minutes=15).encode(), settings)
    assert upload.readings["c"]["load"].values.tolist() == [5, 6, 4]
    body = table("a,b,c", *(counts(plain, first) for first in (10, 20, 30))).encode()
    upload = read_bulk_upload(body, settings, ReadOptions(cumulative=True, load_unit="MWh"))
    assert [found["load"].values.tolist() for found in upload.readings.values()] == [plain] * 3
