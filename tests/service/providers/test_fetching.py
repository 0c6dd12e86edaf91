"""Stations that fetch their own weather, from the mock."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import datetime

import pytest

from service.operations.weather import fetching
from service.operations.weather.fetching import LEASE_SECONDS, fetch_next
from tests.service.providers.mock import DAY, FORECAST_BIAS, MET_PATH, Answer, refusal, temperature

STATION = {"timezone": "UTC", "latitude": 42.75, "longitude": -73.8, "provider": "open-meteo"}
PATH = "/v1/stations/albany"


@pytest.fixture
def settings(settings, mock):
    urls = {"open_meteo_url": mock.url, "met_norway_url": mock.url, "weather_contact": "control@grid.example"}
    return replace(settings, weather_providers=("open-meteo", "met-norway"), weather_history_days=20, **urls)


@pytest.fixture
def work(context, client):
    """Fetches all that is due, and returns the station."""

    def fetch_all():
        for _ in range(10):
            if not fetch_next(context):
                return client.get(PATH).json
        raise AssertionError("Something is due for ever.")

    return fetch_all


def put(client, path=PATH, **changes):
    return client.put(path, json=STATION | changes).ok()


def measured(client):
    rows = client.pages(f"{PATH}/observations", "observations")
    return {
        int(datetime.fromisoformat(row["timestamp"]).timestamp()): row["temperature"]
        for row in rows
        if row.get("temperature") is not None
    }


def runs(client):
    return client.pages(f"{PATH}/weather-forecasts", "weather_forecasts")


def on(path, answer):
    return lambda request, usual: answer if request.path == path else usual


@pytest.mark.both_databases
def test_a_station_fills_its_history_and_stores_each_new_run(client, work, mock, clock):
    assert put(client)["fetch"]["status"] == "due"
    station, today = work(), int(clock()) // DAY * DAY
    assert (station["fetch"]["status"], station["credit"]["url"]) == ("ok", "https://open-meteo.com/")
    assert measured(client) == {hour: temperature(hour) for hour in range(today - 20 * DAY, today, 3600)}
    clock.advance(hours=4)
    work()
    assert mock.paths() == ["/v1/forecast", "/v1/archive", "/v1/forecast"] and len(runs(client)) == 1
    clock.advance(days=1)
    work()
    assert measured(client) == {hour: temperature(hour) for hour in range(today - 20 * DAY, today + DAY, 3600)}
    assert [run["issued_at"] for run in runs(client)] == ["2025-03-06T18:00:00+00:00", "2025-03-05T14:00:00+00:00"]


def test_a_series_forecasts_on_it_in_its_own_unit(client, work, clock):
    put(client, temperature_unit="F")
    client.context.settings = replace(client.context.settings, weather_history_days=400)
    work()
    series, hours = client.create(stations=["albany"]), range(int(clock()) - 60 * DAY, int(clock()), 3600)
    client.upload(series, "timestamp,load\n" + "".join(f"{t},{900 - 20 * temperature(t) + t % 7}\n" for t in hours))
    client.train(series)
    point = client.forecast(series, with_weather="true")["points"][15]
    expected = temperature(int(datetime.fromisoformat(point["start"]).timestamp())) + FORECAST_BIAS
    assert point["weather"]["temperature"] == {
        "value": pytest.approx(expected, abs=FORECAST_BIAS),
        "source": "forecast",
    }


def test_nothing_is_fetched_until_the_provider_is_turned_on(client, work, mock):
    client.context.settings = replace(client.context.settings, weather_providers=("met-norway",))
    put(client)
    assert (work()["fetch"]["status"], mock.requests) == ("off", [])
    assert "CLEARLOAD_WEATHER_PROVIDERS" in client.post(f"{PATH}/fetch").problem(409, "provider_disabled")
    assert put(client, provider=None)["fetch"] is None
    client.post(f"{PATH}/fetch").problem(409, "no_provider")


def test_uploaded_measurements_stay_and_a_gap_is_filled_on_demand(client, work, clock):
    put(client)
    client.upload(PATH, "timestamp,temperature\n2025-03-01T12:00Z,-7.5\n")
    work()
    before = measured(client)
    assert before[1740830400] == -7.5
    client.delete(f"{PATH}/observations?start=2025-02-20&end=2025-02-22").ok()
    clock.advance(minutes=2)
    assert client.post(f"{PATH}/fetch?history=true").ok(202)["fetch"]["status"] == "due"
    work()
    assert measured(client) == before


def test_forecast_hours_in_the_archive_are_not_stored_and_late_hours_come_later(client, work, mock, clock):
    def tamper(request, answer):
        if request.path == "/v1/archive":
            hourly = answer.body["hourly"]
            hourly["temperature_2m"][-120:] = [None] * 120
            for name, cells in hourly.items():
                cells += [cells[-1] + 3600 * (hour + 1) for hour in range(48)] if name == "time" else [1] * 48
        return answer

    mock.tamper = tamper
    put(client)
    work()
    assert len(measured(client)) == 15 * 24
    mock.tamper = on("", None)
    clock.advance(hours=4)
    work()
    assert len(measured(client)) == 20 * 24


def test_a_bad_reply_stores_nothing_and_the_pauses_grow(client, work, mock, clock):
    mock.tamper = on("/v1/forecast", Answer(200, b'{"hourly": {'))
    put(client)
    for failures, pause in enumerate((300, 600, 1200), 1):
        fetch = work()["fetch"]
        assert (fetch["status"], fetch["error"]["code"], fetch["failures"]) == (
            "failed",
            "provider_bad_reply",
            failures,
        )
        assert pause <= datetime.fromisoformat(fetch["next_at"]).timestamp() - clock() < pause + 300
        clock.set(fetch["next_at"])
    assert (runs(client), measured(client)) == ([], {})
    assert "is not whole JSON" in client.get("/console/stations").text
    mock.tamper = on("", None)
    assert work()["fetch"]["error"] is None


def test_a_refused_archive_does_not_cost_the_forecast(client, work, mock):
    mock.tamper = on("/v1/archive", refusal(403, "The plan lacks this API"))
    put(client)
    assert "plan lacks" in work()["fetch"]["error"]["detail"] and len(runs(client)) == 1


def test_an_empty_archive_is_reported(client, work, mock):
    def tamper(request, answer):
        if request.path == "/v1/archive":
            answer.body["hourly"]["temperature_2m"] = [None] * 480
        return answer

    mock.tamper = tamper
    put(client)
    assert work()["fetch"]["error"]["code"] == "provider_no_history"


@pytest.mark.both_databases
def test_a_429_pauses_every_station_of_that_provider(client, work, mock, clock):
    mock.tamper = on("/v1/forecast", refusal(429, "Hourly API request limit exceeded"))
    put(client)
    put(client, "/v1/stations/second")
    put(client, "/v1/stations/oslo", provider="met-norway")
    work()
    clock.advance(minutes=59)
    assert client.post("/v1/stations/second/fetch").ok(202)["fetch"]["next_at"] == "2025-03-05T15:00:00+00:00"
    work()
    assert mock.paths() == ["/v1/forecast", MET_PATH]


def test_met_norway_is_not_asked_before_its_reply_expires(client, work, mock, clock):
    put(client, provider="met-norway")
    work()
    clock.advance(minutes=29)
    assert client.post(f"{PATH}/fetch").ok(202)["fetch"]["next_at"] == "2025-03-05T14:30:00+00:00"
    work()
    assert len(mock.requests) == 1
    clock.advance(minutes=1)
    assert work()["fetch"]["status"] == "ok"
    assert mock.requests[1].headers["If-Modified-Since"] == "Wed, 05 Mar 2025 12:00:00 GMT"
    clock.advance(hours=6)
    work()
    assert (len(runs(client)), measured(client)) == (2, {})


@pytest.mark.parametrize("change", ["move", "delete"])
@pytest.mark.both_databases
def test_a_reply_for_a_station_that_changed_meanwhile_is_dropped(client, context, mock, change):
    def tamper(_, answer):
        put(client, latitude=10) if change == "move" else client.delete(PATH).ok()
        return answer

    put(client)
    mock.tamper = tamper
    fetch_next(context)
    assert put(client, latitude=10)["fetch"]["status"] == "due" and runs(client) == []


def test_a_dead_workers_station_is_taken_over(client, context, work, mock, clock, monkeypatch):
    def die(*_):
        raise KeyboardInterrupt

    put(client, provider="met-norway")
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(fetching, "_fetch_history", die)
        fetch_next(context)
    assert work()["fetch"]["status"] == "running"
    clock.advance(LEASE_SECONDS)
    assert (work()["fetch"]["status"], len(mock.requests)) == ("ok", 1)


@pytest.mark.both_databases
def test_workers_share_the_stations_and_fetch_each_once(client, context, mock):
    for number in range(6):
        put(client, f"/v1/stations/s{number}", provider="met-norway", latitude=number)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda _: list(iter(lambda: fetch_next(context), False)), range(4)))
    assert sorted(float(request.query["lat"]) for request in mock.requests) == list(range(6))
