"""The formats that state their own times: any readings come back as written, and each format's own rules hold."""

import gzip
import json

import numpy as np
import pytest
from arro3.core import Array, DataType
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.forecasting.ingest import formats
from tests.forecasting.ingest.files import codes, lines, loads, read, refusal, series, stored, zipped
from tests.forecasting.ingest.formats import DAY, HOUR, MARKET_MIDNIGHT

START, FIRST = MARKET_MIDNIGHT, "2024-01-14 14:00"
ZONES = st.sampled_from(["UTC", "Australia/Sydney", "America/Los_Angeles", "Europe/Berlin"])


def kilowatt_hours(step, values):
    return [round(value * 1000 * step / HOUR, 6) for value in values]


WRITERS = {
    "nem12": lambda start, step, values: formats.nem12(
        formats.nem12_stream(start, step, [1] * len(values), "B1"),
        formats.nem12_stream(start, step, kilowatt_hours(step, values)),
    ),
    "green-button": lambda start, step, values: formats.green_button(
        formats.espi_channel(1, start, step, kilowatt_hours(step, values), powerOfTenMultiplier=3)
    ),
    "entsoe": lambda *made: formats.entsoe(formats.entsoe_series(*made)),
    "entsoe A03": lambda *made: formats.entsoe(formats.entsoe_series(*made, "A03")),
    "influxdb": formats.influx,
    "influxdb windows": lambda *made: formats.influx(*made, windows=True),
    "mms": formats.mms,
}


@st.composite
def load_series(draw):
    """A market day or two in MW, in which values often repeat."""
    step = draw(st.sampled_from([900, 1800, HOUR]))
    random = np.random.default_rng(draw(st.integers(0, 999)))
    values = random.choice(random.integers(0, 300_000, 4) / 100, draw(st.integers(1, 2)) * DAY // step)
    return START + DAY * draw(st.integers(-4000, 4000)), step, values.tolist()


def assert_same(upload, start, step, values):
    found = upload.readings["load"]
    assert found.starts.tolist() == list(range(start, start + step * len(values), step))
    assert (found.values.tolist(), set(found.seconds)) == (values, {step})


@pytest.mark.parametrize("name", WRITERS)
@settings(max_examples=8)
@given(load_series(), ZONES, st.sampled_from([bytes, gzip.compress, lambda content: zipped({"a": content})]))
def test_any_load_reads_back_the_same(name, made, zone, pack):
    upload = read(pack(WRITERS[name](*made).encode()), zone, made[1] // 60)
    assert_same(upload, *made)
    assert upload.interpretation.format == name.split()[0]


@settings(max_examples=6)
@given(load_series(), st.sampled_from(["ms", "us", "ns"]), st.sampled_from(["snappy", "zstd(1)", "gzip(6)"]))
def test_any_parquet_reads_back_the_same(made, unit, compression):
    body = formats.parquet(*made, unit, "+01:00", compression=compression)
    assert_same(read(body, "America/Denver", made[1] // 60), *made)


@settings(max_examples=15)
@given(st.lists(st.tuples(st.integers(1, 30), st.integers(-300, 400).map(lambda tenths: tenths / 10)), min_size=1))
def test_a_grid_value_holds_for_its_duration(spans):
    body = formats.nws_grid(
        START, temperature=("degC", spans), windSpeed=("km_h-1", [(2, 18)]), dewpoint=("degC", spans)
    )
    upload = read(body, "America/Chicago")
    assert stored(upload, "temperature") == series(FIRST, [value for hours, value in spans for _ in range(hours)])
    assert stored(upload, "wind_speed") == series(FIRST, [5, 5])


@pytest.mark.parametrize("form", ["{}時", "{}시", "第{}时", "{} ч", "{:02d} Uhr", "{}h", "{}º", "{} घंटा", "{}th hour"])
@pytest.mark.parametrize("first", [0, 1])
def test_hour_columns_may_have_a_word_in_any_script(form, first):
    values = [hour * 7 % 24 for hour in range(24)]
    header = ",".join(["Date", *(form.format(first + hour) for hour in range(24))])
    assert loads(lines(header, [f"2024-01-15,{','.join(map(str, values))}"])) == series("2024-01-15", values)


@pytest.mark.parametrize(
    "heading", [lambda h: f"{h}~{h + 1}시", lambda h: f"{h:02d}h00", lambda h: f"{h}時00分", lambda h: f"{h}:00 Uhr"]
)
def test_times_and_ranges_in_headings_may_have_words(heading):
    body = lines(",".join(["Date", *map(heading, range(24))]), ["2024-01-15" + ",4,2" * 12])
    assert loads(body) == series("2024-01-15", [4, 2] * 12)


@pytest.mark.parametrize("form", ["{}時", "{}시", "{} godz."])
def test_a_column_of_hours_may_have_words_and_other_digits(form):
    rows = [f"2024-01-15,{form.format(hour)},{hour % 3}" for hour in range(1, 25)]
    body = lines("date,x,load", rows)
    expected = series("2024-01-15", [1, 2, 0] * 8)
    assert loads(body) == loads(body.translate({48 + digit: 0x660 + digit for digit in range(10)})) == expected


def test_a_days_values_are_not_taken_for_headings():
    header = "year,month,day," + ",".join(f"h{hour}" for hour in range(1, 25))
    assert loads(lines(header, ["2024,1,15" + ",10.15,11.30" * 12])) == series("2024-01-15", [10.15, 11.3] * 12)


def test_nem12_adds_up_what_a_meter_takes_and_leaves_out_null_data():
    general = formats.nem12_stream(START, 1800, [1, 2] * 24, quality="V") + "400,1,2,N,,\n400,3,4,S14,,\n400,5,48,A,,\n"
    heater = formats.nem12_stream(START, 900, [250] * 96, "E2", "Wh")
    body = formats.nem12(general, heater, formats.nem12_stream(START, 1800, [9] * 48, "B1"))
    upload = read(body, minutes=30, unit="kW")
    assert stored(upload) == series("2024-01-14 15:00", [3, 3, 5, 5] * 23, 15)
    assert (upload.interpretation.columns, codes(upload)) == (
        {"load": "E1 + E2"},
        ["estimated_values", "incomplete_sum"],
    )
    assert set(loads(body, minutes=30, unit="kW", load_column="B1").values()) == {18}


@pytest.mark.parametrize("name", ["nem12", "mms", "influxdb windows"])
def test_a_spreadsheet_may_have_saved_the_file_again(name):
    made = START, HOUR, [1.0625, 2.5] * 12
    text = WRITERS[name](*made)
    for body in (text.replace(",", ";").replace(".", ","), text.replace(",", "\t"), text.replace(",", ", ")):
        assert_same(read(body), *made)


def test_nem12_meters_are_picked_or_added_by_filter():
    body = formats.nem12(*(formats.nem12_stream(START, HOUR, [n, 5] * 12, nmi=f"M{n}") for n in (1, 2)))
    assert "filter=NMI=M1" in refusal("several_series", body)
    assert loads(body, unit="kW", filter=("NMI=M1", "NMI=M2")) == series(FIRST, [3, 10] * 12)


def test_green_button_takes_delivered_electricity_wherever_it_stands():
    entries = [
        *formats.espi_channel(1, START, HOUR, [9, 9], flowDirection=19),
        *formats.espi_channel(2, START, HOUR, [8, 8], point=2, commodity=7),
        *formats.espi_channel(3, START, DAY, [7]),
        *formats.espi_channel(4, START, HOUR, [1_500_000, 2_000_000], powerOfTenMultiplier=-3),
    ]
    for order in (entries, entries[::-1]):
        assert loads(formats.green_button(order), unit="kW") == series(FIRST, [1.5, 2])


def test_a_missing_position_is_a_gap_in_curve_a01():
    body = formats.entsoe(formats.entsoe_series(START, HOUR, [5, None, 7, None]))
    assert loads(body) == {FIRST: 5, "2024-01-14 16:00": 7}


def test_influx_fields_are_picked_by_filter_and_known_by_name():
    body = formats.influx(START, HOUR, [5, 3], "value", "kW") + formats.influx(
        START, HOUR, [50, 41], "temperature", "°F"
    )
    assert "filter=_field=value" in refusal("several_series", body)
    assert loads(body, unit="W", filter="_field=value") == series(FIRST, [5000, 3000])
    assert stored(read(body, filter="_field=temperature"), "temperature") == series(FIRST, [10, 5])


def test_influx_windows_are_known_by_their_aggregate_when_the_last_is_empty():
    body = formats.influx(START, HOUR, [5, 3, 4], windows=True).rstrip().rpartition("\r\n")[0]
    assert loads(body.replace("_result", "mean")) == series(FIRST, [5, 3])


def test_parquet_as_pandas_writes_it():
    more = {"temperature": Array([8.511, None], DataType.float32()), "site": Array(["a", None], DataType.string())}
    upload = read(formats.parquet(START, HOUR, [1.0, 2.0], "ns", None, "__index_level_0__", **more), "Etc/GMT-1")
    assert stored(upload) == series("2024-01-14 13:00", [1, 2])
    assert stored(upload, "temperature") == {"2024-01-14 13:00": 8.511}


def test_jsonp_and_dotnet_dates():
    rows = [{"time": f"/Date({(START + HOUR * index) * 1000}-0300)/", "load": index} for index in (0, 1)]
    assert loads(f"show({json.dumps(rows)});\n", "America/Halifax") == series(FIRST, [0, 1])


ONE_PERIOD = formats.entsoe_series(START, HOUR, [5, 6])
ONE_DAY = formats.nem12_stream(START, 1800, [1] * 48)


@pytest.mark.parametrize(
    ("body", "code", "cause"),
    [
        (formats.entsoe(ONE_PERIOD, process="A01"), "no_value_column", "total load forecast"),
        (formats.entsoe(ONE_PERIOD, kind="A75"), "no_value_column", "load_column"),
        (formats.entsoe(ONE_PERIOD.replace("A01", "A05")), "unreadable_file", "curve"),
        (formats.entsoe(ONE_PERIOD.replace(">2<", ">3<")), "invalid_number", "1 to 2"),
        (formats.entsoe(ONE_PERIOD.replace("PT60M", "P1M")), "invalid_time", "duration"),
        (formats.entsoe(ONE_PERIOD)[:-9], "unreadable_file", "cut short"),
        (formats.entsoe(ONE_PERIOD).replace("?>", '?><!DOCTYPE a [<!ENTITY b "c">]>'), "unreadable_file", "DOCTYPE"),
        (formats.entsoe("<a>" * 40), "too_large", "nesting"),
        (
            formats.entsoe(formats.entsoe_series(START, 60, [1], "A03").replace("<end>2024", "<end>2124")),
            "too_large",
            "readings",
        ),
        (
            '<Acknowledgement_MarketDocument xmlns="a"><Reason><text>No data</text></Reason>'
            "</Acknowledgement_MarketDocument>",
            "no_table",
            "No data",
        ),
        (formats.green_button(formats.espi_channel(1, START, HOUR, [1])[2:]), "unreadable_file", "ReadingType"),
        (formats.green_button(formats.espi_channel(1, START, HOUR, [1], uom=169)), "no_value_column", "uom 169"),
        (formats.nem12(ONE_DAY.replace(",30,", ",15,")), "unreadable_file", "96 values"),
        (formats.nem12(ONE_DAY.replace(",30,", ",60,")), "unreadable_file", "24 values"),
        ("100,NEM13,202403010000,A,B\n250,NMI0000009\n900\n", "unreadable_file", "NEM13"),
        ("#datatype,string,string\n,error,reference\n,timed out,1\n", "unreadable_file", "timed out"),
        (formats.parquet(START, HOUR, [1.0])[:-20], "unreadable_file", "Parquet"),
    ],
    ids=range(17),
)
def test_what_is_no_measured_load_or_is_damaged_is_refused_with_its_cause(body, code, cause):
    assert cause in refusal(code, body)
