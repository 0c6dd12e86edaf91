import csv

import pytest

from tests.service.helpers import NOW, in_fahrenheit, town_csv

TOMORROW = town_csv("2025-03-06", "2025-03-07", ("temperature",))
ISSUES = "/v1/series/north/weather-forecasts"


def issue(client, body=TOMORROW, **query):
    return client.post(ISSUES, data=body, query_string=query).ok(200)


def issue_times(client):
    return [each["issued_at"] for each in client.pages(f"{ISSUES}?limit=2", "weather_forecasts")]


@pytest.mark.both_databases
def test_a_run_is_listed_read_back_and_deleted(client, series):
    receipt = issue(client)
    assert (receipt["issued_at"], receipt["inserted"], receipt["warnings"]) == (NOW, 24, [])
    span = {"start": "2025-03-06T00:00:00-05:00", "end": "2025-03-07T00:00:00-05:00"}
    assert client.pages(ISSUES, "weather_forecasts") == [{"issued_at": NOW, **span, "variables": ["temperature"]}]
    assert client.get(f"{ISSUES}/{NOW}?format=csv").text == TOMORROW
    assert len(client.get(f"{ISSUES}/2025-03-05T15:00:00+01:00").ok()["observations"]) == 24
    assert client.get(series).ok()["data"] == {}

    assert client.delete(f"{ISSUES}/{NOW}").status_code == 204
    client.get(f"{ISSUES}/{NOW}").problem(404, "weather_forecast_not_found")
    client.delete(f"{ISSUES}/{NOW}").problem(404, "weather_forecast_not_found")


@pytest.mark.both_databases
def test_every_run_is_kept_newest_first(client, series):
    for day in (2, 5, 1, 4, 3):
        issue(client, issued_at=f"2025-03-0{day}")
    assert issue_times(client) == [f"2025-03-0{day}T00:00:00-05:00" for day in (5, 4, 3, 2, 1)]


def test_a_repeat_of_the_newest_run_adds_nothing_and_a_change_does(client, clock, series):
    issue(client)
    clock.advance(hours=1)
    repeat = issue(client)
    assert (repeat["issued_at"], repeat["unchanged"]) == (NOW, 24)
    issue(client, town_csv("2025-03-06", "2025-03-07", ("temperature",), seed=1))
    assert issue_times(client) == ["2025-03-05T10:00:00-05:00", NOW]
    assert client.get(f"{ISSUES}/{NOW}?format=csv").text == TOMORROW


def test_uploads_with_the_same_issued_at_merge(client, series):
    issue(client, issued_at=NOW)
    assert issue(client, "timestamp,humidity\n2025-03-06T00:00:00-05:00,80\n", issued_at=NOW)["updated"] == 1
    rows = client.get(f"{ISSUES}/{NOW}").ok()["observations"]
    assert len(rows) == 24 and rows[0]["humidity"] == 80 and rows[0]["temperature"] is not None


def test_an_untimely_run_earns_a_warning(client, series):
    assert issue(client, issued_at="2025-03-06")["warnings"][0]["code"] == "future_issue"
    assert (
        issue(client, town_csv("2025-03-01", "2025-03-02", ("temperature",)))["warnings"][0]["code"] == "past_weather"
    )


def test_a_dry_run_and_a_refusal_store_nothing(client, series):
    assert len(issue(client, dry_run=True)["preview"]) == 10
    assert "issued_at" in client.post(f"{ISSUES}?issued_at=soon", data=TOMORROW).problem(422)
    client.post(ISSUES, data=town_csv("2025-03-06", "2025-03-07", ("load",))).problem(422)
    assert issue_times(client) == []


def test_a_forecast_follows_the_newest_run_and_goes_back_when_that_is_deleted(client, clock, trained):
    clock.advance(minutes=1)
    before = client.forecast(trained, "peak")
    assert before["weather_source"] == "forecast"
    frost = "timestamp,temperature\n" + "".join(f"2025-03-06T{hour:02}:00:00-05:00,-12\n" for hour in range(0, 24, 3))
    issued_at = issue(client, frost)["issued_at"]
    assert client.forecast(trained, "peak")["points"][0]["value"] > before["points"][0]["value"]
    client.delete(f"{ISSUES}/{issued_at}")
    assert client.forecast(trained, "peak") == before


ARCHIVE = "issued_at,timestamp,temperature\n" + "".join(
    f"2025-03-0{day}T06:00,2025-03-0{day + 1}T{hour:02}:00,{day}\n" for day in (3, 1, 2) for hour in range(24)
)


@pytest.mark.both_databases
@pytest.mark.parametrize("create", ["create", "create_station"])
def test_an_issued_at_column_stores_many_runs_whole_or_not_at_all(client, create):
    path = f"{getattr(client, create)()}/weather-forecasts"

    def sent(body, **query):
        receipt = client.post(path, data=body, query_string=query).ok()
        return [receipt[name] for name in ("runs", "issued_at", "inserted", "updated", "unchanged")]

    newest = "2025-03-03T06:00:00-05:00"
    client.post(path, data=ARCHIVE + "soon,2025-03-05T00:00,1\n").problem(422)
    assert sent(ARCHIVE, dry_run=True) == [3, newest, 72, 0, 0]
    assert client.pages(path, "weather_forecasts") == []
    assert sent(ARCHIVE) == [3, newest, 72, 0, 0]
    assert sent(ARCHIVE.replace(",2\n", ",7\n")) == [3, newest, 0, 24, 48]
    for day, value in ((1, 1), (2, 7), (3, 3)):
        rows = client.get(f"{path}/2025-03-0{day}T06:00").ok()["observations"]
        assert [row["temperature"] for row in rows] == [value] * 24
    assert sent(ARCHIVE, issued_at="2025-03-01") == [1, "2025-03-01T00:00:00-05:00", 72, 0, 0]


@pytest.mark.parametrize("owner", ["/v1/series/north", "/v1/stations/albany"])
def test_a_run_in_the_wrong_unit_is_stored_with_a_warning(client, owner):
    client.upload(client.create_station(), town_csv())
    client.create(stations=["albany"])
    ahead = town_csv(NOW, "2025-03-08", ("temperature",))
    assert client.post(f"{owner}/weather-forecasts", data=ahead).ok()["warnings"] == []
    receipt = client.post(f"{owner}/weather-forecasts", data=in_fahrenheit(ahead)).ok()
    (warning,) = receipt["warnings"]
    assert (warning["code"], receipt["updated"]) == ("weather_forecast_implausible", 63)
    assert "looks like °F" in warning["detail"]
    assert client.upload(owner, in_fahrenheit(ahead))["warnings"][-1]["code"] == warning["code"]


def test_the_weather_used_comes_in_every_form(client, trained):
    path = f"{trained}/forecasts/next-day?with_weather=true"
    points = client.get(path).ok()["points"]
    used = [point["weather"]["temperature"] for point in points]
    uploaded = [float(row["temperature"]) for row in csv.DictReader(TOMORROW.splitlines())]
    assert used == [{"value": pytest.approx(value, abs=0.3), "source": "forecast"} for value in uploaded]
    rows = csv.DictReader(client.get(f"{path}&format=csv").text.splitlines())
    assert [{"value": float(row["temperature"]), "source": row["temperature_source"]} for row in rows] == used
    assert client.get(f"{path}&format=text").text.count("(forecast)") == 24
    batch = client.post("/v1/forecasts", json={"series": ["north"], "with_weather": True}).ok()
    assert batch["forecasts"][0]["points"] == points
    assert "weather" not in client.post(f"{trained}/issued-forecasts", json={}).ok(201)["points"][0]
    assert client.post(f"{trained}/issued-forecasts", json={"with_weather": True}).ok(201)["points"] == points
    schedule = {"action": "issue", "cron": "0 9 * * *", "with_weather": True}
    assert client.post(f"{trained}/schedules", json=schedule).ok()["with_weather"] is True
