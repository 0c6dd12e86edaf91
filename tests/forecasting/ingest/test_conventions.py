"""Clocks, units and variables whose evidence lies outside their own column. All values are made up."""

import json

import pytest

from tests.forecasting.ingest.files import codes, lines, loads, read, refusal, series, stored, times


def weather(upload):
    return {variable: round(float(found.values[0]), 6) for variable, found in upload.readings.items()}


def first_time(upload):
    return next(iter(stored(upload, next(iter(upload.readings)))))


@pytest.mark.parametrize(
    ("name", "numbers", "start"),
    [
        ("hourEnding", [9, 10, 11], "14:00"),
        ("HE", ["09:00", "10:00", "11:00"], "14:00"),
        ("Hour Beginning", [8, 9, 10], "14:00"),
        ("hourEnding", [10, 11, 12], "15:00"),
        ("Hour", [9, 10, 11], "15:00"),
    ],
)
@pytest.mark.parametrize("form", ["{:02d}:00", "{:02d}:00-06:00", "UTC"])
def test_a_column_of_hours_tells_whether_the_times_beside_it_are_ends(name, numbers, start, form):
    cells = [f"{hour + 6}:00Z" if form == "UTC" else form.format(hour) for hour in (9, 10, 11)]
    body = lines(f"timestamp,{name},load", (f"2024-01-15T{cell},{n},5" for cell, n in zip(cells, numbers, strict=True)))
    assert first_time(read(body, "America/Chicago")) == f"2024-01-15 {start}"


@pytest.mark.parametrize(
    ("metadata", "start"),
    [
        ("Source,Time Zone,Local Time Zone\nX,-7,-7", "19:00"),
        ("Source,Time Zone,Local Time Zone\nX,0,-7", "12:00"),
        ("UTC offset,5.5", "06:30"),
        ("# Time zone: -7", "19:00"),
        ("tz_offset_minutes,420", "19:00"),
        ("All times are local standard time", "19:00"),
        ("timezone,America/Denver\ntzoffset,-7", "18:00"),
    ],
)
def test_the_metadata_may_give_the_clock_as_a_number(metadata, start):
    body = f"{metadata}\nYear,Month,Day,Hour,Minute,Temperature\n" + "".join(f"2024,7,4,12,{m},20\n" for m in (0, 30))
    upload = read(body.replace("4,12,30,20\n", "4,12,30,20\n2024,7,5,0,0,20\n"), "America/Denver", 30)
    assert (first_time(upload), codes(upload)) == (f"2024-07-04 {start}", [])


LCD = "STATION,DATE,REPORT_TYPE,HourlyDryBulbTemperature,HourlyStationPressure,HourlyWindSpeed,DailyAverageWindSpeed\n"


@pytest.mark.parametrize(
    ("body", "start", "values"),
    [
        (
            "STATIONS_ID;MESS_DATUM;QN_9;TT_TU;RF_TU;eor\n 44;2024070412; 3; 21.5; 60.0;eor",
            "12:00",
            {"temperature": 21.5, "humidity": 60},
        ),
        ("STATIONS_ID;MESS_DATUM;QN_3;   F;   D;eor\n 44;2024070412; 3; 4.5; 200;eor", "12:00", {"wind_speed": 4.5}),
        (
            "# STN,YYYYMMDD,   HH,   FH,    T,    Q,   RH,    N,    U\n 999,20240704, 13, 45, 215, 180, 12, 4, 60",
            "12:00",
            {"temperature": 21.5, "humidity": 60, "wind_speed": 4.5, "irradiance": 500, "cloud_cover": 50},
        ),
        (
            f"{LCD}1,2024-07-04T12:00:00,FM-15,68,29.9,10,3\n1,2024-07-04T13:00:00,FM-15,99s,29.9,10,3",
            "17:00",
            {"temperature": 20, "wind_speed": 4.4704},
        ),
        (f"{LCD}US1,2024-07-04T12:00:00,FM-15,20.5,1012.5,10,3", "17:00", {"temperature": 20.5, "wind_speed": 10}),
        ('STATION,DATE,REPORT_TYPE,TMP\n1,2024-07-04T12:00:00,FM-15,"-0035,1"', "12:00", {"temperature": -3.5}),
        ("Date/Time (LST),Temp (°C)\n2024-07-04 12:00,20", "17:00", {"temperature": 20}),
    ],
    ids=["DWD", "DWD wind", "KNMI", "NOAA local", "NOAA local, metric", "NOAA ISD", "LST"],
)
def test_a_weather_service_keeps_its_own_clock_and_units(body, start, values):
    upload = read(body, "America/New_York")
    assert (first_time(upload), weather(upload)) == (f"2024-07-04 {start}", values)


def test_standard_time_needs_a_zone_that_tells_it():
    assert "timezone" in refusal("ambiguous_timezone", f"{LCD}1,2024-07-04T12:00:00,FM-15,68,29.9,10,3")


def test_weather_on_an_assumed_clock_says_so():
    body = "station,valid,tmpf\nABC,2024-07-04 12:00,70\n"
    assert codes(read(body, "America/Chicago")) == ["assumed_timezone"]
    assert codes(read(body, "America/Chicago", timezone="UTC")) == codes(read(body)) == []
    assert codes(read("timestamp,temperature\n2024-07-04 12:00,20\n", "America/Chicago")) == []


def test_eia_sub_regions_name_the_hours_end_in_utc():
    row = {"period": "2024-07-04T05", "subba": "X", "subba-name": "Coast Gas and Electric", "value": "9"}
    assert loads(json.dumps({"response": {"data": [row]}}), "America/New_York") == {"2024-07-04 04:00": 9}


@pytest.mark.parametrize(("first", "warned"), [("00:00", ["assumed_label"]), ("00:10", [])])
def test_enedis_days_show_whether_a_meter_names_starts_or_ends(first, warned):
    rows = (f"{time:%Y-%m-%dT%H:%M}+01:00;{500 + time.minute}" for time in times(f"2024-01-15 {first}", 144, 10))
    upload = read(lines("Horodate;Valeur", rows), "Europe/Paris", 10)
    assert (first_time(upload), codes(upload)) == ("2024-01-14 23:00", warned)


def test_caiso_actual_load_is_read_and_its_forecast_is_not():
    body = (
        "INTERVALSTARTTIME_GMT,OPR_DT,OPR_HR,XML_DATA_ITEM,MW\n2024-07-04T07:00:00-00:00,2024-07-04,1,SYS_FCST_{}_MW,9"
    )
    assert loads(body.format("ACT")) == {"2024-07-04 07:00": 9}
    refusal("no_value_column", body.format("DA"))


@pytest.mark.parametrize(
    ("header", "cells", "values"),
    [
        ("id,°F,km/h\ntime,Temperature,Wind speed", "50,18", {"temperature": 10, "wind_speed": 5}),
        (
            "Temperature Units,Wind Speed Units\nF,km/h\ntime,Temperature,Wind Speed",
            "50,18",
            {"temperature": 10, "wind_speed": 5},
        ),
        ("# temp = air (in 0.1 degrees Celsius)\n# RH = rain (in 0.1 mm)\ntime,temp,RH", "35,12", {"temperature": 3.5}),
        ("time,Temp (0.1 °C),Wind speed (0.1 m/s)", "35,12", {"temperature": 3.5, "wind_speed": 1.2}),
        ("time,Temp (°C x10)", "35", {"temperature": 3.5}),
        ("time,Temp (tenths of degrees F)", "500", {"temperature": 10}),
        ("time,Temperature at 0.1 m (°C)", "35", {"temperature": 35}),
        ("time,temperature,Cloud Type,RH", "5,4,0", {"temperature": 5}),
        ("time,import_k_wh", "500", {"load": 0.5}),
        ("time,Clearsky GHI,GHI", "900,400", {"irradiance": 400}),
        ("time,cloud_area_fraction,cloud_area_fraction_medium", "40,10", {"cloud_cover": 40}),
        ("time,temperature,temperatureUnit,dewpoint.value,dewpoint.unitCode", "50,F,3,degC", {"temperature": 10}),
    ],
)
def test_units_and_variables_are_not_mistaken(header, cells, values):
    assert weather(read(lines(header, [f"2024-01-15T0{hour}:00Z,{cells}" for hour in (0, 1)]))) == values


def test_tenths_with_no_unit_are_refused_until_named():
    body = lines("time,temp", (f"{time},{-72 - time.hour}" for time in times("2024-01-15", 6)))
    assert "0.1C" in refusal("ambiguous_unit", body)
    assert weather(read(body, temperature_unit="0.1C")) == {"temperature": -7.2}


def test_a_humidity_between_0_and_1_is_a_fraction():
    upload = read(lines("time,humidity", (f"{time},0.65" for time in times("2024-01-15", 12))))
    assert (weather(upload), codes(upload)) == ({"humidity": 65}, ["assumed_unit"])


def test_each_weather_column_can_be_named():
    named = {"humidity_column": "a", "wind_speed_column": "b", "irradiance_column": "c", "cloud_cover_column": "d"}
    upload = read("time,a,b,c,d\n2024-01-15T00:00Z,60,3,200,40\n", **named)
    assert weather(upload) == {"humidity": 60, "wind_speed": 3, "irradiance": 200, "cloud_cover": 40}
    refusal("invalid_option", "time,a\n2024-01-15T00:00Z,60\n", humidity_column="a", cloud_cover_column="a")


def test_a_row_for_each_day_with_no_unit_may_be_energy():
    body = lines("Date," + ",".join(map(str, range(1, 49))), ["2024-01-15" + ",0.5,0.25" * 24])
    assert "load_unit=kWh" in refusal("ambiguous_unit", body, minutes=30, unit="kW")
    assert loads(body, minutes=30, unit="kW", load_unit="kWh") == series("2024-01-15", [1, 0.5] * 24, 30)
    assert codes(read(body, minutes=30)) == ["assumed_unit"]
