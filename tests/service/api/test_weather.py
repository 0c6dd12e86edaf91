import pytest

from tests.service.helpers import NOW, town_csv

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
