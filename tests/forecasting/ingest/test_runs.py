"""Inputs, and tables of many weather forecast runs. All values are made up."""

import random
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pytest

from forecasting import read_history
from forecasting.errors import InvalidInput, TooLarge
from forecasting.ingest import ReadOptions, limits, read_frame, read_upload
from forecasting.series import SeriesSettings
from tests.forecasting.ingest.files import codes, lines, read, refusal, stored

HEADER = "timestamp,issued_at,temperature"
TWO_RUNS = [
    "2024-01-15T00:00Z,2024-01-14T06:00Z,3",
    "2024-01-15T01:00Z,2024-01-14T06:00Z,4",
    "2024-01-15T00:00Z,2024-01-13T06:00Z,1",
    "2024-01-15T01:00Z,2024-01-13T06:00Z,2",
]


def with_inputs(header, cells, inputs, weather_only=False, **options):
    body = lines(f"timestamp,{header}", [f"2024-01-15T0{hour}:00Z,{row}" for hour, row in enumerate(cells)])
    settings = SeriesSettings("UTC", inputs=inputs)
    upload = read_upload(body.encode(), settings, ReadOptions(**options), weather_only=weather_only)
    return {name: found.values.tolist() for name, found in upload.readings.items()}


def runs_of(upload):
    return {
        f"{datetime.fromtimestamp(run.issued_at, UTC):%Y-%m-%d %H:%M}": stored(run, "temperature")
        for run in upload.runs
    }


@pytest.mark.parametrize("weather_only", [False, True])
@pytest.mark.parametrize(
    ("column", "name"),
    [
        ("Operator Forecast [kW]", "operator_forecast"),
        ("Price (EUR/MWh)", "price"),
        ("WindDirection", "wind_direction"),
        ("demand", "demand"),
        ("temp", "temp"),
        ("daylight", "daylight"),
        ("start-time", "start_time"),
    ],
)
def test_an_input_is_read_by_name_unconverted_and_as_nothing_else(column, name, weather_only):
    assert with_inputs(column, [1500, 1], [name], weather_only) == {name: [1500, 1]}


def test_an_input_is_no_rival_of_the_load():
    found = with_inputs("plan MW,MW,temperature", ["10,11,3", "12,13,4"], ["plan_mw", "absent"])
    assert found == {"load": [11, 13], "temperature": [3, 4], "plan_mw": [10, 12]}


def test_load_column_outranks_an_input():
    assert with_inputs("plan", [1, 2], ["plan"], load_column="plan") == {"load": [1, 2]}


@pytest.mark.parametrize("header", ["price,Price (EUR)", "price,y"])
def test_doubt_beside_an_input_is_refused(header):
    with pytest.raises(InvalidInput) as caught:
        with_inputs(header, ["1,2", "3,4"], ["price"])
    assert caught.value.code == "ambiguous_column"


def test_runs_come_oldest_first_and_readings_are_the_newest():
    upload = read(lines(HEADER, [*TWO_RUNS, "2024-01-15T02:00Z,,"]), weather_only=True)
    assert list(runs_of(upload).items()) == [
        ("2024-01-13 06:00", {"2024-01-15 00:00": 1, "2024-01-15 01:00": 2}),
        ("2024-01-14 06:00", {"2024-01-15 00:00": 3, "2024-01-15 01:00": 4}),
    ]
    assert upload.readings["temperature"].values.tolist() == [3, 4]
    assert (codes(upload), upload.interpretation.unused_columns) == ([], ())


def test_one_run_ignores_the_column():
    upload = read_upload(lines(HEADER, TWO_RUNS[:2]).encode(), SeriesSettings("UTC"), weather_only=True, one_run=True)
    assert (upload.runs, upload.interpretation.unused_columns) == ((), ("issued_at",))


@pytest.mark.parametrize(
    ("header", "cell", "issued", "warnings"),
    [
        ("issued_at", "13.01.2024 07:00", "2024-01-13 06:00", ["assumed_timezone"]),
        ("Issued At (UTC)", "2024-01-13 07:00", "2024-01-13 07:00", []),
        ("issuedAt", "1705125600", "2024-01-13 06:00", []),
        ("issued_at UTC", "2024-01-13", "2024-01-13 00:00", ["assumed_issue_time"]),
        ("issued_at", "2023-10-29 02:30", "2023-10-29 01:30", ["repeated_hour", "assumed_timezone"]),
    ],
)
def test_forms_of_the_time_of_issue(header, cell, issued, warnings):
    upload = read(f"{header},timestamp,temperature\n{cell},2024-01-15T00:00Z,3\n", "Europe/Paris", weather_only=True)
    assert (list(runs_of(upload)), codes(upload)) == ([issued], warnings)


@pytest.mark.parametrize("cell", ["", "soon", "2024-02-30 06:00", "2024-03-31 02:30", "1850-01-01 00:00"])
def test_a_bad_time_of_issue_is_refused_with_its_row(cell):
    body = lines(HEADER, [*TWO_RUNS, f"2024-01-15T02:00Z,{cell},5"])
    assert refusal("invalid_time", body, "Europe/Paris", weather_only=True).startswith("Row 6")


def test_several_stations_in_the_runs_are_refused():
    rows = [f"{row}{tenth},{name}" for row in TWO_RUNS for name, tenth in (("a", ".1"), ("b", ".2"))]
    assert "filter=site=a" in refusal("several_series", lines(f"{HEADER},site", rows), weather_only=True)


def test_too_many_runs_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_RUNS", 1)
    with pytest.raises(TooLarge, match="runs"):
        read(lines(HEADER, TWO_RUNS), weather_only=True)


@pytest.mark.parametrize("seed", range(12))
def test_each_run_is_read_as_it_would_be_alone_across_a_clock_change(seed):
    rng, zone = random.Random(seed), ZoneInfo("America/New_York")
    first = datetime(2023, *rng.choice([(3, 9), (11, 2)]), rng.randrange(24), tzinfo=UTC)
    form, minutes = rng.choice(["%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M%z"]), rng.choice([15, 60])
    runs = []
    for issued in (first + timedelta(hours=12 * count) for count in range(7)):
        times = [issued + timedelta(hours=lead) for lead in (*range(30), *range(30, 130, 6))]
        runs.append(
            [f"{time.astimezone(zone):{form}},{issued.isoformat()},{rng.randrange(200) / 10}" for time in times]
        )
    mixed = [row for rows in (zip(*runs, strict=True) if seed % 2 else runs) for row in rows]
    together = read(lines(HEADER, mixed), zone.key, minutes, weather_only=True)
    for rows, run in zip(runs, together.runs, strict=True):
        body = lines(HEADER, rows).encode()
        alone = read_upload(body, SeriesSettings(zone.key, minutes), weather_only=True, one_run=True).readings
        np.testing.assert_equal(vars(run.readings["temperature"]), vars(alone["temperature"]))


def test_the_library_reads_runs_and_stations(tmp_path):
    (path := tmp_path / "runs.csv").write_text(lines(HEADER, TWO_RUNS))
    frame = pd.read_csv(path, parse_dates=["timestamp", "issued_at"])
    settings, hours = SeriesSettings("UTC"), pd.date_range("2024-01-12", periods=2, freq="h")
    assert runs_of(read_frame(frame, settings, weather_only=True)) == runs_of(read(path.read_text(), weather_only=True))
    measured = pd.DataFrame({"temperature": [0.0, 10.0], "x": [1, 2]}, hours)
    station = read_history(measured, settings, weather_only=True, weather_forecasts=path)
    load = pd.DataFrame({"load": [5.0, 6.0]}, hours)
    history = read_history(load, SeriesSettings("UTC", temperature_unit="F")).with_stations({"airport": station})
    assert history.stations["airport"].weather["temperature"].tolist() == [32, 50]
    assert len(history.stations["airport"].issues) == 2
    assert not read_history(frame, settings, weather_only=True).weather
    with pytest.raises(InvalidInput, match="issued_at"):
        read_history(load, settings, weather_forecasts=measured)
