import pytest

from tests.forecasting.ingest.files import codes, lines, loads, read, refusal, stored, times


def table(header, *rows, delimiter=";", minutes=60):
    stamps = times("2024-01-15", len(rows), minutes)
    cells = (f"{stamp:%Y-%m-%d %H:%M}{delimiter}{row}" for stamp, row in zip(stamps, rows, strict=True))
    return lines(f"time{delimiter}{header}", cells)


def values(body, variable="load", **options):
    return list(stored(read(body, **options), variable).values())


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1.234,5", "987"], [1234.5, 987]),
        (["1,234.5", "1,234"], [1234.5, 1234]),
        (["1,234", "1,5"], [1.234, 1.5]),
        (["1,234", "0,987"], [1.234, 0.987]),
        (["1,012", "987"], [1012, 987]),
        (["1.012", "987"], [1012, 987]),
        (["1.234.567", "1.234"], [1234567, 1234]),
        (["1 234,5", "1\u00a0234", "1\u202f234,25"], [1234.5, 1234, 1234.25]),
        (["1'234.5", "12,34,567.5"], [1234.5, 1234567.5]),
        (["\u22121.5", "(2.5)", "3.5-", "+4", ".5", "6."], [-1.5, -2.5, -3.5, 4, 0.5, 6]),
        (["1.5e3", "2E-1"], [1500, 0.2]),
        (["1500 kW", "2500kW"], [1.5, 2.5]),
    ],
)
def test_numbers_are_read_in_any_locale(cells, expected):
    assert values(table("load", *cells)) == expected


@pytest.mark.parametrize(("mark", "other"), [",.", ".,"])
def test_three_digits_after_the_only_separator_need_the_decimal_mark(mark, other):
    body = table("load", f"21{mark}239", f"21{mark}368")
    assert "could be 21.239 or 21239" in refusal("ambiguous_decimal", body)
    assert values(body, decimal=mark) == [21.239, 21.368]
    assert values(body, decimal=other) == [21239, 21368]


def test_a_point_in_a_file_of_commas_is_a_decimal_point():
    assert values(table("load", "21.239", "21.368", delimiter=",")) == [21.239, 21.368]


def test_another_column_settles_the_decimal_mark():
    assert values(table("load;price", "21.239;4,5", "21.368;4,25")) == [21239, 21368]


@pytest.mark.parametrize("cell", ["12abc", "1.2.3", "1,5", "1_000", "1e400", "12:30", "1-2"])
def test_a_damaged_number_is_refused_with_its_row(cell):
    assert refusal("invalid_number", table("load", "1.5", "2.5", cell)).startswith("Row 4:")


@pytest.mark.parametrize("marker", ["N/A", "-", "n/e", "#DIV/0!", "I/O Timeout", "[-11059] No Good Data", "NaN", "inf"])
def test_a_marker_is_missing_and_reported(marker):
    upload = read(table("load", "1.5", marker, "2.5"))
    assert list(stored(upload).values()) == [1.5, 2.5]
    assert codes(upload) == ["missing_values"]
    assert marker in upload.warnings[0].detail


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("  LOAD ", 500),
        ("Load (kW)", 0.5),
        ("demand_gw", 500_000),
        ("LoadKW", 0.5),
        ("Power [W]", 0.0005),
        ("Verbrauch in kWh", 2),
        ("Consommation (MWh)", 2000),
        ("Electricity consumption (MWh/h)", 500),
        ("Demanda real", 500),
        ("Last [MW]", 500),
        ("SUB1.FDR2.MW", 500),
        ("Value", 500),
    ],
)
def test_load_is_found_and_converted_to_average_power(name, expected):
    assert values(table(name, "500", "500", minutes=15), minutes=15) == [expected] * 2


def test_a_converted_value_is_the_very_number_of_a_clean_file():
    assert values(table("load kW", "4382800.1", "1234.5", "70.7")) == [4382.8001, 1.2345, 0.0707]


def test_the_unit_may_come_from_a_column_a_title_or_the_sender():
    assert values(table("usage;units", "500;kWh", "500;kWh", minutes=30), minutes=30) == [1, 1]
    assert values("All values in kW\n" + table("load", "500")) == [0.5]
    assert values("Transformer rating: 400 kW\n" + table("load", "500")) == [500]
    assert values(table("load (MW)", "500"), load_unit="kW") == [0.5]


def test_an_unclear_unit_is_refused():
    assert "load_unit=MWh" in refusal("ambiguous_unit", table("Energy", "1", "2", minutes=15), "UTC", 15)
    refusal("ambiguous_unit", table("Load (MVA)", "1"), load_column="Load (MVA)")
    refusal("ambiguous_unit", table("load;unit", "1;kW", "1;MW"))
    refusal("invalid_option", table("load", "1"), load_unit="horsepower")


def test_a_unit_that_is_only_a_label_converts_nothing():
    assert codes(read(table("Load (MVA)", "1"), unit="MVA")) == []
    upload = read(table("Load (kW)", "1"), unit="MVA")
    assert (list(stored(upload).values()), codes(upload)) == ([1], ["unit_not_converted"])


def test_a_meter_register_is_not_taken_for_load():
    refusal("cumulative_load", table("Meter reading (kWh)", *range(1000, 1030)))
    refusal("cumulative_load", table("kWh", *range(1000, 1030)))


@pytest.mark.parametrize(
    ("name", "variable", "expected"),
    [
        ("Temp (°F)", "temperature", 10),
        ("temp_f", "temperature", 10),
        ("TempF", "temperature", 10),
        ("Außentemperatur [°C]", "temperature", 50),
        ("temperature (K)", "temperature", -223.15),
        ("Wind (km/h)", "wind_speed", pytest.approx(13.8888889)),
        ("wind_speed_mph", "wind_speed", 22.352),
        ("relative_humidity_2m (%)", "humidity", 50),
        ("shortwave_radiation (W/m²)", "irradiance", 50),
        ("Globalstrahlung (J/cm²)", "irradiance", pytest.approx(138.888889)),
        ("Cloud cover", "cloud_cover", 50),
    ],
)
def test_weather_is_found_and_converted(name, variable, expected):
    assert values(table(name, "50"), variable) == [expected]


def test_a_cool_places_fahrenheit_is_not_taken_for_celsius():
    year = table("temperature", *range(10, 80))
    assert "temperature_unit=F" in refusal("ambiguous_unit", year)
    assert values(year, "temperature", temperature_unit="F")[40] == 10
    assert values(year, "temperature", temperature_unit="C") == values(year, "temperature", degrees="F")
    assert values(table("temperature", *range(30), *[99.5] * 10), "temperature")[-1] == 99.5


def test_temperature_is_stored_in_the_series_unit():
    assert values(table("temperature (°C)", "10"), "temperature", degrees="F") == [50]
    assert values(table("temperature", "50"), "temperature", temperature_unit="F") == [10]
    assert "temperature_unit" in refusal("ambiguous_unit", table("temperature", *[85] * 12))


@pytest.mark.parametrize(
    "other",
    [
        "Load forecast",
        "DA_Demand",
        "Prévision J-1",
        "Lastprognose [MW]",
        "Residual load",
        "Price (EUR/MWh)",
        "Wind [MW]",
    ],
)
def test_what_is_not_measured_load_is_never_taken_for_it(other):
    upload = read(table(f"{other};Actual (MW)", "1;2", "3;4"))
    assert (list(stored(upload).values()), upload.interpretation.unused_columns) == ([2, 4], (other,))
    assert "load_column" in refusal("no_value_column", table(other, "1", "3"))


def test_rows_that_call_themselves_a_forecast_are_not_taken_for_load():
    refusal("no_value_column", table("type;MW", "Day-ahead forecast;1", "Day-ahead forecast;2"))


def test_several_possible_loads_need_choosing():
    body = table("North load;South load", "1;2", "3;4")
    assert '"North load", "South load"' in refusal("ambiguous_column", body)
    assert values(body, load_column="south_LOAD") == [2, 4]
    refusal("ambiguous_column", table("load;load", "1;2"))
    refusal("ambiguous_column", table("XY;England demand", "10;9", "12;11"))
    assert '"South load"' in refusal("unknown_column", body, load_column="East")


@pytest.mark.parametrize("letter", "CW")
def test_a_letter_that_names_a_feeder_is_no_unit(letter):
    body = table(f"Load B;Load {letter}", "1;2")
    refusal("ambiguous_column", body)
    assert values(body, load_column=f"Load {letter}") == [2]


def test_the_sum_of_the_other_columns_is_the_load():
    upload = read(table("A;B;C;All", "1;2;3;6", "2;3;5;10"))
    assert (list(stored(upload).values()), codes(upload)) == ([6, 10], ["assumed_load_column"])


def test_only_the_air_temperature_is_the_temperature():
    body = table("Dew point temperature;Apparent temperature;Air temperature;Soil temperature", "1;2;3;4")
    assert values(body, "temperature") == [3]
    assert "temperature_column" in refusal("ambiguous_column", table("Temp north;Temp south", "1;2"))


def test_weather_is_not_quietly_stored_without_the_load_beside_it():
    body = table("Zone 7;temperature", "100;2", "110;3")
    assert '"Zone 7"' in refusal("ambiguous_column", body)
    assert codes(read(body, temperature_column="temperature")) == ["no_load_column"]
    assert codes(read(table("temperature;rain;ET0 (mm)", "1;2;3", "4;5;6"))) == []


def test_a_weather_forecast_ignores_load_and_accepts_forecast_names():
    upload = read(table("load;Temperature forecast", "100;2"), weather_only=True)
    assert list(upload.readings) == ["temperature"]


def test_zones_in_one_table_need_a_filter():
    body = lines(
        "time,id,zone,load", [f"2024-01-15 0{h}:00,{z},{'NS'[z]},{h + z / 2}" for h in range(3) for z in (0, 1)]
    )
    assert "filter=zone=N" in refusal("several_series", body)
    assert list(loads(body, filter=("Zone=s",)).values()) == [0.5, 1.5, 2.5]
    assert '"N", "S"' in refusal("no_matching_rows", body, filter=("zone=W",))
    refusal("invalid_option", body, filter=("zone",))


def test_of_conflicting_duplicates_the_last_is_kept_and_both_are_reported():
    body = table("load", "1", "2")
    assert codes(read(body + "2024-01-15 00:00;1\n")) == []
    upload = read(body + "2024-01-15 00:00;7\n")
    assert list(stored(upload).values()) == [7, 2]
    assert "row 2 has 1 and row 4 has 7" in upload.warnings[0].detail


def test_a_twelve_hour_clock_with_no_am_or_pm_is_refused():
    rows = [f"{time:%Y-%m-%d %I:%M},{index}" for index, time in enumerate(times("2024-01-15", 48))]
    assert "AM or PM" in refusal("several_series", lines("time,load", rows))
