import pytest

from tests.service.helpers import NOW, SETTINGS, town_csv

ROW = "timestamp,{}\n2025-03-01T00:00:00-05:00,5\n".format


@pytest.mark.both_databases
def test_put_creates_and_then_updates(client):
    created = client.put("/v1/series/north", json={"timezone": "Europe/Paris"}).ok(201)
    assert created == {
        "id": "north",
        "description": None,
        "timezone": "Europe/Paris",
        "resolution_minutes": 60,
        "unit": "MW",
        "temperature_unit": "C",
        "country": None,
        "subdivision": None,
        "school_holidays": False,
        "latitude": None,
        "longitude": None,
        "stations": [],
        "inputs": [],
        "members": [],
        "like": [],
        "tags": [],
        "capacity": None,
        "created_at": "2025-03-05T15:00:00+01:00",
        "data": {},
        "active_models": {},
    }
    changes = {"timezone": "Europe/Berlin", "country": "DE", "subdivision": "BY", "description": "Süd <b>'; --"}
    changes |= {"school_holidays": True, "latitude": 48.14, "longitude": 11.58, "inputs": ["price", "plan"]}
    assert client.put("/v1/series/north", json=changes).ok(200) == created | changes
    assert client.get("/v1/series/north").ok() == created | changes


def test_a_json_body_is_read_whatever_its_content_type(client):
    reply = client.put("/v1/series/a", data='{"timezone": "UTC"}', content_type="application/x-www-form-urlencoded")
    assert reply.ok(201)["timezone"] == "UTC"


def test_bad_settings_are_refused_by_name_and_create_nothing(client):
    for change in [
        {"timezone": "Mars/Olympus"},
        {"timezone": "../../etc/passwd"},
        {"timezone": None},
        {"resolution_minutes": 7},
        {"resolution_minutes": "60"},
        {"resolution_minutes": True},
        {"unit": ""},
        {"unit": "M\nW"},
        {"temperature_unit": "K"},
        {"country": "Atlantis"},
        {"subdivision": "ZZ"},
        {"description": "\0"},
        {"description": "\ud800"},
        {"description": "x" * 501},
        {"time_zone": "UTC"},
    ]:
        assert next(iter(change)) in client.put("/v1/series/north", json=SETTINGS | change).problem(422)
    assert "timezone" in client.put("/v1/series/north").problem(422)
    assert client.get("/v1/series").ok() == {"series": [], "next": None}


@pytest.mark.both_databases
def test_an_id_that_is_unsafe_in_a_path_is_refused(client):
    for series_id in ["-a", ".hidden", "a%20b", "a%00", "a%0A", "süd", "x" * 101]:
        assert "letters" in client.put(f"/v1/series/{series_id}", json=SETTINGS).problem(422)
        client.get(f"/v1/series/{series_id}").problem(404, "series_not_found")


def test_the_meaning_of_stored_data_cannot_change(client, loaded):
    for change in [{"timezone": "UTC"}, {"resolution_minutes": 15}, {"unit": "kW"}, {"temperature_unit": "F"}]:
        assert next(iter(change)) in client.put(loaded, json=SETTINGS | change).problem(409, "settings_in_use")
    assert client.put(loaded, json=SETTINGS | {"subdivision": "NY"}).ok(200)["subdivision"] == "NY"


def test_a_unit_can_change_until_something_is_stored_in_it(client, series):
    client.upload(series, ROW("load"))
    client.put(series, json=SETTINGS | {"temperature_unit": "F"}).ok(200)
    client.post(f"{series}/weather-forecasts", data=ROW("temperature")).ok()
    client.put(series, json=SETTINGS).problem(409, "settings_in_use")


@pytest.mark.both_databases
def test_a_series_shows_its_spans_and_active_models(client, series):
    client.upload(series, town_csv(columns=("load",)))
    client.upload(series, town_csv("2025-03-01", "2025-03-02", ("temperature",)))
    model = client.train(series)
    shown = client.get(series).ok()
    assert shown["data"] == {
        "load": {"start": "2025-01-06T00:00:00-05:00", "end": NOW, "readings": 58 * 24 + 9},
        "temperature": {"start": "2025-03-01T00:00:00-05:00", "end": "2025-03-02T00:00:00-05:00", "readings": 24},
    }
    assert shown["active_models"]["next-day"] == model
    assert client.get("/v1/series").ok()["series"] == [shown]


@pytest.mark.both_databases
def test_pages_hold_every_series_once(client):
    ids = ["a", "B", "a-1", "a.1", "a_1", "10", "9"]
    for series_id in ids:
        client.create(series_id)
    assert len(client.get("/v1/series?limit=3").ok()["series"]) == 3
    assert client.get("/v1/series?limit=7").ok()["next"] is None
    assert sorted(each["id"] for each in client.pages("/v1/series?limit=3", "series")) == sorted(ids)


@pytest.mark.both_databases
def test_deleting_takes_all_that_a_series_owns_and_nothing_else(client, trained, settings):
    other = client.create("south")
    client.upload(other, ROW("load"))
    model = client.get(trained).ok()["active_models"]["next-day"]
    waiting = client.post(f"{trained}/models", json={"method": "regression"}).location
    assert list(settings.data_dir.rglob("*.joblib"))

    assert client.delete(trained).status_code == 204

    client.delete(trained).problem(404, "series_not_found")
    client.get(f"/v1/models/{model}").problem(404, "model_not_found")
    assert client.get(waiting).ok()["error"]["code"] == "series_deleted"
    assert not list(settings.data_dir.rglob("*.joblib"))
    reborn = client.put(trained, json=SETTINGS).ok(201)
    assert (reborn["data"], reborn["active_models"]) == ({}, {})
    assert client.pages(f"{trained}/weather-forecasts", "weather_forecasts") == []
    assert client.get(other).ok()["data"]["load"]["readings"] == 1
