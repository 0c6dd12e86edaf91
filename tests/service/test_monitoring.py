import logging
import re

import pytest

from service import counters
from service.operations.access import keys
from service.operations.admin import health
from service.storage import jobs
from tests.service.scraping import total


def test_a_sound_request_id_is_kept_and_any_other_replaced(client):
    def echoed(given):
        return client.get("/nowhere", headers={"X-Request-ID": given}).headers["X-Request-ID"]

    assert echoed("ems-42") == "ems-42"
    assert len({echoed(given) for given in ("", "a b", "<b>", "x" * 101)} - {"", "a b", "<b>", "x" * 101}) == 4


def test_a_request_is_logged_with_its_keys_name_but_not_its_query(client, context, caplog):
    key = keys.create(context, "ems", "read")
    with caplog.at_level(logging.INFO, "service"):
        client.with_key(key).get("/v1/series?token=hunter2")
        client.get("/healthz")
    [fields] = [record.fields for record in caplog.records if record.name == "service.requests"]
    assert (fields["path"], fields["status"], fields["key"]) == ("/v1/series", 422, "ems")
    assert "hunter2" not in caplog.text


def test_labels_hold_routes_and_nothing_that_a_client_chose(client):
    before = client.get("/metrics").text
    client.get("/v1/series/chosen")
    client.open("/chosen", method="CHOSEN")
    after = client.get("/metrics").text
    assert "chosen" not in after.lower()
    for labels in ({"route": "/v1/series/<series_id>", "status": "404"}, {"route": "none", "method": "other"}):
        counts = [total(text, "clearload_http_requests_total", **labels) for text in (before, after)]
        assert counts[1] == counts[0] + 1


@pytest.mark.both_databases
def test_metrics_show_the_queue_the_job_times_and_the_age_of_the_load(client, context, clock, loaded):
    client.create("empty")
    first, *_ = [client.post(f"{loaded}/models", json={"method": "regression"}).ok()["id"] for _ in range(3)]
    with context.database.write() as connection:
        jobs.succeed(connection, jobs.claim(connection, first, context.now(), 0), {}, context.now() + 7)
    clock.advance(minutes=10)
    text = client.get("/metrics").text
    assert total(text, "clearload_jobs_queued") == 2
    assert total(text, "clearload_oldest_queued_job_age_seconds") == 600
    assert total(text, "clearload_newest_reading_age_seconds", series="north") == 600
    assert total(text, "clearload_job_duration_seconds_sum", kind="training", status="succeeded") == 7
    assert [total(text, "clearload_job_duration_seconds_bucket", le=le) for le in ("5.0", "15.0", "+Inf")] == [0, 1, 1]
    assert 'age_seconds{series="empty"' not in text


@pytest.mark.both_databases
def test_past_the_limit_the_series_that_lag_most_are_watched(client, context, monkeypatch):
    monkeypatch.setattr(health, "MAX_WATCHED_SERIES", 2)
    client.create("a-empty")
    for name, day in (("fresh", "04"), ("old", "02"), ("older", "01")):
        client.upload(client.create(name), f"timestamp,load\n2025-03-{day}T00:00:00Z,5\n")
    assert set(health.state(context).reading_ages) == {"old", "older"}


def test_fallbacks_are_counted(client, loaded):
    before = total(client.get("/metrics").text, "clearload_fallbacks_total")
    client.forecast(loaded)
    client.forecast(loaded)
    assert total(client.get("/metrics").text, "clearload_fallbacks_total") == before + 2


def test_a_share_that_is_not_mounted_makes_the_service_unready_until_it_is_back(client, settings):
    marker = settings.data_dir / ".clearload-store"
    marker.unlink()
    client.get("/readyz").problem(503, "storage_unavailable")
    client.get("/healthz").ok()
    marker.touch()
    client.get("/readyz").ok()


def test_every_reason_for_a_fallback_is_shown_before_its_first(client):
    def reasons():
        return set(re.findall(r'clearload_fallbacks_total{reason="(\w+)"}', client.get("/metrics").text))

    before = reasons()
    counters.count_fallback("a_reason_that_is_not_listed")
    assert reasons() == before >= {"no_model", "stale_load", "settings_changed", "storage_full", "other"}
