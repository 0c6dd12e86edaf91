"""Stations, and the weather that a model used, on the pages."""

import pytest
from playwright.sync_api import expect

from tests.service.console.reading import NORTH, chart, line, source, text
from tests.service.helpers import NOW, town_csv

CREDIT = '<a href="https://open-meteo.com/" rel="noreferrer">Weather data by Open-Meteo.com</a>'


def temperatures(csv_text):
    return [float(row.split(",")[1]) for row in csv_text.splitlines()[1:]]


def test_stations_stay_out_of_sight_until_there_is_one(client, trained):
    assert all("Station" not in text(client, path) for path in ("/console/", f"{NORTH}/data", f"{NORTH}/models"))
    client.create_station()
    assert "Stations" in text(client, "/console/")


def test_the_list_says_how_fresh_each_stations_weather_is(client, stationed, clock):
    client.create_station("troy", description="<b>Hill</b>")
    shown = text(client, "/console/stations")
    assert "until Sat 15 Mar 2025, 00:00 Nothing troy <b>Hill</b> – – No measurements No weather forecast" in shown
    clock.advance(days=9)
    assert "Measurements are late Tomorrow is not covered" in text(client, f"{NORTH}/data")


def test_a_providers_credit_stands_wherever_its_weather_does(client, stationed):
    pages = ("/console/stations", NORTH, f"{NORTH}/what-if", f"{NORTH}/adjust", f"{NORTH}/data")
    assert not any(CREDIT in source(client, page) for page in pages)
    station = client.create_station(temperature_unit="F", latitude=42.7, longitude=-73.8, provider="open-meteo")
    assert all(CREDIT in source(client, page) for page in pages)
    assert client.get(station).ok()["credit"]["url"] == "https://open-meteo.com/"


def test_the_chart_parts_the_temperature_used_from_what_a_station_measured_later(client, stationed):
    replay = chart(client, NORTH, date="2025-03-03")
    measured = temperatures(town_csv("2025-03-01", "2025-03-04", ("temperature",)))
    assert line(replay, "temperature") == pytest.approx(measured, abs=1e-4)
    used = client.forecast(stationed, as_of="2025-03-03", with_weather=True)["points"]
    assert line(replay, "temperatureEstimated") == pytest.approx(
        [point["weather"]["temperature"]["value"] for point in used], abs=1e-4
    )
    assert "temperatureUsed" not in replay["lines"]
    assert len(line(chart(client, NORTH), "temperatureUsed")) == 39
    assert "albany 100%" in text(client, f"{NORTH}/models")
    assert "No weather forecast" not in text(client, f"{NORTH}/row")


def test_the_overview_names_the_variable_that_has_no_forecast(client):
    series = client.create(inputs=["plan"])
    client.upload(series, town_csv())
    client.upload(series, town_csv(columns=("load",)).replace("load", "plan"))
    client.train(series)
    assert "No weather forecast" in text(client, f"{NORTH}/row")
    client.post(f"{series}/weather-forecasts", data=town_csv(NOW, "2025-03-08", ("temperature",))).ok()
    assert "No forecast of plan" in text(client, f"{NORTH}/row")
    assert "Estimated plan" in text(client, NORTH)


def test_a_station_is_named_in_the_settings_and_then_weighed_and_drawn(window, server):
    series, station = "/v1/series/console-shared", "/v1/stations/console-airport"
    server.ok("PUT", station, {"timezone": "America/New_York"})
    server.ok("POST", f"{station}/observations", town_csv())
    server.ok("POST", f"{station}/weather-forecasts", town_csv(NOW, "2025-03-08", ("temperature",)))
    server.ok("PUT", series, {"timezone": "America/New_York", "country": "US", "latitude": 0, "longitude": -73.75})
    server.ok("POST", f"{series}/observations", town_csv(columns=("load",)))

    page = window.open(server, "/console/series/console-shared/data")
    page.get_by_label("Weather stations").fill("console-airport, ")
    page.get_by_label("Further inputs").fill("price plan")
    window.press("Save")
    expect(page.locator("#stations")).to_contain_text("console-airport")
    page.get_by_label("Description").fill("Shared")
    window.press("Save")
    expect(page.locator(".heading")).to_contain_text("Shared")
    kept = {"stations": ["console-airport"], "inputs": ["price", "plan"], "latitude": 0, "school_holidays": False}
    assert server.ok("GET", series).items() >= kept.items()

    server.finish(server.ok("POST", f"{series}/models", {"method": "regression"}))
    window.follow("Models")
    expect(page.locator("#weather").get_by_role("row", name="console-airport")).to_contain_text("100%")
    window.follow("Forecast")
    points = server.ok("GET", f"{series}/forecasts/curve?as_of=latest&hours=39&with_weather=true")["points"]
    lines = window.drawn()
    assert lines["Temperature used"] == pytest.approx(
        [each["weather"]["temperature"]["value"] for each in points], 1e-6
    )
    assert lines["Temperature measured"]
    window.follow("Overview")
    window.follow("Stations")
    expect(page.get_by_role("row", name="console-airport")).to_contain_text("Measurements are late")
    for path in (series, station):
        server.ok("DELETE", path)


def test_a_station_is_created_and_uploaded_to_and_its_name_is_not_taken_twice(window, server):
    def create(zone):
        page = window.open(server, "/console/stations")
        window.follow("New station")
        page.get_by_label("Name").fill("console-harbour")
        page.get_by_label("Time zone").fill(zone)
        page.get_by_role("button", name="Create").click()
        return page

    page = create("America/New_York")
    expect(page.locator("#stored")).to_contain_text("No measurements")
    content = town_csv("2025-03-01", columns=("temperature",)).encode()
    page.locator("[type=file]").set_input_files({"name": "a.csv", "mimeType": "text/csv", "buffer": content})
    page.get_by_role("button", name="Confirm and store").click()
    expect(page.locator("#stored")).to_contain_text("Temperature, until")
    expect(create("UTC").get_by_role("alert")).to_contain_text("already")
    window.excuse("412")
    station = server.ok("GET", "/v1/stations/console-harbour")
    assert (station["timezone"], station["data"]["temperature"]["readings"]) == ("America/New_York", 105)
    server.ok("DELETE", "/v1/stations/console-harbour")


def test_the_quality_report_names_the_station_of_a_faulty_reading(client):
    station, series = client.create_station(), client.create(stations=["albany"])
    client.upload(series, town_csv(columns=("load",)))
    client.upload(station, town_csv(columns=("temperature",)))
    client.upload(station, "timestamp,temperature\n2025-02-10T12:00:00-05:00,45\n")
    [flag] = client.pages(f"{series}/quality", "flags")
    assert (flag["station"], flag["start"], flag["reason"]) == ("albany", "2025-02-10T12:00:00-05:00", "spike")
    assert "Temperature at albany" in text(client, f"{NORTH}/data")
