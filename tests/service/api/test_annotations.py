"""Events and adjustments."""

import csv
import io

import numpy as np
import pytest

from service.operations.series import annotations
from tests.service.cycle import adjustment, values
from tests.service.helpers import NOW, town_csv

GAME = {"name": "Home game", "start": "2025-03-06"}
KINDS = [("events", GAME), ("adjustments", adjustment())]


@pytest.mark.both_databases
@pytest.mark.parametrize(("plural", "body"), KINDS)
def test_a_repeat_adds_nothing_and_a_withdrawal_keeps_the_record(client, clock, series, plural, body):
    reply = client.post(f"{series}/{plural}", json=body)
    made = reply.ok(201)
    assert client.get(reply.location).ok() == made == client.post(f"{series}/{plural}", json=body).ok(200)
    for _ in range(2):
        assert client.delete(reply.location).status_code == 204
        clock.advance(60)
    assert client.pages(f"{series}/{plural}", plural) == []
    assert client.pages(f"{series}/{plural}?include_withdrawn=true", plural) == [{**made, "withdrawn_at": NOW}]
    assert client.post(f"{series}/{plural}", json=body).ok(201)["id"] != made["id"]


@pytest.mark.parametrize(("plural", "body"), KINDS)
def test_one_series_cannot_reach_those_of_another(client, series, plural, body):
    elsewhere = f"{client.create('south')}/{plural}/{client.post(f'{series}/{plural}', json=body).ok()['id']}"
    client.get(elsewhere).problem(404)
    client.delete(elsewhere).problem(404)


def test_a_bare_date_is_that_whole_local_day(client, series):
    event = client.post(f"{series}/events", json={**GAME, "start": "2025-03-09"}).ok()
    assert (event["start"], event["end"]) == ("2025-03-09T00:00:00-05:00", "2025-03-10T00:00:00-04:00")


@pytest.mark.both_databases
def test_events_are_filtered_and_paged(client, series):
    for day in range(1, 8):
        client.post(f"{series}/events", json={"name": "ab"[day % 2], "start": f"2025-02-0{day}"}).ok()
    found = client.pages(f"{series}/events?name=b&start=2025-02-02&end=2025-02-07&limit=1", "events")
    assert [event["start"][:10] for event in found] == ["2025-02-05", "2025-02-03"]


@pytest.mark.parametrize(
    ("plural", "body", "cause"),
    [
        ("events", {**GAME, "name": " "}, "name"),
        ("events", {**GAME, "name": "a\x00b"}, "name"),
        ("events", {**GAME, "kind": "party"}, "kind"),
        ("events", {**GAME, "end": "2025-03-06"}, "after start"),
        ("events", {**GAME, "end": "2052-03-06"}, "366"),
        ("events", {**GAME, "start": "2025-03-06T10:00"}, "end is needed"),
        ("events", {**GAME, "start": "9999-12-31"}, "years"),
        ("events", {**GAME, "start": "2025-03-09T02:30", "end": "2025-03-10"}, "clock change"),
        ("adjustments", adjustment(operation="double"), "operation"),
        ("adjustments", adjustment(operation="scale", amount=105), "1.05"),
        ("adjustments", adjustment(amount="NaN"), "amount"),
        ("adjustments", adjustment(amount=1e300), "amount"),
        ("adjustments", adjustment(amount=True), "amount"),
        ("adjustments", adjustment(reason=""), "reason"),
        ("adjustments", adjustment(author=None), "author"),
        ("adjustments", adjustment(unit="kW"), "unit"),
    ],
)
def test_invalid_input_names_its_cause_and_changes_nothing(client, series, plural, body, cause):
    assert cause in client.post(f"{series}/{plural}", json=body).problem(422)
    assert client.pages(f"{series}/{plural}?include_withdrawn=true", plural) == []


def test_each_limit_is_a_refusal(client, series, monkeypatch):
    for name, limit in (("MAX_EVENT_NAMES", 1), ("MAX_EVENTS", 2), ("MAX_OVERLAPPING_ADJUSTMENTS", 1)):
        monkeypatch.setattr(annotations, name, limit)
    client.post(f"{series}/events", json=GAME).ok()
    assert "names" in client.post(f"{series}/events", json={**GAME, "name": "Fair"}).problem(422, "too_many_events")
    client.post(f"{series}/events", json={**GAME, "name": "Storm", "kind": "outage"}).ok()
    client.post(f"{series}/events", json={**GAME, "start": "2025-04-01"}).problem(422, "too_many_events")
    client.post(f"{series}/adjustments", json=adjustment()).ok()
    client.post(f"{series}/adjustments", json=adjustment(amount=1)).problem(422, "too_many_adjustments")


def test_a_model_learns_an_event_from_its_past_occurrences(client, series):
    days = ["2025-01-09", "2025-01-14", "2025-01-22", "2025-01-31", "2025-02-06", "2025-02-11", "2025-02-26"]
    header, *rows = csv.reader(io.StringIO(town_csv()))
    rows = [(time, float(load) * (1.15 if time[:10] in days else 1), degrees) for time, load, degrees in rows]
    client.upload(series, "".join(",".join(map(str, row)) + "\n" for row in [header, *rows]))
    for day in days:
        client.post(f"{series}/events", json={**GAME, "start": day}).ok()
    client.train(series)
    plain = values(client.forecast(series))
    client.post(f"{series}/events", json=GAME).ok()
    assert np.mean(values(client.forecast(series))) / np.mean(plain) == pytest.approx(1.15, abs=0.05)


def test_adjustments_apply_in_order_and_every_product_follows(client, trained):
    plain = {product: client.forecast(trained, product) for product in ("next-day", "peak", "energy")}
    added = client.post(f"{trained}/adjustments", json=adjustment()).ok()
    client.post(f"{trained}/adjustments", json=adjustment(operation="scale", amount=2)).ok()
    client.post(f"{trained}/adjustments", json=adjustment(start="2025-03-07", end=None)).ok()
    own = values(plain["next-day"])
    expected = [2 * (value + 200) if 17 <= hour < 20 else value for hour, value in enumerate(own)]

    day = client.forecast(trained, explain=True)
    assert values(day) == pytest.approx(expected)
    assert [point.get("model_value") for point in day["points"][16:21]] == [None, *own[17:20], None]
    assert [each["operation"] for each in day["adjustments"]] == ["add", "scale"]
    step = day["points"][17]["explanation"]["adjustments"][0]
    assert (step["id"], step["author"], step["change"]) == (added["id"], "Day desk", pytest.approx(200))

    peak, energy = (client.forecast(trained, product)["points"][0] for product in ("peak", "energy"))
    assert peak["value"] == pytest.approx(max(expected), rel=0.02)
    assert energy["value"] == pytest.approx(sum(expected), rel=0.002)
    assert [peak["model_value"], energy["model_value"]] == pytest.approx(
        values(plain["peak"]) + values(plain["energy"])
    )

    table = list(csv.DictReader(io.StringIO(client.get(f"{trained}/forecasts/next-day?format=csv").text)))
    assert [float(row["value"]) for row in table] == values(day)
    assert [float(row["model_value"]) for row in table] == own
