import pytest

from service.jobs.schedules import stages, tick
from service.operations.forecasts import forecasts
from service.operations.forecasts import issued as archive
from tests.service.cycle import adjustment, replica, values
from tests.service.helpers import town_csv

MORNING = {"tag": "feeders", "action": "issue", "cron": "30 9 * * *"}


def feeder(client, name, **settings):
    client.upload(client.create(name, tags=["feeders"], **settings), town_csv("2025-02-10"))


def issued(client, name):
    return [each["as_of"] for each in client.pages(f"/v1/series/{name}/issued-forecasts", "issued_forecasts")]


@pytest.mark.both_databases
def test_it_follows_the_tag_and_runs_on_each_series_clock(client, context, clock):
    feeder(client, "early")
    feeder(client, "leaves")
    path = client.post("/v1/schedules", json=MORNING).location
    assert client.post("/v1/schedules", json=MORNING).ok(200)["series_count"] == 2
    feeder(client, "later", timezone="America/Chicago")
    client.create("empty", tags=["feeders"])
    client.create("leaves")
    clock.advance(minutes=31)
    assert client.get(path).ok()["waiting"] == 2
    tick(context)
    assert issued(client, "later") == []
    clock.advance(hours=1)
    tick(context), tick(context)
    assert [issued(client, name) for name in ("early", "later", "leaves")] == [
        ["2025-03-05T09:30:00-05:00"],
        ["2025-03-05T09:30:00-06:00"],
        [],
    ]
    state = client.get(path).ok()
    assert (state["series_count"], state["waiting"], state["last_runs"]) == (3, 0, {"failed": 1, "succeeded": 2})
    assert [run["series"] for run in client.pages(f"{path}/runs?limit=1", "runs")] == ["early", "empty", "later"]
    assert [run["series"] for run in client.pages(f"{path}/runs?status=failed", "runs")] == ["empty"]


@pytest.mark.both_databases
def test_it_is_run_paused_and_deleted_for_all_and_not_through_one_series(client, context, clock):
    feeder(client, "a")
    shared = client.post("/v1/schedules", json=MORNING).ok(201)
    path = f"/v1/schedules/{shared['id']}"
    (copy,) = client.pages("/v1/series/a/schedules", "schedules")
    assert copy["shared_schedule_id"] == shared["id"]
    assert path in client.delete(f"/v1/series/a/schedules/{copy['id']}").problem(409, "schedule_shared")
    for waiting in (1, 0):
        assert client.post(f"{path}/runs").ok(202)["waiting"] == waiting
        tick(context)
    assert client.get(path).ok()["next_run_at"] == "2025-03-05T14:30:00+00:00"
    assert client.patch(path, json={"enabled": False}).ok()["next_run_at"] is None
    client.post(f"{path}/runs").problem(409, "schedule_paused")
    feeder(client, "b")
    clock.advance(hours=1)
    tick(context)
    assert (issued(client, "a"), issued(client, "b")) == (["2025-03-05T09:00:00-05:00"], [])
    assert (
        client.patch(path, json={"enabled": True, "cron": "0 12 * * *"}).ok()["next_run_at"].startswith("2025-03-05T17")
    )
    assert client.delete(path).status_code == 204
    assert client.pages("/v1/series/a/schedules", "schedules") == client.pages("/v1/schedules", "schedules") == []


def test_a_list_of_series_is_trained_with_the_members_first(client, context, clock):
    client.create("sub")
    for name in "ab":
        feeder(client, name)
    client.create("sub", members=["a", "b"])
    body = {"series": ["sub", "a", "b"], "action": "train", "cron": "30 9 * * *"}
    assert client.post("/v1/schedules", json=body).ok(201)["tag"] is None
    client.post("/v1/schedules", json=body | {"series": ["a"], "cron": "0 0 1 1 *"}).ok(201)
    clock.advance(hours=1)
    tick(context)
    assert [job["series"] for job in client.pages("/v1/jobs", "jobs")] == ["sub", "b", "a"]


def test_bad_options_are_refused_before_any_series_has_the_tag(client):
    for change in ({"cron": "often"}, {"model": "5f0c1d9e"}, {"method": "auto"}, {"tag": "two words"}, {"hours": 3}):
        client.post("/v1/schedules", json=MORNING | change).problem(422)
    assert client.pages("/v1/schedules", "schedules") == []


def test_a_total_shares_a_worker_with_its_members_and_higher_totals_come_later():
    hierarchy = {10: [1, 2], 11: [3], 20: [10, 11, 4]}
    due = {100 + series: series for series in (20, 11, 10, 5, 4, 3, 2, 1)}
    assert stages(due, hierarchy) == [[[[104, 105]], [[101, 102], [110]], [[103], [111]]], [[[120]]]]


def test_a_schedule_that_cannot_be_stored_holds_up_no_other_of_its_batch(client, context, clock, monkeypatch):
    for name in "ab":
        feeder(client, name)
    client.post("/v1/schedules", json=MORNING).ok()
    monkeypatch.setattr(archive, "publish_issued", lambda _, __, record: 1 / (record.document["series"] != "a"))
    clock.advance(hours=1)
    tick(context)
    assert [len(issued(client, name)) for name in "ab"] == [0, 1]


def test_a_total_takes_over_what_another_worker_issued_until_it_is_outdated(client, settings, clock, monkeypatch):
    client.upload(client.create("a"), town_csv(columns=("load",)))
    client.train("/v1/series/a")
    client.create("sub", members=["a"])
    system = client.create("system", members=["sub"])
    expected = client.forecast(system, members=True)
    client.post("/v1/series/sub/issued-forecasts").ok()
    asked, by_chain = [], forecasts.by_fallback_chain
    monkeypatch.setattr(forecasts, "by_fallback_chain", lambda *given: asked.append(1) or by_chain(*given))

    def elsewhere():
        with replica(settings, clock) as other:
            return other.forecast(system, members=True)

    assert (elsewhere(), len(asked)) == (expected, 0)
    (file,) = settings.data_dir.rglob("handover.npz")
    content = file.read_bytes()
    file.write_bytes(content[:2000] + bytes(2000) + content[4000:])
    assert (elsewhere(), len(asked)) == (expected, 1)
    file.write_bytes(content)
    client.post("/v1/series/a/adjustments", json=adjustment()).ok()
    assert values(elsewhere()) != values(expected)
