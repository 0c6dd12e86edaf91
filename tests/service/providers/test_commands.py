"""``clearload forecast FILE`` and ``backtest FILE`` with fetched weather and archived runs. All is synthetic."""

import json
import os
import random
from datetime import UTC, datetime

import pytest
from click.testing import CliRunner

from service.cli import main
from service.commands import file_weather
from tests.service.providers.mock import DAY, HOUR, MET_PATH, refusal, temperature

PLACE = ("--latitude", "42.75", "--longitude", "-73.8")
OPEN_METEO, MET_NORWAY = (("--provider", name, *PLACE) for name in ("open-meteo", "met-norway"))


def load(time):
    return 1000 - 20 * temperature(time) + random.Random(time).gauss(0, 2)


def iso(time):
    return datetime.fromtimestamp(time, UTC).isoformat()


@pytest.fixture
def hours(clock):
    """Ten weeks, up to last midnight in New York."""
    end = int(clock()) - 9 * HOUR
    return range(end - 70 * DAY, end, HOUR)


@pytest.fixture
def table(tmp_path):
    def write(name, header, rows):
        (path := tmp_path / name).write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]))
        return path

    return write


@pytest.fixture
def run(mock, clock, monkeypatch, table, hours):
    monkeypatch.setattr(file_weather, "now", lambda: int(clock()))
    file = table("load.csv", "timestamp,load", ((iso(time), load(time)) for time in hours))
    variables = {name: None for name in os.environ if name.startswith("CLEARLOAD_")} | mock.variables()

    def invoke(command, *flags, status=0):
        arguments = [command, file, "--timezone", "America/New_York", "--method", "regression", *flags]
        result = CliRunner().invoke(main, list(map(str, arguments)), env=variables, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return invoke


def worst_error(document):
    points = document["points"]
    return max(abs(each["value"] - load(int(datetime.fromisoformat(each["start"]).timestamp()))) for each in points)


@pytest.mark.parametrize("unit", ["C", "F"])
def test_load_alone_gives_tomorrow_on_fetched_weather(run, mock, unit):
    result = run("forecast", *OPEN_METEO, "--temperature-unit", unit, "--json")
    found = json.loads(result.stdout)
    assert (found["points"][0]["start"], found["weather_source"]) == ("2025-03-06T00:00:00-05:00", "forecast")
    assert worst_error(found) < 30
    assert found["weather_credit"]["url"] in result.stderr
    assert mock.paths() == ["/v1/archive", "/v1/forecast"]


@pytest.mark.parametrize(("form", "credit"), [("text", "Open-Meteo.com (https:"), ("html", 'href="https://open-meteo')])
def test_the_credit_stands_with_the_forecast(run, form, credit):
    assert credit in run("forecast", *OPEN_METEO, "--format", form).stdout


def test_met_norway_needs_past_weather_from_a_file(run, mock, table, hours):
    assert "--weather-file" in run("forecast", *MET_NORWAY, status=1).stderr
    assert mock.requests == []
    weather = table("weather.csv", "timestamp,temperature", ((iso(time), temperature(time)) for time in hours))
    found = json.loads(run("forecast", *MET_NORWAY, "--weather-file", weather, "--json").stdout)
    assert worst_error(found) < 30 and mock.paths() == [MET_PATH]


def test_a_past_origin_gets_no_forecast_from_today(run, mock):
    found = json.loads(run("forecast", *OPEN_METEO, "--as-of", "2025-02-25T09:00", "--json").stdout)
    assert (found["weather_source"], mock.paths()) == ("estimated", ["/v1/archive"])


def test_refusals_name_the_remedy(run, mock, clock):
    assert "--latitude" in run("forecast", "--provider", "open-meteo", status=2).stderr
    assert "--input" in run("forecast", "--input", "price", status=1).stderr
    mock.tamper = lambda *_: refusal(503, "The service is overloaded")
    assert "overloaded" in run("forecast", *OPEN_METEO, status=1).stderr
    clock.advance(days=30)
    assert "--as-of latest" in run("forecast", *OPEN_METEO, status=1).stderr
    assert len(mock.requests) == 1


def test_a_backtest_replays_archived_runs(run, table, hours, tmp_path):
    rows = ((iso(time), iso(time // DAY * DAY - 2 * DAY), temperature(time)) for time in hours[-400:])
    runs = table("runs.csv", "timestamp,issued_at,temperature", rows)
    plan = (*OPEN_METEO, "--start", "2025-02-26", "--issue-time", "09:00")
    without, known = (
        json.loads(run("backtest", *plan, *more, "--json").stdout)["results"][0]["overall"]
        for more in ((), ("--weather-forecasts", runs))
    )
    assert known["count"] == 7 * 24 and known["mae"] < without["mae"] / 2
    assert "Backtest of load.csv" in run("backtest", *plan[6:], "--points", tmp_path / "points.csv").stdout
    assert len((tmp_path / "points.csv").read_text().splitlines()) == 1 + 7 * (24 + 1)  # Each day's peak too.
    assert "would be lost" in run("backtest", "--weather-forecasts", runs, "--points", runs, status=2).stderr
