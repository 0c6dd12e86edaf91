import contextlib
import shutil
from dataclasses import replace

import pytest
from flask import Response, request

from service.api import access
from service.operations.access import keys
from service.operations.access.keyring import SIGN_IN_SECONDS
from service.operations.context import Context
from tests.service.helpers import SETTINGS, Client

ADMIN_KEY = "an-admin-key-for-this-test"


@pytest.fixture
def replica(settings, clock):
    """Another process's view of the same database, with a bare page for signing in and out."""

    def sign(way):
        reply = Response(status=204)
        access.sign_in(reply, request.form["key"]) if way == "in" else access.sign_out(reply)
        return reply

    with contextlib.ExitStack() as stack:

        def start(**changes):
            client = Client(stack.enter_context(contextlib.closing(Context(replace(settings, **changes), clock))))
            client.application.add_url_rule("/sign/<way>", view_func=access.public(sign), methods=["POST"])
            return client

        yield start


def status(client, **options):
    return client.get("/v1/series", **options).status_code


@pytest.mark.both_databases
def test_the_first_key_closes_every_replica_and_revoking_it_opens_none(context, replica):
    running = replica()
    assert status(running) == 200
    key = keys.create(context, "ems", "read")
    assert (status(running), status(running.with_key(key))) == (401, 200)
    keys.revoke(context, "ems")
    for each in (running, replica()):
        assert (status(each), status(each.with_key(key))) == (401, 401)
    assert keys.is_protected(context)


def test_a_new_key_works_though_it_is_made_right_after_a_refusal(client, holder):
    holder("read")
    assert status(client) == 401
    assert status(holder("read")) == 200


def test_the_admin_key_closes_the_service_beside_stored_keys(context, replica):
    client = replica(admin_key=ADMIN_KEY)
    reply = client.get("/v1/series")
    assert "Bearer" in reply.problem(401, "unauthenticated") and reply.headers["WWW-Authenticate"] == "Bearer"
    client.with_key(ADMIN_KEY).get("/v1/audit").ok()
    assert status(client.with_key(keys.create(context, "ems", "read"))) == 200


def test_only_the_whole_key_as_a_bearer_token_will_do(replica):
    client = replica(admin_key=ADMIN_KEY)
    assert status(client, headers={"Authorization": f"bearer  {ADMIN_KEY} "}) == 200
    digest = keys.sha256(ADMIN_KEY)
    for header in [
        "",
        "Bearer",
        ADMIN_KEY,
        f"Basic {ADMIN_KEY}",
        f"Bearer {ADMIN_KEY[:-1]}",
        "Bearer é",
        f"Bearer {digest}",
    ]:
        assert status(client, headers={"Authorization": header}) == 401


def test_with_the_database_away_no_one_is_let_in_or_told_that_their_key_is_wrong(context, settings, replica):
    key = keys.create(context, "ems", "read")
    context.close()
    shutil.rmtree(settings.data_dir)
    client = replica()
    for each in (client, client.with_key(key)):
        each.get("/v1/methods").problem(503, "storage_unavailable")
    client.get("/healthz").ok()


@pytest.mark.both_databases
def test_a_sign_in_has_its_keys_rights_on_every_replica_until_it_is_signed_out(context, replica):
    key = keys.create(context, "desk", "read")
    browser, elsewhere = replica(), replica()
    browser.post("/sign/in", data={"key": "wrong"}).problem(401)
    header = browser.post("/sign/in", data={"key": key}).headers["Set-Cookie"]
    assert "HttpOnly" in header and "SameSite=Lax" in header and key not in header
    elsewhere.set_cookie(*header.partition(";")[0].split("="))
    assert status(browser) == status(elsewhere) == 200
    browser.put("/v1/series/north", json=SETTINGS).problem(403, "role_too_low")
    browser.post("/sign/out")
    assert status(browser) == status(elsewhere) == 401


def test_a_sign_in_ends_with_its_key(context, replica):
    key, browser = keys.create(context, "desk", "read"), replica()
    browser.post("/sign/in", data={"key": key})
    assert status(browser) == 200
    keys.revoke(context, "desk")
    assert status(browser) == 401
    browser.post("/sign/in", data={"key": key}).problem(401)


def test_a_sign_in_ends_in_time_or_when_the_admin_key_is_changed(replica, clock):
    header = replica(admin_key=ADMIN_KEY).post("/sign/in", data={"key": ADMIN_KEY}).headers["Set-Cookie"]

    def after_restart(admin_key):
        browser = replica(admin_key=admin_key)
        browser.set_cookie(*header.partition(";")[0].split("="))
        return status(browser)

    assert (after_restart(ADMIN_KEY), after_restart(ADMIN_KEY + "-new")) == (200, 401)
    clock.advance(SIGN_IN_SECONDS)
    assert after_restart(ADMIN_KEY) == 401


def test_a_sign_in_over_tls_gets_a_secure_cookie(replica):
    client = replica(admin_key=ADMIN_KEY)
    reply = client.post("/sign/in", data={"key": ADMIN_KEY}, headers={"Origin": "https://localhost"})
    assert "Secure" in reply.headers["Set-Cookie"]


def test_another_site_can_neither_use_a_sign_in_nor_make_one(replica):
    browser, foreign = replica(admin_key=ADMIN_KEY), {"Origin": "http://localhost:3000"}
    browser.post("/sign/in", data={"key": ADMIN_KEY}, headers=foreign).problem(403, "foreign_origin")
    browser.post("/sign/in", data={"key": ADMIN_KEY})
    browser.put("/v1/series/north", json=SETTINGS, headers=foreign).problem(403, "foreign_origin")
    browser.post("/sign/out", headers=foreign).problem(403, "foreign_origin")
    browser.put("/v1/series/north", json=SETTINGS, headers={"Origin": "http://localhost"}).ok(201)


def test_an_open_service_answers_only_to_loopback_names(replica):
    client = replica(allowed_hosts=("load.example",))
    for host in ["localhost:8000", "LOCALHOST.", "app.localhost", "127.0.0.1:1", "[::1]:8000", "Load.example:443"]:
        assert status(client, headers={"Host": host}) == 200, host
    for host in ["site.example", "localhost.site.example", "127.0.0.1.site.example", "a@localhost", "192.0.2.1", "api"]:
        client.get("/v1/series", headers={"Host": host}).problem(403, "foreign_host")
    client.get("/healthz", headers={"Host": "192.0.2.1"}).ok()


def test_the_flag_admits_addresses_and_container_names_but_still_no_strangers_domain(replica):
    client = replica(allow_unauthenticated=True)
    hosts = ["192.0.2.1:8000", "[2001:db8::1]", "api:8000", "site.example"]
    assert [status(client, headers={"Host": host}) for host in hosts] == [200, 200, 200, 403]


def test_no_other_sites_page_can_drive_an_open_service(client, series):
    def upload(**headers):
        body = "timestamp,load\n2025-03-01T00:00:00Z,5\n"
        return client.post(f"{series}/observations", data=body, content_type="text/plain", headers=headers)

    for origin in ("https://site.example", "null", "http://localhost:3000", "http://localhost.site.example"):
        upload(Origin=origin).problem(403, "foreign_origin")
    upload(Origin="https://localhost", **{"Sec-Fetch-Site": "cross-site"}).problem(403, "foreign_origin")
    assert client.get(series).ok()["data"] == {}
    upload(Origin="http://localhost").ok()
    upload(Origin="https://proxy.example", **{"Sec-Fetch-Site": "same-origin"}).ok()


def test_a_key_works_under_any_name(holder):
    assert status(holder("read"), headers={"Host": "load.example", "Origin": "https://tool.example"}) == 200
