import contextlib
from concurrent.futures import ThreadPoolExecutor

import pytest

from service.jobs.schedules import tick
from service.operations.schedules import firing, schedules
from tests.service.cycle import model_file, replica
from tests.service.helpers import NOW

both = pytest.mark.both_databases


def schedule(client, series, action="issue", cron="30 9 * * *", **options):
    return client.post(f"{series}/schedules", json={"action": action, "cron": cron, **options}).location


def runs(client, path):
    return client.pages(f"{path}/runs", "runs")[::-1]


def issues(client, series):
    return client.pages(f"{series}/issued-forecasts", "issued_forecasts")[::-1]


@both
def test_a_schedule_fires_at_its_time_and_only_once(client, context, clock, loaded):
    path = schedule(client, loaded, product="peak", days_ahead=3, quantiles=[0.9], threshold=1200)
    assert client.get(path).ok()["next_run_at"] == "2025-03-05T09:30:00-05:00"
    for seconds, count in ((1799, 0), (3, 1), (2, 1), (-600, 1), (700, 1)):
        clock.advance(seconds)
        tick(context)
        assert len(issues(client, loaded)) == count
    (issue,), shown = issues(client, loaded), client.get(path).ok()
    assert (issue["as_of"], issue["schedule_id"]) == ("2025-03-05T09:30:00-05:00", shown["id"])
    assert (issue["points"][0]["start"][:10], list(issue["points"][0]["quantiles"])) == ("2025-03-08", ["0.9"])
    assert shown["last_run"]["result"]["issued_forecast_id"] == issue["id"]
    assert (shown["next_run_at"], shown["days_ahead"]) == ("2025-03-06T09:30:00-05:00", 3)


@both
def test_several_workers_make_each_run_once(client, settings, clock, loaded):
    paths = [schedule(client, loaded), schedule(client, loaded, "train", method="regression")]
    clock.advance(hours=1)
    with contextlib.ExitStack() as stack, ThreadPoolExecutor(4) as pool:
        workers = [stack.enter_context(replica(settings, clock)).context for _ in range(4)]
        list(pool.map(tick, workers))
    assert [len(runs(client, path)) for path in paths] == [1, 1]
    assert len(issues(client, loaded)) == len(client.pages("/v1/jobs", "jobs")) == 1


@both
def test_a_crash_in_mid_run_leaves_the_run_due(client, context, clock, loaded, monkeypatch):
    path = schedule(client, loaded)
    clock.advance(hours=1)
    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr(firing.schedules, "move_on", lambda *_, **__: exit())
        tick(context)
    assert issues(client, loaded) == runs(client, path) == []
    tick(context)
    assert len(issues(client, loaded)) == len(runs(client, path)) == 1


def test_after_downtime_one_run_stands_for_all_but_each_day_not_over_gets_its_own(client, context, clock, loaded):
    daily, hourly = schedule(client, loaded), schedule(client, loaded, cron="55 * * * *", product="next-hour")
    training = schedule(client, loaded, "train")
    clock.set("2025-03-08T10:00:00-05:00")
    tick(context)
    tick(context)

    def made(path):
        return [(run["due_at"][5:16], run["missed_since"] and run["missed_since"][5:16]) for run in runs(client, path)]

    assert made(daily) == [("03-07T09:30", "03-05T09:30"), ("03-08T09:30", None)]
    assert made(hourly) == [("03-08T09:55", "03-05T09:55")]
    assert made(training) == [("03-08T09:30", "03-05T09:30")]
    late = client.get(f"{loaded}/issued-forecasts/latest?date=2025-03-08").ok()
    assert (late["as_of"], late["issued_at"]) == ("2025-03-07T09:30:00-05:00", "2025-03-08T10:00:00-05:00")


def test_a_run_that_fails_says_why_and_holds_up_nothing(client, context, clock, loaded):
    doomed, valid = schedule(client, client.create("empty")), schedule(client, loaded)
    for _ in range(2):
        clock.advance(days=1)
        tick(context)
    assert [(run["status"], bool(run["error"]["detail"])) for run in runs(client, doomed)] == [("failed", True)] * 2
    assert [run["status"] for run in runs(client, valid)] == ["succeeded"] * 2


@both
def test_a_pause_is_not_made_up_and_a_deletion_keeps_what_was_issued(client, context, clock, loaded):
    path = schedule(client, loaded)
    assert schedule(client, loaded, cron=" 30  9 * * * ", product="next-day") == path
    assert client.patch(path, json={"enabled": False}).ok()["next_run_at"] is None
    clock.advance(days=2)
    tick(context)
    client.patch(path, json={"enabled": True, "cron": "61 * * * *"}).problem(422)
    resumed = client.patch(path, json={"enabled": True, "cron": "0 12 * * *"}).ok()
    assert (resumed["next_run_at"], resumed["last_run"]) == ("2025-03-07T12:00:00-05:00", None)
    clock.advance(hours=3)
    tick(context)
    assert client.delete(path).status_code == 204
    clock.advance(days=1)
    tick(context)
    client.get(path).problem(404, "schedule_not_found")
    assert len(issues(client, loaded)) == 1


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ({"cron": "9:00"}, "5"),
        ({"cron": "* * * * * *"}, "5"),
        ({"cron": "0 24 * * *"}, "hour"),
        ({"cron": "*/0 * * * *"}, "minute"),
        ({"cron": "0 0 30 2 *"}, "day"),
        ({"action": "bake"}, "action"),
        ({"method": "auto"}, "method does not go"),
        ({"hours": 5}, "curve"),
        ({"product": "curve", "days_ahead": 2}, "days_ahead"),
        ({"quantiles": [0.5, 5]}, "quantiles"),
        ({"model": "nonsense"}, "neither"),
        ({"model": "tree", "product": "weekly"}, "serves"),
        ({"as_of": NOW}, "as_of"),
        ({"action": "train", "product": "peak"}, "product does not go"),
        ({"action": "train", "params": {"depth": 3}}, "depth"),
    ],
)
def test_an_invalid_schedule_names_its_cause_and_is_not_stored(client, series, body, cause):
    assert cause in client.post(f"{series}/schedules", json={"action": "issue", "cron": "0 9 * * *", **body}).problem(
        422
    )
    assert client.pages(f"{series}/schedules", "schedules") == []


def test_a_series_has_a_limited_number_of_schedules(client, series, monkeypatch):
    monkeypatch.setattr(schedules, "MAX_SCHEDULES", 1)
    schedule(client, series)
    client.post(f"{series}/schedules", json={"action": "train", "cron": "0 2 * * *"}).problem(422, "too_many_schedules")


@both
def test_a_scheduled_training_keeps_its_verdict_and_never_piles_up(client, context, clock, loaded):
    incumbent = client.train(loaded, "tree")
    path = schedule(client, loaded, "train", "0 * * * *", method="regression")
    for _ in range(2):
        clock.advance(hours=1)
        tick(context)
    assert [run["status"] for run in runs(client, path)] == ["running", "skipped"]
    client.run_jobs()
    tick(context)
    run = runs(client, path)[0]
    assert run["status"] == "succeeded"
    assert {verdict["incumbent_id"] for verdict in run["result"]["comparisons"]} == {incumbent}
    assert "next-day" in run["result"]["activated"]
    assert client.forecast(loaded)["model"]["id"] == run["result"]["model_id"]


def test_a_training_that_fails_shows_in_its_run(client, context, clock, series):
    path = schedule(client, series, "train")
    clock.advance(hours=1)
    tick(context)
    client.run_jobs()
    tick(context)
    assert [(run["status"], run["error"]["code"]) for run in runs(client, path)] == [("failed", "not_enough_data")]


@both
def test_pruning_spares_fallbacks_and_any_model_that_is_named_or_trained_by_hand(client, context, clock, loaded):
    by_hand = client.train(loaded)
    path = schedule(client, loaded, "train", "0 * * * *", method="regression", keep_models=1)
    trained, files = [], []
    for number in range(6):
        clock.advance(hours=1)
        tick(context)
        client.run_jobs()
        tick(context)
        trained.append(runs(client, path)[-1]["result"]["model_id"])
        files.append(model_file(context, trained[-1]))
        client.post(f"/v1/models/{trained[-1]}/activate").ok()
        if number == 0:
            client.post(f"{loaded}/issued-forecasts").ok()
        if number == 1:
            schedule(client, loaded, model=trained[-1], enabled=False)
    kept = [0, 1, 3, 4, 5]
    assert {each["id"] for each in client.pages(f"{loaded}/models", "models")} == {by_hand, *(trained[n] for n in kept)}
    assert [number for number, file in enumerate(files) if file.exists()] == kept
