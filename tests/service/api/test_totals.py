import pytest

from service.jobs.schedules import tick
from service.operations.access import keys
from service.operations.forecasts import forecasts
from tests.service.cycle import codes, replica, values
from tests.service.helpers import NOW, town_csv

EAST, WEST, BOTH = (f"/v1/series/{name}" for name in ("east", "west", "both"))
TOMORROW = {"start": "2025-03-06", "end": "2025-03-07"}


@pytest.fixture
def members(client):
    """Two trained series, which use no weather, and their untrained total ``both``."""
    for seed, name in enumerate(("east", "west")):
        client.upload(client.create(name), town_csv(columns=("load",), seed=seed))
        client.train(f"/v1/series/{name}")
    client.create("both", members=["east", "west"])


def adjust(client, series, amount=10):
    body = {**TOMORROW, "operation": "add", "amount": amount, "reason": "A secret", "author": "a dispatcher"}
    client.post(f"{series}/adjustments", json=body).ok()


def test_a_total_is_trained_after_its_members_and_they_add_up_to_it(client, members):
    assert client.forecast(BOTH)["fallback"] == {"source": "bottom-up", "reason": "no_model"}
    model = client.get(f"/v1/models/{client.train(BOTH, params={'reconciliation': 'mint'})}").ok()
    assert model["reconciliation"]["weights"].keys() == {"east", "west"} and model["scores"]["next-day"]["mape"] < 10
    assert len(client.get(f"{EAST}/models").ok()["models"]) == 1
    assert client.get(f"/v1/models/{model['id']}/explanation").ok()["parts"][0]["drivers"]
    for product in ("next-hour", "next-day", "peak", "energy", "curve"):
        whole = client.forecast(BOTH, product, members="true", as_of="latest")
        assert (whole["fallback"], whole["warnings"], whole["model"]["id"]) == (None, [], model["id"])
        assert [each["series"] for each in whole["members"]] == ["east", "west"]
        assert [*map(sum, zip(*map(values, whole["members"]), strict=True))] == pytest.approx(values(whole))
        assert whole["points"] == client.forecast(BOTH, product)["points"]
    header = client.get(f"{BOTH}/forecasts/next-day?members=true&format=csv").text.splitlines()[0]
    assert header.endswith("member:east,member:west")
    client.get(f"{EAST}/forecasts/next-day?members=true").problem(422)

    client.create("both", members=["east"])
    alone = client.forecast(BOTH)
    assert alone["fallback"]["reason"] == "members_changed" and values(alone) == values(client.forecast(EAST))


@pytest.mark.both_databases
def test_every_replica_follows_a_change_of_a_member_at_any_depth(client, members, settings, clock):
    top = client.create("top", members=["both"])
    for series in (BOTH, top):
        client.train(series, params={"reconciliation": "bottom-up"})
    with replica(settings, clock) as other:
        before = other.forecast(top)
        assert other.forecast(top) == before
        adjust(client, EAST)
        after = other.forecast(top)
        assert values(after) == pytest.approx([value + 10 for value in values(before)])
        assert [(each["code"], each["members"]) for each in after["warnings"]] == [("member_adjusted", ["east"])]
        client.delete(f"{WEST}/observations?start=2025-03-04&end=2025-03-06").ok()
        assert "member_silent" in codes(other.forecast(top))


def test_a_members_forecast_that_was_just_made_is_not_made_again(client, members, settings, clock, monkeypatch):
    client.train(BOTH, params={"reconciliation": "bottom-up"})
    with replica(settings, clock) as cold:
        expected = cold.forecast(BOTH, "peak", members="true")
    for series in (EAST, WEST):
        client.post(f"{series}/issued-forecasts").ok(201)
    monkeypatch.setattr(forecasts, "by_fallback_chain", None)
    assert client.forecast(BOTH, "peak", members="true") == expected


def test_a_total_is_scheduled_archived_scored_and_backtested(client, members, clock):
    client.train(BOTH)
    issued = client.post(f"{BOTH}/issued-forecasts", json={"members": True}).ok(201)
    assert client.get(f"{BOTH}/issued-forecasts/latest").ok() == issued and len(issued["members"]) == 2
    client.post(f"{EAST}/schedules", json={"action": "issue", "cron": "0 9 * * *", "members": True}).problem(422)
    client.post(f"{BOTH}/schedules", json={"action": "issue", "cron": "0 9 * * *", "members": True}).ok(201)
    client.post(f"{BOTH}/schedules", json={"action": "train", "cron": "0 9 * * *", "method": "regression"}).ok(201)
    clock.advance(days=2)
    for seed, series in enumerate((EAST, WEST)):
        client.upload(series, town_csv(NOW, "2025-03-07T09:00", ("load",), seed))
    tick(client.context)
    client.run_jobs()
    tick(client.context)
    runs = [each["last_run"] for each in client.get(f"{BOTH}/schedules").ok()["schedules"]]
    assert [run["status"] for run in runs] == ["succeeded"] * 2
    (scored,) = client.get(f"{BOTH}/accuracy").ok()["products"]
    assert scored["overall"]["count"] >= 24 and scored["overall"]["mape"] < 10
    plan = {"methods": ["regression"], "start": "2025-03-01", "end": "2025-03-04"}
    backtest = client.finish(client.post(f"{BOTH}/backtests", json=plan))["backtest_id"]
    assert client.get(f"/v1/backtests/{backtest}").ok()["results"][0]["overall"]["count"] == 72


def test_a_key_limited_to_a_total_learns_nothing_of_its_members(client, members, context):
    model = client.train(BOTH, params={"reconciliation": "mint"})
    adjust(client, EAST)
    client.post(f"{BOTH}/issued-forecasts", json={"members": True, "explain": True}).ok()
    assert "east" in client.get(f"{BOTH}/forecasts/next-day").text
    limited = client.with_key(keys.create(context, "limited", "write", ["both"]))
    for path in (
        "forecasts/next-day",
        "forecasts/peak?format=text",
        "issued-forecasts",
        "issued-forecasts/latest",
        "models",
    ):
        reply = limited.get(f"{BOTH}/{path}")
        assert reply.status_code == 200 and not any(word in reply.text for word in ("east", "west", "secret")), path
    assert codes(limited.forecast(BOTH)) == ["member_adjusted"]
    assert "east" not in limited.post("/v1/forecasts", json={"series": ["both"]}).text
    for option in ("members", "explain"):
        limited.get(f"{BOTH}/forecasts/peak?{option}=true").problem(403, "series_not_allowed")
        limited.post(f"{BOTH}/issued-forecasts", json={option: True}).problem(403, "series_not_allowed")
    limited.get(f"/v1/models/{model}/explanation").problem(403)


@pytest.mark.both_databases
def test_failures_name_no_member_to_a_key_limited_to_the_total(client, members, context, clock):
    client.create("secret")
    client.create("both", members=["east", "secret"])
    schedule = client.post(f"{BOTH}/schedules", json={"action": "issue", "cron": "0 9 * * *"}).ok(201)["id"]
    job = client.post(f"{BOTH}/models", json={"method": "regression"}).ok(202)["id"]
    clock.advance(days=1)
    tick(context)
    client.run_jobs()
    paths = ["/v1/jobs", f"/v1/jobs/{job}", f"{BOTH}/schedules", f"{BOTH}/schedules/{schedule}/runs"]
    paths += ["/console/series/both/models", "/console/series/both/schedules"]
    assert all("The member secret" in client.get(path).text for path in paths)
    limited = client.with_key(keys.create(context, "limited", "read", ["both"]))
    for path in (*paths, "/v1/alerts"):
        text = limited.get(path).text
        assert "A member has no forecast" in text and "secret" not in text, path
    assert {"schedule_failed", "training_failed"} <= {each["code"] for each in limited.get("/v1/alerts").ok()["alerts"]}


def test_a_warning_names_no_series_under_the_member_that_it_lists(client, members, context):
    client.create("secret")
    client.create("both", members=["east", "secret"])
    client.upload(top := client.create("top", members=["both", "west"]), town_csv(columns=("load",)))
    forecast = client.with_key(keys.create(context, "limited", "read", ["top", "both"])).forecast(top)
    assert "member_unavailable" in codes(forecast) and "secret" not in str(forecast)


def test_a_series_that_is_no_total_any_more_falls_back_for_every_product(client, members):
    client.upload(BOTH, town_csv(columns=("load",)))
    client.train(BOTH, params={"reconciliation": "bottom-up"})
    client.create("both")
    for product in ("next-hour", "next-day", "peak", "energy", "curve"):
        assert client.forecast(BOTH, product)["fallback"] == {"source": "similar-day", "reason": "members_changed"}


def test_any_new_model_takes_over_from_that_of_a_former_total(client, members):
    client.upload(BOTH, town_csv(columns=("load",)))
    client.train(BOTH, "auto", params={"reconciliation": "bottom-up"})
    client.create("both")
    model = client.train(BOTH, "regression")
    assert client.forecast(BOTH)["model"]["id"] == model


def test_a_schedule_trains_a_total_with_the_reconciliation_that_it_names(client, members, clock):
    body = {"action": "train", "cron": "0 9 * * *", "method": "regression", "params": {"reconciliation": "mint"}}
    client.post(f"{EAST}/schedules", json=body).problem(422)
    client.post(f"{BOTH}/schedules", json={**body, "method": "hierarchical", "params": {}}).problem(422)
    client.post(f"{BOTH}/schedules", json=body).ok(201)
    clock.advance(days=1)
    tick(client.context)
    client.run_jobs()
    assert client.get(f"{BOTH}/models").ok()["models"][0]["reconciliation"]["method"] == "mint"
    asked = {"series": ["east", "both"], "method": "regression", "params": body["params"]}
    made = client.post("/v1/models", json=asked).ok(202)
    assert [[each["series"] for each in made[name]] for name in ("jobs", "errors")] == [["both"], ["east"]]


def test_a_shared_schedule_takes_a_reconciliation_for_its_totals(client, members):
    body = {"series": ["both"], "action": "train", "cron": "0 9 * * *", "method": "regression"}
    assert "reconciliation" in client.post("/v1/schedules", json=body | {"params": {"reconciliation": "x"}}).problem(
        422
    )
    shared = client.post("/v1/schedules", json=body | {"params": {"reconciliation": "mint"}}).ok(201)
    client.post(f"/v1/schedules/{shared['id']}/runs").ok()
    tick(client.context)
    client.run_jobs()
    assert client.get(f"{BOTH}/models").ok()["models"][0]["reconciliation"]["method"] == "mint"


def test_a_total_lends_no_model_and_the_refusal_says_why(client, members):
    client.train(BOTH, params={"reconciliation": "bottom-up"})
    client.upload(new := client.create("new", like=["both"]), town_csv("2025-03-03", columns=("load",)))
    assert "it is a total" in client.post(f"{new}/models", json={"method": "auto"}).problem(409)


def test_a_member_without_load_is_a_refusal_that_names_it(client, members):
    client.create("empty")
    client.create("both", members=["east", "empty"])
    assert "empty" in client.get(f"{BOTH}/forecasts/next-day").problem(409, "member_unavailable")


def test_the_console_shows_a_total_like_any_series(client, members):
    client.train(BOTH)
    for page in (
        "",
        "/why",
        "/why?of=peak",
        "/what-if",
        "/adjust",
        "/accuracy",
        "/models",
        "/backtests",
        "/data",
        "/row",
        "/weekly",
        "/next-hour",
    ):
        reply = client.get(f"/console/series/both{page}")
        assert reply.status_code == 200 and 'role="alert">' not in reply.text.replace('role="alert"><', ""), page
    page = client.get("/console/series/both/members").text
    assert 'href="/console/series/east"' in page and "The reconciliation is" in page
    assert "tab-members" in page and "tab-members" not in client.get("/console/series/east").text
