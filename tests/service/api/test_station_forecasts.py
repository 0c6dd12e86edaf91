"""What stations do to the series that name them."""

import contextlib
import csv
from concurrent.futures import ThreadPoolExecutor

import pytest

from service.operations.admin import backup
from service.operations.context import Context
from tests.service.helpers import NOW, SETTINGS, Client, in_fahrenheit, town_csv

FROST = "timestamp,temperature\n" + "".join(f"2025-03-06T{hour:02}:00:00-05:00,10\n" for hour in range(24))
"""In °F."""


def temperatures(forecast):
    return [point["weather"]["temperature"]["value"] for point in forecast["points"]]


def test_a_station_in_another_unit_serves_as_the_series_own_weather_would(client, stationed):
    own = client.create("south")
    client.upload(own, town_csv())
    client.post(f"{own}/weather-forecasts", data=town_csv(NOW, "2025-03-15", ("temperature",))).ok()
    client.train(own)
    shared, expected = (client.forecast(each, with_weather=True) for each in (stationed, own))
    assert (shared["weather_source"], shared["warnings"]) == ("forecast", [])
    assert temperatures(shared) == pytest.approx(temperatures(expected), abs=1e-4)
    assert [each["value"] for each in shared["points"]] == pytest.approx(
        [each["value"] for each in expected["points"]], rel=1e-4
    )
    (model,) = client.pages(f"{stationed}/models", "models")
    assert model["weather"] == {"variables": ["temperature"], "left_out": {}, "stations": {"albany": 1.0}}


def test_drivers_backtests_comparisons_and_what_ifs_see_the_stations(client, stationed):
    own = client.create("south")
    client.upload(own, town_csv())

    def scores(series):
        plan = {"methods": ["regression"], "start": "2025-03-01", "weather": "observed"}
        backtest = client.finish(client.post(f"{series}/backtests", json=plan))["backtest_id"]
        return [
            float(row["value"])
            for row in csv.DictReader(client.get(f"/v1/backtests/{backtest}/points").text.splitlines())
        ]

    assert scores(stationed) == pytest.approx(scores(own), rel=1e-4)
    drivers, expected = (client.get(f"{each}/drivers").ok()["temperature_response"] for each in (stationed, own))
    assert drivers["peak_load"]["heating"] == pytest.approx(expected["peak_load"]["heating"], rel=1e-4)
    client.upload(stationed, town_csv("2024-11-01", columns=("load",)))
    client.upload("/v1/stations/albany", in_fahrenheit(town_csv("2024-11-01", columns=("temperature",))))
    runs = "/v1/stations/albany/weather-forecasts?issued_at=2025-03-01"
    client.post(runs, data=in_fahrenheit(town_csv("2025-03-01", NOW, ("temperature",)))).ok()
    contest = client.post(f"{stationed}/models", json={"method": "regression", "activate": "if-better"})
    assert client.finish(contest)["comparisons"][0]["figures"]["weather"] == "known"
    colder = client.post(f"{stationed}/forecasts/next-day?temperature_offset=-5&with_weather=true").ok()
    plain = temperatures(client.forecast(stationed, with_weather=True))
    assert temperatures(colder) == pytest.approx([each - 5 for each in plain], abs=1e-4)


@pytest.mark.both_databases
def test_every_write_to_a_station_reaches_the_cache_of_another_replica(client, stationed, settings, clock):
    station = "/v1/stations/albany"
    clock.advance(minutes=1)
    with contextlib.closing(Context(settings, clock)) as other:
        replica = Client(other)

        def seen():
            return replica.forecast(stationed, with_weather=True)

        before = seen()
        issued_at = client.post(f"{station}/weather-forecasts", data=FROST).ok()["issued_at"]
        assert max(temperatures(seen())) < min(temperatures(before))
        client.delete(f"{station}/weather-forecasts/{issued_at}")
        assert seen() == before
        client.delete(f"{station}/observations?start=2025-03-03&end=2025-03-06").ok()
        assert seen() != before
        client.upload(station, in_fahrenheit(town_csv(columns=("temperature",))))
        assert seen() == before
        client.put(stationed, json=SETTINGS).ok()
        assert "station_silent" in [warning["code"] for warning in seen()["warnings"]]


def test_a_cached_forecast_ends_when_a_stations_later_run_is_issued(client, stationed, clock):
    client.post("/v1/stations/albany/weather-forecasts?issued_at=2025-03-05T09:00:30", data=FROST).ok()
    clock.advance(10)
    before = temperatures(client.forecast(stationed, with_weather=True))
    clock.advance(20)
    assert max(temperatures(client.forecast(stationed, with_weather=True))) < min(before)


@pytest.mark.both_databases
def test_writes_to_stations_and_to_their_series_at_once_all_succeed(client):
    stations = [client.create_station(name) for name in "ab"]

    def work(number):
        own = Client(client.context, app=client.application)
        for turn in range(4):
            own.create(f"s{number % 2}", stations=["a", "b"][:: 1 if (number + turn) % 2 else -1])
            own.upload(stations[turn % 2], f"timestamp,temperature\n2025-03-0{number + 1}T0{turn}:00,4\n")

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(4)))
    assert [client.get(each).ok()["data"]["temperature"]["readings"] for each in stations] == [8, 8]


@pytest.mark.both_databases
def test_a_backup_brings_back_stations_inputs_and_their_forecasts(client, stationed, context, tmp_path):
    settings = {"stations": ["albany"], "inputs": ["price"], "latitude": 42.65, "longitude": -73.75}
    client.create(**settings, country="DE", subdivision="BY", school_holidays=True)
    client.upload(stationed, "timestamp,price\n2025-03-04T09:00,31.5\n")

    def everything():
        paths = ("/v1/stations", "/v1/series", f"{stationed}/models", f"{stationed}/forecasts/next-day")
        return [client.get(path).ok() for path in paths]

    before = everything()
    backup.back_up(context.database, context.artifacts, tmp_path / "backup.zip")
    client.post("/v1/stations/albany/weather-forecasts", data=FROST).ok()
    assert everything() != before
    backup.restore(context.database, context.artifacts, tmp_path / "backup.zip", replace=True)
    assert everything() == before
