"""What a newcomer meets: a first file, a first training and a first backtest."""

import pytest

from tests.service.cycle import codes
from tests.service.helpers import SETTINGS, in_fahrenheit, town_csv

HALF_HOURLY = town_csv(resolution_minutes=30)


def resolution(client, series, minutes):
    return client.put(series, json={**SETTINGS, "resolution_minutes": minutes})


def test_finer_load_is_warned_of_once_and_the_resolution_can_follow(client, series):
    receipt = client.upload(series, HALF_HOURLY)
    assert codes(receipt) == ["load_averaged"]
    assert "set resolution_minutes to 30" in receipt["warnings"][0]["detail"]
    assert codes(client.upload(series, HALF_HOURLY)) == []
    client.train(series)
    assert len(client.forecast(series)["points"]) == 24

    assert "readings of load do not fit" in resolution(client, series, 15).problem(409, "settings_in_use")
    resolution(client, series, 30).ok(200)
    assert client.forecast(series)["fallback"] == {"source": "similar-day", "reason": "settings_changed"}
    client.train(series, activate="if-better")
    born_so = client.create("other", resolution_minutes=30)
    client.upload(born_so, HALF_HOURLY)
    client.train(born_so)
    assert client.forecast(series)["points"] == client.forecast(born_so)["points"]

    client.post(f"{series}/issued-forecasts", json={}).ok()
    assert "have been issued" in resolution(client, series, 60).problem(409, "settings_in_use")


def test_a_preview_finds_the_settings_and_stores_nothing(client):
    body = "time,Load (kWh),temp\n" + "".join(
        f"2024-07-01 {n // 2:02}:{n % 2 * 30:02},5,{70 + n / 4}\n" for n in range(48)
    )
    found = client.post("/v1/previews?series_timezone=Europe/Paris", data=body).ok()
    assert found["settings"] == {
        "timezone": "Europe/Paris",
        "resolution_minutes": 30,
        "unit": "kW",
        "temperature_unit": "F",
    }
    assert found["preview"][0] == {"timestamp": "2024-07-01T00:00:00+02:00", "load": 10, "temperature": 70}
    assert client.get("/v1/series").ok()["series"] == []
    assert client.upload(client.create(**found["settings"], country="FR"), body)["warnings"] == []
    assert "unknown" in client.post("/v1/previews?series_timezone=Mars", data=body).problem(422)
    client.post("/v1/previews?series_timezone=UTC", data="no table").problem(422)


@pytest.mark.parametrize(("header", "query"), [("temperature (°F)", {}), ("temperature", {"temperature_unit": "F"})])
def test_celsius_sent_to_a_series_in_fahrenheit_is_warned_of_unless_the_unit_is_stated(client, header, query):
    series, celsius = client.create(temperature_unit="F"), town_csv(columns=("temperature",))
    assert codes(client.upload(series, celsius, dry_run=True)) == ["temperature_unit_doubtful"]
    assert codes(client.upload(series, celsius.replace("temperature", header), **query)) == []


def test_later_temperatures_are_compared_with_the_stored_ones(client):
    series = client.create(temperature_unit="F")
    client.upload(series, in_fahrenheit(town_csv(end="2025-03-04", columns=("temperature",))))
    today = town_csv("2025-03-04", columns=("temperature",))
    assert codes(client.upload(series, today, dry_run=True)) == ["temperature_unit_doubtful"]
    assert codes(client.upload(series, in_fahrenheit(today))) == []


def test_a_forecast_during_the_first_training_says_to_wait(client, loaded):
    job = client.post(f"{loaded}/models", json={"method": "regression"}).ok(202)
    detail = client.forecast(loaded)["warnings"][0]["detail"]
    assert job["id"] in detail and "Train one" not in detail


def test_a_backtest_on_estimated_weather_says_so_and_gives_the_figure_on_measured_weather(client, loaded):
    def run(weather):
        plan = {"methods": ["regression"], "start": "2025-02-26", "weather": weather}
        made = client.finish(client.post(f"{loaded}/backtests", json=plan))
        return client.get(f"/v1/backtests/{made['backtest_id']}").ok()["results"][0]

    known, observed = run("known"), run("observed")
    assert known["on_measured_weather"] == observed["overall"] != known["overall"]
    assert observed["on_measured_weather"] is None
    assert client.get(f"{loaded}/backtests").ok()["backtests"][1]["results"][0]["on_measured_weather"]
    page = client.get("/console/series/north/backtests").text
    assert (page.count("7 forecasts on estimated weather"), page.count("<small>on measured weather")) == (1, 1)


def test_a_replay_on_estimated_weather_says_so_too(client, trained):
    page = client.get("/console/series/north?date=2025-03-03").text
    assert "this replay estimates the weather" in page and "on estimated weather, and by" in page
    assert "estimated weather" not in client.get("/console/series/north?date=2025-03-03&weather=observed").text
