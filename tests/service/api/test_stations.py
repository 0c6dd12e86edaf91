"""Stations as a resource. What they do to forecasts is in ``test_station_forecasts``."""

import pytest

from service.operations.weather.stations import MAX_STATIONS
from tests.service.helpers import NOW, SETTINGS, town_csv

ALBANY = "/v1/stations/albany"
ZONE = {"timezone": "America/New_York"}
TOMORROW = town_csv("2025-03-06", "2025-03-07", ("temperature",))


@pytest.fixture
def station(client):
    return client.create_station()


@pytest.mark.both_databases
def test_a_station_is_created_changed_listed_and_deleted(client):
    place = {"latitude": 42.75, "longitude": -73.8, "provider": "open-meteo", "description": "Airport"}
    fresh = {"id": "albany", **ZONE, "temperature_unit": "C", "created_at": NOW, "data": {}}
    created = client.put(ALBANY, json=ZONE | place).ok(201)
    assert created.items() >= (fresh | place | {"newest_weather_forecast": None}).items()
    assert client.put(ALBANY, json=ZONE).ok(200).items() >= (fresh | dict.fromkeys(place)).items()
    for name in "cb":
        client.create_station(name)
    assert [each["id"] for each in client.pages("/v1/stations?limit=2", "stations")] == ["albany", "b", "c"]

    client.upload(ALBANY, town_csv(columns=("temperature",)))
    client.post(f"{ALBANY}/weather-forecasts", data=TOMORROW).ok()
    assert client.delete(ALBANY).status_code == 204
    client.get(ALBANY).problem(404, "station_not_found")
    assert client.put(ALBANY, json=ZONE).ok(201) == client.get("/v1/stations/b").ok() | {"id": "albany"}


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"timezone": "Mars/Olympus"}, "timezone"),
        ({"temperature_unit": "K"}, "temperature_unit"),
        ({"latitude": 42}, "together"),
        ({"latitude": 91, "longitude": 0}, "latitude"),
        ({"provider": "open-meteo"}, "latitude and longitude"),
        ({"provider": "almanac", "latitude": 1, "longitude": 1}, "provider"),
        ({"resolution_minutes": 60}, "resolution_minutes"),
    ],
)
def test_bad_settings_are_refused_by_name(client, change, named):
    assert named in client.put(ALBANY, json=ZONE | change).problem(422)
    assert client.pages("/v1/stations", "stations") == []


def test_stations_have_no_tags_to_filter_by(client, station):
    assert "tag" in client.get("/v1/stations?tag=north").problem(422)


def test_the_unit_of_stored_temperatures_cannot_change(client, station):
    client.put(station, json=ZONE | {"temperature_unit": "F"}).ok(200)
    client.post(f"{station}/weather-forecasts", data=TOMORROW).ok()
    assert "temperature_unit as F" in client.put(station, json=ZONE).problem(409, "settings_in_use")


@pytest.mark.both_databases
def test_a_series_names_only_stations_that_exist_and_keeps_them_from_deletion(client, station):
    client.create_station("troy")
    refusal = client.put("/v1/series/north", json=SETTINGS | {"stations": ["albany", "utica", "\N{SNOWMAN}"]})
    assert "'utica'" in refusal.problem(422, "unknown_station")
    for wrong, said in ((["troy", "troy"], "twice"), (list(map(str, range(MAX_STATIONS + 1))), "at most")):
        assert said in client.put("/v1/series/north", json=SETTINGS | {"stations": wrong}).problem(422)
    client.get("/v1/series/north").problem(404)

    north, south = client.create(stations=["troy", "albany"]), client.create("south", stations=["albany"])
    assert [each["stations"] for each in client.pages("/v1/series", "series")] == [["troy", "albany"], ["albany"]]
    assert "north, south" in client.delete(station).problem(409, "station_in_use")
    assert client.put(north, json=SETTINGS).ok(200)["stations"] == []
    client.delete(south)
    assert client.delete(station).status_code == 204


@pytest.mark.both_databases
def test_observations_are_kept_as_fine_as_they_come(client, station):
    text = "timestamp,temperature\n" + "".join(
        f"2025-03-04T09:{minute:02}:00-05:00,{minute}.5\n" for minute in range(9)
    )
    path = f"{station}/observations"
    assert len(client.upload(station, text, dry_run=True)["preview"]) == 9
    assert client.get(station).ok()["data"] == {}
    assert client.upload(station, text)["inserted"] == client.upload(station, text)["unchanged"] == 9
    assert client.get(f"{path}?format=csv").text == text
    assert [row["temperature"] for row in client.pages(f"{path}?limit=2", "observations")] == [
        n + 0.5 for n in range(9)
    ]
    assert client.delete(f"{path}?start=2025-03-04T09:02&end=2025-03-05").ok() == {"deleted": 7}
    assert client.get(station).ok()["data"]["temperature"]["readings"] == 2


def test_a_station_takes_no_load(client, station):
    assert client.upload(station, town_csv())["interpretation"]["unused_columns"] == ["load"]
    client.post(f"{station}/observations", data=town_csv(columns=("load",))).problem(422)
    assert list(client.get(station).ok()["data"]) == ["temperature"]


@pytest.mark.both_databases
def test_a_run_belongs_to_its_station_alone(client, series, station):
    runs = f"{station}/weather-forecasts"
    assert client.upload(station, TOMORROW)["weather_forecast"]["issued_at"] == NOW
    client.post(f"{runs}?issued_at=2025-03-06", data=TOMORROW).ok()
    later, current = client.pages(f"{runs}?limit=1", "weather_forecasts")
    assert client.get(station).ok()["newest_weather_forecast"] == current != later
    assert client.get(f"{runs}/{NOW}?format=csv").text == TOMORROW
    assert client.pages(f"{series}/weather-forecasts", "weather_forecasts") == []
    assert client.delete(f"{runs}/{NOW}").status_code == 204
    assert runs in client.get(f"{runs}/{NOW}").problem(404, "weather_forecast_not_found")
