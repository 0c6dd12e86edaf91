"""Setting up, training, forecasting, issuing and collecting, each with one request."""

import csv
import io
import threading
from dataclasses import replace

import pytest
from sqlalchemy import event

from service.api import batch
from service.jobs.runner import run_next
from service.jobs.sweep import sweep
from service.operations.access import keys
from service.storage import jobs
from tests.service.cycle import adjustment
from tests.service.helpers import NOW, SETTINGS, town_csv

TAG = {"tag": "feeders"}


def set_up(client, *series, **body):
    return client.post("/v1/series", json={"series": [SETTINGS | each for each in series], **body})


def table(reply):
    assert reply.mimetype == "text/csv", reply.text
    return list(csv.DictReader(io.StringIO(reply.text)))


def failures(body):
    return {each["series"]: each["code"] for each in body["errors"]}


@pytest.fixture
def feeders(client):
    """``a`` and ``b`` have load, ``empty`` has none, and ``other`` lacks the tag."""
    set_up(client, *({"id": name, "tags": ["feeders"]} for name in ("a", "b", "empty")), {"id": "other"}).ok()
    for seed, name in enumerate("ab"):
        client.upload(f"/v1/series/{name}", town_csv(seed=seed))


@pytest.mark.both_databases
def test_a_network_is_set_up_in_any_order_and_again_changes_nothing(client):
    network = [{"id": "sub", "members": ["a", "b"]}, {"id": "a", "stations": ["albany"], "like": ["b"]}, {"id": "b"}]
    stations = [{"id": "albany", "timezone": "UTC"}]
    assert set(set_up(client, *network, stations=stations, dry_run=True).ok()["series"].values()) == {"created"}
    assert client.pages("/v1/series", "series") == client.pages("/v1/stations", "stations") == []
    assert set_up(client, *network, stations=stations).ok()["stations"] == {"albany": "created"}
    audit = client.get("/v1/audit").ok()
    assert set(set_up(client, *network, stations=stations).ok()["series"].values()) == {"unchanged"}
    assert client.get("/v1/audit").ok() == audit
    assert set_up(client, network[1], {"id": "b", "tags": ["x"]}).ok()["series"] == {"a": "unchanged", "b": "updated"}
    assert client.get("/v1/tags").ok()["tags"] == [{"tag": "x", "series_count": 1}]


def test_one_bad_series_is_named_and_nothing_is_set_up(client):
    for bad, words in [
        ({"id": "b", "timezone": "Mars"}, "Series 'b': timezone"),
        ({"id": "b", "colour": "red"}, "Series 'b': colour: Unknown"),
        ({"id": "b", "like": ["x"]}, "Series 'b': like names 'x'"),
        ({"id": "b", "stations": ["x"]}, "no such station"),
        ({"id": "b", "members": ["a"], "unit": "A"}, "total 'b'"),
        ({"id": "a"}, "twice"),
        ({}, "number 2 needs an id"),
    ]:
        assert words in set_up(client, {"id": "a"}, bad).problem(422)
    assert client.pages("/v1/series", "series") == []


@pytest.mark.both_databases
def test_a_tag_is_trained_issued_and_collected(client, feeders):
    accepted = client.post("/v1/models", json=TAG | {"method": "regression"}).ok(202)
    assert failures(accepted) == {"empty": "not_enough_data"}
    client.run_jobs()
    assert [job["series"] for job in client.pages("/v1/jobs?tag=feeders&status=succeeded", "jobs")] == ["b", "a"]

    made = client.post("/v1/forecasts", json=TAG).ok()
    assert made["forecasts"] == [client.forecast(f"/v1/series/{name}") for name in "ab"]
    first, again = (client.post("/v1/issued-forecasts", json=TAG | {"as_of": NOW}).ok() for _ in range(2))
    assert [each | {"created": False} for each in first["issued_forecasts"]] == again["issued_forecasts"]
    assert failures(first).keys() == failures(made).keys() == {"empty"}

    collected = client.get("/v1/issued-forecasts/latest?tag=feeders&date=2025-03-06").ok()
    assert collected["forecasts"] == [client.get(f"/v1/series/{name}/issued-forecasts/latest").ok() for name in "ab"]
    assert [each["points"] for each in collected["forecasts"]] == [each["points"] for each in made["forecasts"]]
    assert failures(collected) == {"empty": "issued_forecast_not_found"}
    assert client.get("/v1/issued-forecasts/latest?series=a,b&date=2025-03-07").ok()["forecasts"] == []


def test_csv_has_every_column_that_any_forecast_has_and_names_who_is_missing(client, clock, feeders):
    client.post("/v1/issued-forecasts", json=TAG).ok()
    clock.advance(minutes=5)
    newer = client.post("/v1/series/b/issued-forecasts", json={"quantiles": [0.2]}).ok()
    reply = client.get("/v1/issued-forecasts/latest?tag=feeders&format=csv")
    rows = table(reply)
    assert [row["series"] for row in rows] == ["a"] * 24 + ["b"] * 24
    assert (rows[0]["q0.2"], rows[24]["q0.5"], rows[0]["fallback"], rows[0]["unit"]) == ("", "", "similar-day", "MW")
    assert float(rows[24]["q0.2"]) == newer["points"][0]["quantiles"]["0.2"]
    assert reply.headers["Clearload-Missing"] == "empty=issued_forecast_not_found"
    peaks = client.post("/v1/forecasts?format=csv", json={"series": ["b", "no, such"], "product": "peak"})
    assert (len(table(peaks)), peaks.headers["Clearload-Missing"]) == (1, "no%2C%20such=series_not_found")


@pytest.mark.both_databases
def test_a_total_waits_for_the_trainings_of_all_within_it(client, context, clock, feeders):
    totals = (
        {"id": "all", "members": ["sub"], "tags": ["feeders"]},
        {"id": "sub", "members": ["a"], "tags": ["feeders"]},
    )
    set_up(client, *totals).ok()
    accepted = client.post("/v1/models", json={"series": ["all", "sub", "a"], "method": "regression"}).ok()["jobs"]
    assert [job["series"] for job in accepted] == ["a", "sub", "all"]
    # Another worker has taken the member's job, and is still at it.
    with context.database.write() as connection:
        jobs.claim(connection, context.queue.take(), context.now(), context.now() + 60)
    client.run_jobs()
    assert [job["status"] for job in client.pages("/v1/jobs", "jobs")] == ["queued", "queued", "running"]
    client.delete(f"/v1/jobs/{accepted[0]['id']}").ok()
    clock.advance(5)
    sweep(context)
    run_next(context, threading.Event())
    assert [job["attempts"] for job in client.pages("/v1/jobs", "jobs")] == [0, 1, 1]


def test_what_is_wrong_for_all_is_refused_at_once(client, context, feeders, monkeypatch):
    for route in ("/v1/models", "/v1/forecasts", "/v1/issued-forecasts"):
        client.post(route, json={"tag": "feedres"}).problem(422, "unknown_tag")
        assert "not both" in client.post(route, json=TAG | {"series": ["a"]}).problem(422)
        assert "Give tag" in client.post(route, json={}).problem(422)
    assert "'x'" in client.post("/v1/issued-forecasts", json={"series": ["a", "x"]}).problem(422, "unknown_series")
    client.post("/v1/models", json=TAG | {"params": {"nonsense": 1}}).problem(422)
    client.post("/v1/forecasts?format=csv", json=TAG | {"explain": True}).problem(422)
    monkeypatch.setattr(batch, "MAX_SERIES", 2)
    client.post("/v1/forecasts", json=TAG).problem(422, "too_many_series")
    context.settings = replace(context.settings, max_queued_jobs=1)
    client.post("/v1/models", json=TAG | {"method": "regression"}).problem(429, "queue_full")
    assert client.pages("/v1/jobs", "jobs") == []


def test_a_tag_gives_a_limited_key_only_its_own_series(client, context, feeders):
    limited = client.with_key(keys.create(context, "desk", "write", ["a", "other"]))
    replies = [limited.post(f"/v1/{route}", json=TAG).ok() for route in ("models", "forecasts", "issued-forecasts")]
    replies.append(limited.get("/v1/issued-forecasts/latest?tag=feeders").ok())
    for reply in replies:
        assert [each["series"] for listed in reply.values() for each in listed] == ["a"]
    assert limited.get("/v1/tags").ok()["tags"] == [{"tag": "feeders", "series_count": 1}]
    for refused in (
        limited.post("/v1/models", json={"series": ["a", "b"]}),
        limited.post("/v1/issued-forecasts", json={"series": ["b"]}),
        limited.get("/v1/issued-forecasts/latest?series=b"),
        limited.post("/v1/schedules", json=TAG | {"action": "issue", "cron": "0 9 * * *"}),
        set_up(limited, {"id": "a"}, {"id": "b"}),
        set_up(limited, stations=[{"id": "albany", "timezone": "UTC"}]),
    ):
        refused.problem(403, "series_not_allowed")


@pytest.mark.both_databases
def test_a_batch_gives_what_each_series_gives_alone_and_more_series_cost_no_more_queries(client, context, stationed):
    client.train(stationed, activate="always")
    client.post(f"{stationed}/events", json={"name": "Fair", "kind": "holiday", "start": "2025-03-06"}).ok()
    client.post(f"{stationed}/adjustments", json=adjustment()).ok()
    others = {"b": {"temperature_unit": "F"}, "c": {}, "utc": {"timezone": "UTC"}}
    for seed, (name, settings) in enumerate(others.items()):
        client.upload(client.create(name, stations=["albany"], **settings), town_csv(columns=("load",), seed=seed))
    client.create("sum", members=["b", "c"])
    names, queries = ["sum", "north", *others], []
    alone = [client.forecast(f"/v1/series/{name}") for name in names]
    assert client.post("/v1/forecasts", json={"series": names}).ok()["forecasts"] == alone

    @event.listens_for(context.database.engine, "before_cursor_execute")
    def count(connection, cursor, statement, *_):
        # The keys are read again whenever their cache has aged.
        if statement.startswith("SELECT") and "api_keys" not in statement:
            queries.append(statement)

    client.post("/v1/forecasts", json={"series": ["north", "b"]}).ok()
    for_two = len(queries)
    client.post("/v1/forecasts", json={"series": ["north", "b", "c"]}).ok()
    assert len(queries) == 2 * for_two > 0
