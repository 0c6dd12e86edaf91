import contextlib
import itertools
import json
import logging
import sqlite3
import threading
import time
from dataclasses import replace

import pytest
from click.testing import CliRunner
from standardwebhooks import WebhookVerificationError

from service import logs
from service.cli import main
from service.jobs.schedules import tick
from service.jobs.senders import Senders
from service.operations.access import keys
from service.operations.admin import backup
from service.operations.alerts.announcing import announce_changes
from service.operations.context import Context
from service.operations.delivery import receivers, sending
from service.operations.delivery.signing import new_secret
from tests.service.delivery.receiver import receiving
from tests.service.helpers import SETTINGS, Client, town_csv
from tests.service.live import serving, wait_for
from tests.service.scraping import total


@pytest.fixture
def context(settings, clock, receiver):
    with contextlib.closing(Context(replace(settings, webhook_hosts=(receiver.host,)), clock)) as context:
        yield context


def hook(client, receiver, **body):
    """Its path."""
    return client.post("/v1/webhooks", json={"url": receiver.url, **body}).headers["Location"]


def send(context):
    for key in sending.due(context):
        sending.send_due(context, key, threading.Event())


def command(server, *arguments):
    result = CliRunner().invoke(main, ["webhooks", *arguments, "--url", server.url])
    assert result.exit_code == 0, result.output
    return result.stdout


def deliveries(client, path):
    return client.pages(f"{path}/deliveries?limit=2", "deliveries")


@pytest.mark.both_databases
def test_issues_jobs_and_alerts_arrive_signed_as_the_specification_says(client, context, clock, loaded, receiver):
    created = client.post("/v1/webhooks", json={"url": receiver.url}).ok(201)
    announce_changes(context)
    model = client.train(loaded)
    announce_changes(context)
    announce_changes(context)
    issued, _ = (client.post(f"{loaded}/issued-forecasts", json={"product": "next-day"}).ok() for _ in range(2))
    clock.seconds = time.time()
    send(context)

    opened, finished, closed, forecast = (each.verified(created["secret"]) for each in receiver.messages)
    assert [each["type"] for each in (opened, finished, closed, forecast)] == [
        *("alert.opened", "job.finished", "alert.closed", "forecast.issued")
    ]
    assert opened["data"] == closed["data"] == opened["data"] | {"series": "north", "code": "no_model"}
    assert finished["data"]["result"]["model_id"] == model
    assert client.get(forecast["data"]["url"]).ok() == issued
    assert forecast["timestamp"] == "2025-03-05T14:00:00+00:00"
    with pytest.raises(WebhookVerificationError):
        receiver.messages[0].verified(new_secret())
    path = f"/v1/webhooks/{created['id']}"
    assert [each["status"] for each in deliveries(client, path)] == ["delivered"] * 4
    assert created["secret"] not in client.get(path).text + client.get("/v1/webhooks").text


def test_a_job_is_announced_however_it_ends(client, context, clock, loaded, receiver):
    hook(client, receiver, events=["job.finished"])
    client.delete(client.post(f"{loaded}/models").location).ok()
    client.post(f"{client.create('empty')}/schedules", json={"action": "issue", "cron": "5 9 * * *"}).ok()
    clock.advance(minutes=5)
    tick(context)
    client.post(f"{loaded}/models").ok()
    client.delete(loaded)
    send(context)
    assert [(each["kind"], each["status"]) for each in receiver.data("job.finished")] == [
        *(("training", "cancelled"), ("issue", "failed"), ("training", "cancelled"))
    ]


def test_a_webhook_hears_only_of_its_own_series_even_as_they_are_deleted(client, context, receiver):
    by_tag, by_id = hook(client, receiver, tag="east"), hook(client, receiver, series=["b"])
    for name, tags in (("a", ["east"]), ("b", [])):
        series = client.create(name, tags=tags)
        client.upload(series, town_csv())
        client.post(f"{series}/issued-forecasts", json={"product": "peak"}).ok()
        announce_changes(context)
        client.delete(series)
        announce_changes(context)
    for path, name in ((by_tag, "a"), (by_id, "b")):
        heard = [(each["message"]["type"], each["message"]["data"]["series"]) for each in deliveries(client, path)]
        assert heard == [("alert.closed", name), ("alert.opened", name), ("forecast.issued", name)]


def test_an_event_whose_message_cannot_be_stored_does_not_happen(client, settings, loaded, receiver):
    hook(client, receiver)
    with contextlib.closing(sqlite3.connect(settings.database.database)) as database:
        database.execute("CREATE TRIGGER jam BEFORE INSERT ON webhook_deliveries BEGIN SELECT RAISE(ABORT, 'no'); END")
    assert client.post(f"{loaded}/issued-forecasts", json={"product": "peak"}).status_code == 500
    assert client.pages(f"{loaded}/issued-forecasts", "issued_forecasts") == []


def test_a_refused_message_is_retried_ever_more_slowly_given_up_and_sent_on_request(
    client, context, clock, receiver, caplog
):
    path, times = hook(client, receiver), []
    receiver.answer = lambda _: times.append(clock()) or (500, {})
    client.post(f"{path}/test").ok(202)
    for _ in range(130):
        send(context)
        clock.advance(2)
    first, second, third = (later - earlier for earlier, later in itertools.pairwise(times[:4]))
    assert 5 <= first < second < third
    assert total(client.get("/metrics").text, "clearload_oldest_pending_message_age_seconds") == 260
    clock.advance(days=3)
    send(context)
    [failed] = deliveries(client, path)
    assert (failed["status"], failed["error"]["code"]) == ("failed", "receiver_refused")
    assert total(client.get("/metrics").text, "clearload_webhook_messages", status="failed") == 1
    receiver.answer = lambda _: (200, {})
    client.post(f"{path}/retry").ok(202)
    send(context)
    assert deliveries(client, path)[0]["status"] == "delivered"
    assert {each.id for each in receiver.messages} == {failed["id"]}
    assert "did not take" in caplog.text and "token-in-the-path" not in caplog.text


def test_a_busy_receiver_is_left_alone_for_as_long_as_it_asks(client, context, clock, receiver):
    path = hook(client, receiver)
    for _ in range(3):
        client.post(f"{path}/test").ok()
    receiver.answer = lambda _: (503, {"Retry-After": "100"})
    for seconds in (0, 99):
        clock.advance(seconds)
        send(context)
    assert len(receiver.messages) == 1
    receiver.answer = lambda _: (200, {})
    clock.advance(1)
    send(context)
    assert client.get(path).ok()["pending"] == 0


def test_a_receiver_that_hangs_holds_up_no_other_and_times_out(client, context, receiver, monkeypatch):
    stop, release = threading.Event(), threading.Event()
    slow, quick = hook(client, receiver, tag="slow"), hook(client, receiver, tag="quick")
    held = client.post(f"{slow}/test").ok()["id"]
    client.post(f"{quick}/test").ok()
    receiver.answer = lambda message: (message.id == held and release.wait(30) and 0) or (200, {})
    monkeypatch.setattr(receivers, "TIMEOUT_SECONDS", 2)
    Senders(context, stop).tick()
    wait_for(lambda: deliveries(client, quick)[0]["status"] == "delivered", 20)
    assert wait_for(lambda: deliveries(client, slow)[0]["error"], 20)["code"] == "receiver_timeout"
    release.set()


def test_a_receiver_that_is_gone_disables_its_webhook(client, context, clock, receiver):
    path = hook(client, receiver)
    client.post(f"{path}/test").ok()
    receiver.answer = lambda _: (410, {})
    send(context)
    clock.advance(hours=1)
    assert sending.due(context) == []
    client.post(f"{path}/test").problem(409, "webhook_disabled")
    client.patch(path, json={"enabled": True}).ok()
    assert len(sending.due(context)) == 1


def test_a_redirect_is_not_followed(settings, clock, receiver):
    with (
        receiving() as other,
        contextlib.closing(Context(replace(settings, webhook_hosts=("127.0.0.1",)), clock)) as own,
    ):
        client = Client(own)
        receiver.answer = lambda _: (307, {"Location": other.url})
        client.post(f"{(path := hook(client, receiver))}/test").ok()
        send(own)
        assert deliveries(client, path)[0]["error"]["code"] == "receiver_redirected"
        assert other.connections == 0


def test_a_host_that_is_not_listed_is_refused_without_connecting(client, settings, clock, receiver):
    path = hook(client, receiver)
    client.post(f"{path}/test").ok()
    with receiving() as other:
        for url in (other.url, f"http://localhost:{receiver.server_port}/"):
            client.post("/v1/webhooks", json={"url": url}).problem(422, "host_not_allowed")
            client.patch(path, json={"url": url}).problem(422, "host_not_allowed")
        for url in (f"http://{receiver.host}@{other.host}/", f"ftp://{receiver.host}/", f"{receiver.url} x", ""):
            assert "url must be" in client.post("/v1/webhooks", json={"url": url}).problem(422)
        assert other.connections == 0
    # No host is listed by default, and that also stops a webhook made earlier.
    with contextlib.closing(Context(settings, clock)) as unlisted:
        Client(unlisted).post("/v1/webhooks", json={"url": receiver.url}).problem(422, "host_not_allowed")
        send(unlisted)
    assert deliveries(client, path)[0]["error"]["code"] == "host_not_allowed"
    assert receiver.connections == 0


def test_only_an_admin_of_all_series_may_make_or_see_one_and_that_is_audited(client, context, receiver):
    for name, role, series in (("writer", "write", None), ("local", "admin", ["north"])):
        other = client.with_key(keys.create(context, name, role, series))
        other.post("/v1/webhooks", json={"url": receiver.url}).problem(403)
        other.get("/v1/webhooks").problem(403)
    admin = client.with_key(keys.create(context, "root", "admin"))
    made = admin.post("/v1/webhooks", json={"url": receiver.url}).ok(201)
    assert admin.get("/v1/audit").ok()["entries"][0]["action"] == "create_webhook"
    assert admin.post("/v1/webhooks", json={"url": receiver.url}).ok(200) == made


def test_the_log_hides_a_secret_that_reaches_it():
    record = logging.makeLogRecord({"msg": f"Signed with {new_secret()}"})
    assert logs.Formatter((), as_json=False).format(record).endswith("Signed with [hidden]")


def test_a_backup_keeps_the_secret_and_what_has_yet_to_be_sent(client, context, clock, receiver, tmp_path):
    made = client.post("/v1/webhooks", json={"url": receiver.url}).ok()
    client.post(f"/v1/webhooks/{made['id']}/test").ok()
    backup.back_up(context.database, context.artifacts, tmp_path / "backup.zip")
    client.delete(f"/v1/webhooks/{made['id']}")
    backup.restore(context.database, context.artifacts, tmp_path / "backup.zip", replace=True)
    clock.seconds = time.time()
    send(context)
    assert [each.verified(made["secret"])["type"] for each in receiver.messages] == ["webhook.test"]


def test_a_message_in_flight_outlives_a_kill_of_the_whole_service(client, context, clock, settings, receiver):
    killed = threading.Event()
    receiver.answer = lambda _: (killed.wait(60) and 0) or (200, {})
    with serving(settings.data_dir, CLEARLOAD_WEBHOOK_HOSTS=receiver.host) as server:
        secret = command(server, "create", receiver.url, "--event", "alert.opened").strip()
        server.ok("PUT", "/v1/series/north", SETTINGS)
        wait_for(lambda: receiver.messages)
        [listed] = json.loads(command(server, "list", "--json"))
        assert "pending" in command(server, "deliveries", listed["id"])
        assert secret not in server.log
    killed.set()
    clock.seconds = time.time() + 31
    send(context)
    first, again = receiver.messages
    assert (first.id, first.verified(secret)) == (again.id, again.verified(secret))
    assert again.json["data"]["code"] == "no_load"
