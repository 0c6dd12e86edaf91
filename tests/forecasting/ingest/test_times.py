import pytest

from tests.forecasting.ingest.files import codes, lines, loads, read, refusal, series, stored, times


def listing(stamps, header="time"):
    return lines(f"{header};load", [f"{stamp};{number}" for number, stamp in enumerate(stamps, 1)])


def written(start, count, form="%Y-%m-%d %H:%M", minutes=60):
    return [format(time, form) for time in times(start, count, minutes)]


@pytest.mark.parametrize(
    "cell",
    [
        "2024-03-15T14:00:00+01:00",
        "2024-03-15t13:00z",
        "2024-03-15 14:00:00.000",
        "2024-03-15 13:59:59.997",
        "2024-03-15T08:00-05:00",
        "2024-03-15 08:00-05:00",
        "2024-03-15 08:00:00 -0500",
        "2024-03-15T14",
        "2024-03-15T14:00:00+01:00[Europe/Berlin]",
        "2024/3/15 14:00",
        "20240315T130000Z",
        "202403151400",
        "2024031514",
        "15.03.2024 14:00",
        "15.03.24 14.00",
        "15.03.2024, 14:00 Uhr",
        "15/03/2024 14h00",
        "3/15/2024 2:00:00 PM",
        "3/15/24 2 p.m.",
        "15-Mar-24 14:00:00",
        "15MAR2024:14:00:00",
        "15. März 2024 14:00",
        "15 de marzo de 2024 14:00",
        "March 15th, 2024 2:00\u202fPM",
        "Fri, 15 Mar 2024 13:00:00 GMT",
        "2024年3月15日 14:00",
        "2024-03-15 09:00 EDT",
        "2024-03-15 14:00 (CET)",
        "2024-03-15 23:00 UTC+10",
        "45366.5833333333",
        "45366,5833333333",
        "1710507600",
        "1710507600000",
        "15.03.2024 14:00 - 15.03.2024 15:00",
        "15/03/2024 14:00 - 15:00",
        "15/03/2024 14:00-15:00",
        "2024-03-15T13:00Z/2024-03-15T14:00Z",
    ],
)
def test_a_time_is_read_however_it_is_written(cell):
    assert loads(listing([cell]), "Europe/Berlin") == {"2024-03-15 13:00": 1}


@pytest.mark.parametrize(
    "cell",
    [
        "2024-04-37 10:00",
        "2023-02-29 10:00",
        "2024-01-15 25:00",
        "2024-01-15 10:61",
        "0001-01-01 00:00",
        "soon",
        "",
        "7",
    ],
)
def test_a_reading_with_an_impossible_time_is_refused_with_its_row(cell):
    assert refusal("invalid_time", listing(["2024-01-15 00:00", cell, "2024-01-15 02:00"])).startswith("Row 3:")


@pytest.mark.parametrize("cell", ["yesterday", "", "2024-01-15 00:00 XYZ"])
@pytest.mark.parametrize("below", [[], ["2024-01-15 01:00", "2024-01-15 02:00"]])
def test_a_damaged_first_row_is_not_taken_for_part_of_the_header(cell, below):
    assert refusal("invalid_time", listing([cell, *below], "timestamp")).startswith("Row 2:")


def test_a_damaged_last_row_is_not_taken_for_a_footer():
    refusal("invalid_time", listing(["2024-01-15 00:00", "2024-01-15 01:00", "2024-01-1x 02:00"]))
    refusal("invalid_time", listing(["2024-01-15 00:00", "2024-01-15 01:00", "soon"]))


def test_one_telling_date_settles_the_order_of_all():
    stamps = ["03/04/2021 00:00", "03/04/2021 01:00"]
    assert next(iter(loads(listing([*stamps, "13/04/2021 00:00"])))) == "2021-04-03 00:00"
    assert next(iter(loads(listing([*stamps, "03/14/2021 00:00"])))) == "2021-03-04 00:00"


def test_a_date_that_fits_both_orders_is_refused():
    body = listing(["03/04/2021 00:00"])
    assert refusal("ambiguous_date_order", body) == (
        'Row 2: "03/04/2021 00:00" could be 3 April 2021 or 4 March 2021. Pass date_order=dmy or date_order=mdy.'
    )
    assert loads(body, date_order="mdy") == {"2021-03-04 00:00": 1}


@pytest.mark.parametrize("form", ["%d/%m/%Y %H:%M", "%m/%d/%Y %H:%M", "%y-%m-%d %H:%M", "%y/%m/%d %H:%M"])
def test_days_that_follow_one_another_settle_the_order(form):
    upload = read(listing(written("2011-04-03", 72, form)))
    assert stored(upload) == series("2011-04-03", range(1, 73))
    assert codes(upload) == ["assumed_date_order"]


def test_mixed_or_contradicted_date_orders_are_refused():
    assert "row 3" in refusal("invalid_time", listing(["13/04/2021 00:00", "04/14/2021 00:00"]))
    assert "as mdy" in refusal("invalid_time", listing(["13/04/2021 00:00"]), date_order="mdy")


def test_dates_half_swapped_by_a_spreadsheet_are_refused():
    stamps = ["2021-11-04 00:00", "2021-12-04 00:00", "13/04/2021 00:00"]
    assert "swapped" in refusal("invalid_time", listing(stamps), interval_minutes=60)


@pytest.mark.parametrize(
    ("header", "cells", "minutes"),
    [
        ("Date;Hour", [f"2024-01-15;{hour}" for hour in range(24)], 60),
        ("Date;Hour", [f"2024-01-15;{hour}" for hour in range(1, 25)], 60),
        ("Date;HE", [f"2024-01-15;HE{hour:02d}" for hour in range(1, 4)], 60),
        ("Date;Hour beginning", [f"2024-01-15 00:00:00;{hour}" for hour in range(3)], 60),
        ("Date;Time", [f"2024-01-15;{hour}:00" for hour in range(1, 25)], 60),
        ("Date;Time", [f"20240115;{hour // 2:02d}{hour % 2 * 30:02d}" for hour in range(6)], 30),
        ("Date;Time", [f"45306;{quarter / 96}" for quarter in range(6)], 15),
        ("Date;Hours", [f"2024-01-15;{hour:02d} - {hour + 1:02d}" for hour in range(3)], 60),
        ("Date;Settlement period", [f"2024-01-15;{period}" for period in range(1, 4)], 30),
        ("Date;Period", [f"2024-01-15;{period}" for period in range(1, 97)], 15),
        ("Date;Hour;Minute", [f"2024-01-15;{half // 2};{half % 2 * 30}" for half in range(4)], 30),
        ("Date;Hour Ending;Interval", [f"2024-01-15;{n // 4 + 1};{n % 4 + 1}" for n in range(8)], 15),
        ("Year;Month;Day;Hour", [f"2024;1;15;{hour}" for hour in range(3)], 60),
        ("Date;From;To", [f"2024-01-15;00:{minute:02d};00:{minute + 14}" for minute in (0, 15, 30)], 15),
        ("Interval end", written("2024-01-15 00:30", 3, minutes=30), 30),
        ("End;Start", ["2024-01-15 01:00;2024-01-15 00:00"], 60),
        ("Start;End", ["2024-01-15 00:00;2024-01-15 00:15"], 15),
        ("Timestamp;Interval end", ["2024-01-15 01:00;2024-01-15 01:00"], 60),
        ("Date;HE;Minute", [f"2024-01-15;1;{minute}" for minute in (15, 30, 45, 60)], 15),
        ("Timestamp;Interval", ["2024-01-15 00:00;15"], 15),
        ("Published;Time", ["2024-02-01 09:10;2024-01-15 00:00"], 60),
        ("Time", written("2024-01-15 00:59", 3), 60),
        ("Time", ["2024-01-15 00:00:03", "2024-01-15 00:14:58", "2024-01-15 00:30:01"], 15),
    ],
)
def test_the_time_may_be_spread_over_columns_and_name_either_end(header, cells, minutes):
    upload = read(listing(cells, header), "UTC", minutes)
    assert stored(upload) == series("2024-01-15", range(1, len(cells) + 1), minutes)
    assert set(upload.readings["load"].seconds) == {60 * minutes}


def test_a_lone_row_keeps_its_minute():
    assert loads(listing(["2024-01-15;7;30"], "Date;Hour;Minute"), "UTC", 30) == {"2024-01-15 07:30": 1}


def test_hours_with_no_0_and_no_24_need_a_label():
    body = listing(["2024-01-15;1", "2024-01-15;2"], "Date;Hour")
    refusal("ambiguous_label", body)
    assert loads(body, label="end") == series("2024-01-15 00:00", [1, 2])
    assert loads(body, label="start") == series("2024-01-15 01:00", [1, 2])


def test_days_from_one_oclock_to_midnight_need_a_label():
    body = listing(written("2024-01-15 01:00", 48))
    assert "label=end" in refusal("ambiguous_label", body)
    assert loads(body, label="end") == series("2024-01-15", range(1, 49))


def test_two_unrelated_time_columns_need_choosing():
    body = listing(["2024-01-15 00:00;2024-01-15 07:00"], "Time A;Time B")
    assert "timestamp_column" in refusal("ambiguous_column", body)
    assert loads(body, timestamp_column="Time B") == {"2024-01-15 07:00": 1}


@pytest.mark.parametrize(
    ("above", "header", "options", "start"),
    [
        ("", "Time", {}, "10:00"),
        ("", "Time (UTC)", {}, "12:00"),
        ("", "Time (UTC)", {"timezone": "Europe/Berlin"}, "12:00"),
        ("", "Time (UTC+01:00)", {}, "11:00"),
        ("", "time_ept", {}, "16:00"),
        ("", "Date et heure", {}, "10:00"),
        ("", "Time", {"timezone": "UTC-05:00"}, "17:00"),
        ("", "Time", {"timezone": "Etc/GMT 5"}, "17:00"),
        ("Time zone;America/Chicago\n", "Time", {}, "17:00"),
        ("All times are UTC\n", "Time", {}, "12:00"),
        ("Created 2024-08-01 10:00:00 UTC\n", "Time", {}, "10:00"),
    ],
)
def test_the_clock_comes_from_the_header_the_sender_or_the_series(above, header, options, start):
    assert loads(above + listing(["2024-07-15 12:00"], header), "Europe/Berlin", **options) == {
        f"2024-07-15 {start}": 1
    }


def test_a_column_of_offsets_is_used_or_else_reported():
    assert loads(listing(["2024-07-15 12:00;2"], "Time;UTC offset")) == {"2024-07-15 10:00": 1}
    assert codes(read(listing(["2024-07-15 12:00;-300"], "Time;UTC offset"))) == ["assumed_timezone"]


def test_a_load_in_the_range_of_excel_dates_is_no_time():
    body = "Date;Hour ending;Real time\n2024-01-15;1;45000.5\n"
    assert loads(body, load_column="Real time") == {"2024-01-15 00:00": 45000.5}
    assert read(body.replace("time\n", "time;load\n").replace(".5", ".5;7")).interpretation.timestamp_columns == (
        "Date",
        "Hour ending",
    )


def test_a_winter_abbreviation_over_summer_dates_is_refused():
    assert loads(listing(["2024-01-15 12:00"], "Time (EST)")) == {"2024-01-15 17:00": 1}
    assert "timezone=UTC-05:00" in refusal("ambiguous_timezone", listing(["2024-07-15 12:00"], "Time (EST)"))


def test_an_abbreviation_means_what_it_does_in_the_series_zone():
    assert loads(listing(["2024-01-15 12:00 CST"]), "Asia/Shanghai") == {"2024-01-15 04:00": 1}
    assert loads(listing(["2024-07-15 12:00 IST"]), "Europe/Dublin") == {"2024-07-15 11:00": 1}


def seconds(stamps, minutes=60, **options):
    return read(listing(stamps), "UTC", minutes, **options).readings["load"].seconds.tolist()


def test_finer_readings_keep_their_length():
    assert seconds(written("2024-01-15", 3, minutes=15)) == [900] * 3
    assert seconds(["2024-01-15 00:15"], interval_minutes=15) == [900]
    assert seconds(["2024-01-15 00:00"]) == [3600]


def test_a_gap_does_not_stretch_the_reading_before_it():
    assert seconds([f"2024-01-15 {time}" for time in ("00:00", "00:15", "01:00", "03:30")]) == [900] * 4
    assert seconds([f"2024-01-15 {time}" for time in ("00:00", "05:00", "07:00")]) == [3600] * 3


def test_the_step_may_change_within_a_file():
    stamps = written("2024-01-15", 24) + written("2024-01-16", 24, minutes=15)
    assert seconds(stamps) == [3600] * 24 + [900] * 24


def test_samples_at_odd_moments_hold_until_the_next_or_the_end_of_their_interval():
    assert seconds([f"2024-01-15 {time}" for time in ("00:00:00", "00:07:30", "00:52:10", "01:00:00")])[:3] == [
        450,
        2680,
        470,
    ]


def test_load_that_straddles_a_boundary_counts_towards_both_intervals():
    found = read(listing(written("2024-01-15", 3, minutes=10)), "UTC", 15).readings["load"]
    assert (found.seconds.tolist(), found.values.tolist()) == ([600, 300, 300, 600], [1, 2, 2, 3])


def test_two_corrections_hours_apart_cover_an_interval_each():
    upload = read(listing(["2024-01-15 10:00", "2024-01-15 12:00"]))
    assert (upload.readings["load"].seconds.tolist(), codes(upload)) == ([3600, 3600], ["assumed_interval"])


def test_coarser_load_is_refused_but_coarser_weather_is_kept():
    body = listing(written("2024-01-15", 3))
    assert "60 minutes" in refusal("coarse_load", body, "UTC", 30)
    refusal("coarse_load", listing(["2024-01-15", "2024-01-16"]))
    assert read(body.replace("load", "temperature"), "UTC", 30).readings["temperature"].seconds.tolist() == [3600] * 3


def test_a_column_filled_in_every_second_row_has_its_own_step():
    rows = [f"{stamp};{'' if index % 2 else 5}" for index, stamp in enumerate(written("2024-01-15", 48, minutes=15))]
    assert set(read(lines("time;load", rows), "UTC", 30).readings["load"].seconds) == {1800}


def test_load_that_is_out_of_step_with_the_series_is_refused():
    refusal("misaligned_load", listing(written("2024-01-15 00:30", 3)))
    refusal("invalid_option", listing(written("2024-01-15", 3, minutes=15)), interval_minutes=60)
