import contextlib
import threading
from dataclasses import replace

import pytest

from service.jobs.schedules import tick
from service.operations.admin.pruning import prune
from service.operations.context import Context
from service.operations.delivery import sending
from service.storage.admin import pruning
from tests.service.delivery.receiver import receiving
from tests.service.helpers import Client, town_csv

pytestmark = pytest.mark.both_databases


def pruned(settings, clock, **days):
    with contextlib.closing(Context(replace(settings, **days), clock)) as context:
        while prune(context):
            pass


def job_metrics(client):
    return sorted(line for line in client.get("/metrics").text.splitlines() if line.startswith("clearload_job"))


def test_old_jobs_go_but_no_alert_closes_and_no_count_falls(client, context, settings, clock, loaded, monkeypatch):
    monkeypatch.setattr(pruning, "BATCH", 2)
    schedule = client.post(
        f"{client.create('empty')}/schedules", json={"action": "issue", "cron": "0 9 * * *"}
    ).location
    for _ in range(3):
        clock.advance(days=1)
        tick(context)
    failed = [client.post(f"{loaded}/models", json={"method": "regression"}).ok()["id"] for _ in range(2)]
    client.delete(f"{loaded}/observations?start=2025-01-01&end=2025-03-05").ok()
    client.run_jobs()
    clock.advance(days=10)
    before = job_metrics(client), client.pages("/v1/alerts", "alerts")
    for days in ({}, {"keep_jobs_days": 13}):
        pruned(settings, clock, **days)
        assert len(client.pages("/v1/jobs", "jobs")) == 5
    pruned(settings, clock, keep_jobs_days=9)
    assert [job["id"] for job in client.pages("/v1/jobs", "jobs")] == failed[1:]
    assert len(client.pages(f"{schedule}/runs", "runs")) == 1
    assert (job_metrics(client), client.pages("/v1/alerts", "alerts")) == before


def test_old_audit_entries_and_weather_forecasts_go_and_the_rest_stay(client, settings, clock, series):
    holders = series, client.create_station()
    for holder in holders:
        for start, end in (("2025-02-01", "2025-02-03"), ("2025-02-02", "2025-03-01")):
            client.post(
                f"{holder}/weather-forecasts?issued_at={start}", data=town_csv(start, end, ("temperature",))
            ).ok()
    clock.advance(days=70)
    client.create("recent")
    pruned(settings, clock, keep_weather_forecasts_days=90, keep_audit_days=30)
    for holder in holders:
        assert [run["issued_at"][:10] for run in client.pages(f"{holder}/weather-forecasts", "weather_forecasts")] == [
            "2025-02-02"
        ]
    assert [entry["series"] for entry in client.pages("/v1/audit", "entries")] == ["recent"]


def test_a_delivered_message_goes_and_a_pending_one_stays(settings, clock):
    with (
        receiving() as receiver,
        contextlib.closing(Context(replace(settings, webhook_hosts=(receiver.host,)), clock)) as context,
    ):
        client = Client(context)
        path = client.post("/v1/webhooks", json={"url": receiver.url}).location
        client.post(f"{path}/test").ok()
        sending.send_due(context, *sending.due(context), threading.Event())
        client.post(f"{path}/test").ok()
        clock.advance(days=2)
        pruned(settings, clock, keep_deliveries_days=1)
        assert [each["status"] for each in client.pages(f"{path}/deliveries", "deliveries")] == ["pending"]
