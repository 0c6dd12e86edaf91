from dataclasses import replace

import pytest

from service.errors import Conflict
from service.operations.admin import demo, demo_network
from service.operations.admin.demo_town import SETTINGS, Town
from tests.service.helpers import NOW

DEMO = f"/v1/series/{demo.SERIES_ID}"


def test_the_demo_is_ready_to_forecast_fills_every_list_and_keeps_up_with_the_clock(client, context, clock):
    (job,) = demo.prepare(context)
    assert demo.prepare(context) == [job]
    client.run_jobs()
    demo.refresh(context)
    client.run_jobs()

    series, forecast = client.get(DEMO).ok(), client.forecast(DEMO)
    assert "synthetic" in series["description"] and series["data"]["load"]["end"] == NOW
    assert (forecast["model"]["method"], forecast["weather_source"], forecast["warnings"]) == ("auto", "forecast", [])
    assert {model["method"] for model in client.pages(f"{DEMO}/models", "models")} == set(demo.METHODS)
    assert {job["status"] for job in client.pages("/v1/jobs", "jobs")} == {"succeeded"}
    for name in ("events", "adjustments", "schedules", "backtests"):
        assert client.pages(f"{DEMO}/{name}", name)
    issued = client.pages(f"{DEMO}/issued-forecasts", "issued_forecasts")
    assert len(issued) == demo.REPLAYED_DAYS
    assert not any(client.get(f"{DEMO}/issued-forecasts/{each['id']}").ok()["warnings"] for each in issued)

    past = client.get(f"{DEMO}/observations?format=csv").text
    game = client.pages(f"{DEMO}/events", "events")[0]
    client.delete(f"{DEMO}/events/{game['id']}")
    clock.advance(days=5)
    assert demo.prepare(context) == []
    demo.refresh(context)
    assert client.get(f"{DEMO}/observations?format=csv").text.startswith(past)
    assert client.get(DEMO).ok()["data"]["load"]["end"] == "2025-03-10T10:00:00-04:00"
    assert client.forecast(DEMO)["weather_source"] == "forecast"
    assert len(client.pages(f"{DEMO}/issued-forecasts", "issued_forecasts")) == demo.REPLAYED_DAYS + 6
    assert game["start"] not in [event["start"] for event in client.pages(f"{DEMO}/events", "events")]


def test_a_users_series_of_the_same_name_is_left_alone(client, context):
    client.create(demo.SERIES_ID)
    with pytest.raises(Conflict, match="--demo"):
        demo.prepare(context)
    demo.refresh(context)
    assert client.get(DEMO).ok()["data"] == {}


def test_a_deleted_demo_stays_deleted_while_the_service_runs(client, context):
    demo.prepare(context)
    client.delete(DEMO)
    demo.refresh(context)
    client.get(DEMO).problem(404)


def test_the_network_fills_after_the_start_and_its_total_adds_up(client, context, clock):
    town = Town(*[SETTINGS.clock.day_of(context.now())] * 2)
    demo_network.create(context)
    assert not client.pages("/v1/jobs", "jobs")
    for _ in range(3):
        demo_network.refresh(context, town)
        client.run_jobs()
    system = client.forecast(f"/v1/series/{demo_network.SYSTEM}", members="true")
    assert (system["fallback"], system["weather_source"]) == (None, "forecast")
    assert [each["series"] for each in system["members"]] == [demo_network.SUBSTATION, demo_network.NEW]
    assert not {"member_silent", "member_fallback"} & {each["code"] for each in system["warnings"]}

    path = f"/v1/series/{demo_network.NEW}/observations?format=csv"
    past = client.get(path).text
    clock.advance(days=1)
    demo_network.refresh(context, replace(town, today=town.today + 1))
    assert (
        client.get(path).text.startswith(past)
        and len(client.get(path).text.splitlines()) == len(past.splitlines()) + 24
    )
