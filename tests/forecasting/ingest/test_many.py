import json

import numpy as np
import pandas as pd
import pytest

from forecasting.errors import InvalidInput
from forecasting.ingest import ReadOptions, read_bulk_upload, read_upload
from forecasting.ingest.many import reader
from forecasting.series import SeriesSettings

PARIS = SeriesSettings("Europe/Paris")
FEEDERS = dict.fromkeys(("a", "b", "c", "feeder-kW", "1001", "1002"), PARIS)


def loads(text, series_column=None, settings=FEEDERS, **options):
    upload = read_bulk_upload(text.encode(), settings, ReadOptions(**options), series_column)
    return {name: found["load"].values.tolist() if "load" in found else [] for name, found in upload.readings.items()}


@pytest.mark.parametrize("seed", range(12))
def test_each_series_is_read_as_its_own_rows_alone_would_be(seed):
    random = np.random.default_rng(seed)
    start = ("2025-01-10", "2025-03-29 20:00", "2025-10-25 20:00")[seed % 3]
    times = pd.date_range(start, periods=30, freq="30min", tz="Europe/Paris")
    stamps = times.strftime("%Y-%m-%d %H:%M" + "%z" * (seed % 2)).tolist()
    settings = {
        f"s{number}": SeriesSettings("Europe/Paris", 30 * (1 + number % 2), ("kW", "MW")[number % 5 == 0], "F")
        for number in range(14)
    }
    rows = [
        (stamp, name, "" if random.random() < 0.01 else f"{random.uniform(50, 99):.2f}", f"{random.normal():.1f}")
        for stamp in stamps
        for name in settings
    ]
    if seed % 4 == 3:
        rows = sorted(rows, key=lambda row: row[0][-7:])
    whole = "time,meter,Energy (kWh),Temperature (°C)\n" + "\n".join(map(",".join, rows))
    upload = read_bulk_upload(whole.encode(), settings, series_column="meter")
    for name in settings:
        own = [",".join((row[0], *row[2:])) for row in rows if row[1] == name]
        alone = read_upload("\n".join(["time,Energy (kWh),Temperature (°C)", *own]).encode(), settings[name]).readings
        assert upload.readings[name].keys() == alone.keys() == {"load", "temperature"}
        for variable, readings in alone.items():
            np.testing.assert_equal(vars(upload.readings[name][variable]), vars(readings))


def test_series_with_the_same_times_have_them_read_only_twice(monkeypatch):
    calls, read = [], reader.read_series
    monkeypatch.setattr(reader, "read_series", lambda *arguments: calls.append(1) or read(*arguments))
    settings = dict.fromkeys((f"s{number}" for number in range(50)), PARIS)
    rows = [f"2025-01-10T0{hour}:00Z,{name},{name[1:]}.{hour}" for name in settings for hour in (2, 0, 1)]
    assert loads("\n".join(["timestamp,id,load", *rows]), "id", settings)["s37"] == [37.0, 37.1, 37.2]
    assert len(calls) == 2


def test_a_column_for_each_series_has_its_own_unit_and_shares_the_weather():
    text = "time,a (kW),feeder-kW,b,temperature\n2025-01-10 00:00,500,7,,3.5\n2025-01-10 01:00,600,8,,4\n"
    assert loads(text) == {"a": [0.5, 0.6], "feeder-kW": [7, 8], "b": []}
    upload = read_bulk_upload(text.replace(",,", ",1,").encode(), FEEDERS)
    assert [each["temperature"].values.tolist() for each in upload.readings.values()] == [[3.5, 4]] * 3


def test_other_layouts_and_ids_that_are_numbers():
    assert loads("time,1001,1002\n2025-01-10 00:00,1,2\n2025-01-10 01:00,3,4") == {"1001": [1, 3], "1002": [2, 4]}
    records = [{"timestamp": "2025-01-10T00:00Z", "meter": meter, "load": meter / 2} for meter in (1001, 1002)]
    assert loads(json.dumps(records), "meter") == {"1001": [500.5], "1002": [501]}
    hours = ",".join(f"h{hour}" for hour in range(1, 25))
    days = [f"{name},2025-01-10," + ",".join([value] * 24) for name, value in (("a", "5"), ("b", "6"))]
    assert loads("\n".join([f"zone,date,{hours}", *days]), "zone") == {"a": [5] * 24, "b": [6] * 24}


def test_one_series_settles_the_decimal_mark_for_all():
    text = "time;id;load\n2025-01-10 00:00;a;1,234\n2025-01-10 00:00;b;12,5\n"
    assert loads(text, "id") == {"a": [1.234], "b": [12.5]}


def test_a_silent_meter_is_named_and_holds_up_no_other():
    upload = read_bulk_upload(b"time,a,b\n2025-01-10 00:00,5,n/a\n2025-01-10 01:00,6,\n", FEEDERS)
    assert upload.readings["b"] == {}
    assert [(each.code, '"b"' in each.detail) for each in upload.warnings][-1] == ("no_values", True)


@pytest.mark.parametrize(
    ("text", "series_column", "words"),
    [
        ("time,a,typo\n2025-01-10 00:00,1,2", None, '"typo"'),
        ("time,id,load\n2025-01-10 00:00,a,2", None, "series_column"),
        ("time,a,a (kW)\n2025-01-10 00:00,1,2", None, "two columns"),
        ("time,id,load\n2025-01-10 00:00,a,1\n2025-01-10 00:00,x,1", "id", 'Row 3: there is no series "x"'),
        ("time,id,load\n2025-01-10 00:00,a,1\n2025-01-10 00:00,,1", "id", "Row 3"),
        ("time,id,load\n2025-01-10 00:00,a,1\n2025-13-45 00:00,b,1", "id", 'Series "b": Row 3'),
        ("time,id,load\n13/01/2025 00:00,a,1\n01/13/2025 00:00,b,1", "id", "date_order"),
        ("time,a,b\n2025-01-10 00:00,,\n2025-01-10 01:00,,", None, "no value"),
    ],
)
def test_refusals_name_the_series_and_the_cause(text, series_column, words):
    with pytest.raises(InvalidInput) as refusal:
        loads(text, series_column)
    assert words in refusal.value.detail
