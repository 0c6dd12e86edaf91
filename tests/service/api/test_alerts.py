import pytest

from service.jobs.schedules import tick
from service.operations.access import keys
from service.operations.alerts import alerts
from service.operations.alerts.checking import check_due
from tests.service.cycle import adjustment, model_file, replica
from tests.service.helpers import NOW, town_csv
from tests.service.scraping import total


def listed(client, query=""):
    return client.pages(f"/v1/alerts?limit=2&{query}", "alerts")


def by_code(client):
    return {alert["code"]: alert for alert in listed(client)}


def checked(client, clock):
    """The alerts, once a worker has had a look."""
    clock.advance(10)
    while check_due(client.context):
        pass
    return by_code(client)


def scaled(table, factor):
    header, *rows = (line.split(",") for line in table.splitlines())
    return "\n".join([",".join(header), *(f"{time},{float(load) * factor}" for time, load in rows)])


@pytest.mark.both_databases
def test_a_silent_meter_shows_alike_in_the_list_the_metrics_and_the_console(client, clock, trained):
    assert checked(client, clock) == {}
    clock.advance(hours=4)
    [alert] = listed(client)
    assert (alert["series"], alert["code"], alert["since"]) == ("north", "stale_load", "2025-03-05T12:00:00-05:00")
    metrics = client.get("/metrics").text
    assert total(metrics, "clearload_alerts") == total(metrics, "clearload_alert_open", series="north") == 1
    assert alert["title"] in client.get("/console/?show=flagged").text
    client.upload(trained, town_csv(NOW, "2025-03-05T13:00:00-05:00"))
    assert listed(client) == []


def test_a_misdated_reading_does_not_hide_a_silent_meter(client, clock, loaded):
    client.upload(loaded, "timestamp,load\n2025-09-01T00:00:00Z,1000\n")
    clock.advance(hours=4)
    assert by_code(client).keys() == {"future_load", "no_model", "stale_load"}


def test_a_total_needs_no_load_of_its_own(client, series):
    client.create("total", members=["north"])
    assert [each["series"] for each in listed(client, "code=no_load")] == ["north"]


@pytest.mark.both_databases
def test_the_list_is_paged_and_filtered_and_keeps_to_a_keys_series(client, context, monkeypatch):
    monkeypatch.setattr(alerts, "_BATCH", 2)
    for name in "abcde":
        client.upload(client.create(name, tags=["odd"] if name in "ace" else []), "timestamp,load\n2025-01-01T00:00Z,5")

    def named(query, asker=client):
        return "".join(each["series"] for each in listed(asker, query))

    assert [each["series"] for each in client.pages("/v1/alerts?limit=3", "alerts")] == [*"aabbccddee"]
    assert (named("tag=odd"), named("series=b,d,e&code=no_model")) == ("aaccee", "bde")
    assert (named("severity=alarm"), named("tag=none")) == ("abcde", "")
    client.get("/v1/alerts?series=nobody").problem(422, "unknown_series")
    limited = client.with_key(keys.create(context, "ems", "read", ["b", "c"]))
    assert (named("", limited), named("tag=odd", limited)) == ("bbcc", "cc")
    limited.get("/v1/alerts?series=a").problem(403, "series_not_allowed")


@pytest.mark.both_databases
def test_a_failed_morning_issue_is_an_alert_a_failed_job_and_a_metric(client, context, clock, series):
    schedule = client.post(f"{series}/schedules", json={"action": "issue", "cron": "5 9 * * *"})
    assert 'clearload_jobs_failed_total{kind="issue"} 0' in client.get("/metrics").text
    clock.advance(minutes=20)
    assert "schedule_overdue" in by_code(client)
    tick(context)
    [job] = client.pages("/v1/jobs?status=failed", "jobs")
    assert (job["kind"], job["id"]) == ("issue", client.get(schedule.location).ok()["last_run"]["job_id"])
    assert by_code(client).keys() == {"no_load", "schedule_failed"}
    assert job["error"]["detail"] in by_code(client)["schedule_failed"]["detail"]
    assert total(client.get("/metrics").text, "clearload_jobs_failed_total", kind="issue") == 1
    assert context.queue.size() == 0

    client.upload(series, town_csv())
    client.post(f"{series}/issued-forecasts", json={"product": "peak"}).ok()
    assert "schedule_failed" in by_code(client)
    client.post(f"{series}/issued-forecasts", json={"product": "next-day"}).ok()
    assert "schedule_failed" not in by_code(client)


def test_a_failed_training_is_an_alert_until_one_succeeds(client, loaded):
    client.post(f"{loaded}/models", json={"method": "regression"}).ok()
    client.delete(f"{loaded}/observations?start=2025-01-01&end=2025-03-05").ok()
    client.run_jobs()
    client.upload(loaded, town_csv())
    client.delete(client.post(f"{loaded}/models").location).ok()
    assert "training_failed" in by_code(client)
    client.train(loaded)
    assert "training_failed" not in by_code(client)


def test_a_missing_weather_forecast_keeps_its_since_and_closes_once_one_arrives(client, clock, series):
    client.upload(series, town_csv())
    client.train(series)
    since = checked(client, clock)["weather_estimated"]["since"]
    clock.advance(minutes=15)
    assert check_due(client.context)
    assert by_code(client)["weather_estimated"]["since"] == since
    client.post(f"{series}/weather-forecasts", data=town_csv(NOW, "2025-03-15", ("temperature",))).ok()
    assert checked(client, clock) == {}


def test_a_fallback_is_an_alert_but_its_check_is_not_counted_as_served(context, settings, clock, client, loaded):
    model_file(context, client.train(loaded)).write_bytes(b"damaged")
    with replica(settings, clock) as restarted:
        before = total(restarted.get("/metrics").text, "clearload_fallbacks_total")
        assert "damaged" in checked(restarted, clock)["fallback"]["detail"]
        assert total(restarted.get("/metrics").text, "clearload_fallbacks_total") == before


def test_a_peak_past_the_capacity_is_an_alert_that_does_not_flicker(client, clock, trained):
    # An adjustment makes tomorrow's peak the higher of the two days'.
    client.post(f"{trained}/adjustments", json=adjustment(start="2025-03-06", end="2025-03-07")).ok()
    quantiles = client.forecast(trained, "peak", quantiles="0.3,0.55,0.8")["points"][0]["quantiles"]
    states = []
    for level in ("0.55", "0.3", "0.55", "0.8"):
        client.create(capacity=quantiles[level])
        states.append("over_capacity" in checked(client, clock))
    assert states == [False, True, True, False]
    client.post(f"{trained}/adjustments", json=adjustment(start="2025-03-05T18:00", end="2025-03-05T19:00", amount=900))
    assert "today" in checked(client, clock)["over_capacity"]["detail"]


def test_a_shift_of_level_and_the_errors_that_follow_are_alerts(client, clock, series):
    client.upload(series, town_csv("2024-10-01"))
    client.train(series, end="2025-02-20")
    for day in ("02-28", "03-01", "03-02", "03-03"):
        client.post(f"{series}/issued-forecasts", json={"product": "next-day", "as_of": f"2025-{day}"}).ok()
    assert not {"level_shift", "accuracy_degraded"} & checked(client, clock).keys()
    client.upload(series, scaled(town_csv("2025-02-28", columns=("load",)), 1.4))
    assert {"level_shift", "accuracy_degraded"} <= checked(client, clock).keys()
