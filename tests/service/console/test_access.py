import re

import pytest

from service.api.access.rules import rule_of
from service.operations.access import keys
from tests.service.console.reading import NORTH, SERIES_PAGES, source, text
from tests.service.helpers import Client


def signed_in(client, role="read", series=None, name="desk"):
    reply = client.post("/console/sign-in", data={"key": keys.create(client.context, name, role, series)})
    assert reply.status_code == 303
    return client


def test_only_the_sign_in_page_and_static_files_are_open(client, series):
    views = client.application.view_functions
    public = {name for name, view in views.items() if name.startswith("console.") and rule_of(view).public}
    assert public == {"console.sign_in", "console.static", "console.plotly"}
    keys.create(client.context, "desk", "read")
    for path in ("/console/", "/console/new", "/console/missing", *(NORTH + page for page in SERIES_PAGES)):
        reply = client.get(path)
        assert (reply.status_code, reply.location) == (303, f"/console/sign-in?next={path}")
    for address in re.findall(
        r'(?:href|src|data-plotly)="([^"]*\.(?:css|js|svg)[^"]*)"', source(client, reply.location.split("?")[0])
    ):
        with client.get(address) as file:
            assert file.status_code == 200


def test_an_open_service_asks_for_no_key(client):
    assert client.get("/console/sign-in").location == "/console/"
    assert "Sign out" not in text(client, "/console/")


@pytest.mark.parametrize(
    ("wanted", "given"),
    [
        ("/console/series/a.b/why?date=2025-03-01&days=3", "/console/series/a.b/why?date=2025-03-01&days=3"),
        ("https://elsewhere.invalid/console/", "/console/"),
        ("//elsewhere.invalid/console/", "/console/"),
        ("/console/../\\elsewhere.invalid", "/console/"),
        ("/console/?a=\r\nSet-Cookie: b", "/console/"),
    ],
)
def test_signing_in_leads_on_to_the_consoles_own_pages_only(client, wanted, given):
    form = {"key": keys.create(client.context, "desk", "read")}
    assert client.post("/console/sign-in", data=form, query_string={"next": wanted}).location == given


def test_a_sign_in_holds_on_another_replica_until_its_owner_signs_out(client):
    cookie, replica = signed_in(client).get_cookie("clearload_sign_in"), Client(client.context)
    replica.set_cookie(cookie.key, cookie.value)
    assert "desk · read" in text(replica, "/console/")
    client.post("/console/sign-out")
    assert replica.get("/console/").status_code == 303


def test_another_site_can_neither_sign_in_nor_sign_out_nor_write(client, series):
    foreign = {"Origin": "https://elsewhere.invalid", "Sec-Fetch-Site": "cross-site"}
    form = {"key": keys.create(client.context, "other", "admin")}
    assert client.post("/console/sign-in", data=form, headers=foreign).status_code == 403
    assert client.get_cookie("clearload_sign_in") is None
    signed_in(client, "admin")
    assert client.post("/console/sign-out", headers=foreign).status_code == 403
    assert client.delete(series, headers=foreign).status_code == 403
    assert "north" in text(client, "/console/")


def test_a_key_for_one_series_sees_nothing_of_another(explained):
    backtest = explained.get("/v1/series/north/backtests").ok()["backtests"][0]["id"]
    explained.create("south")
    source(explained, f"/console/series/south/backtests/{backtest}", 404)
    signed_in(explained, "write", ["south"])
    assert "north" not in source(explained, "/console/")
    for path in (*(NORTH + page for page in SERIES_PAGES), f"/console/series/south/backtests/{backtest}"):
        assert "limited to the series south" in text(explained, path, 403)
    source(explained, "/console/new/taken", 403, series="north")


def test_a_reader_gets_every_page_and_no_form_that_writes(explained):
    assert "data-api" in source(explained, f"{NORTH}/models")
    signed_in(explained)
    for page in SERIES_PAGES:
        assert not re.search("data-api|data-upload", source(explained, NORTH + page))
    assert "needs the role write" in text(explained, "/console/new", 403)


@pytest.mark.parametrize("path", ["/console/", "/console/missing", "/console/series/missing"])
def test_pages_allow_no_inline_script_no_other_host_and_no_caching(client, path):
    headers = client.get(path).headers
    policy = dict(part.split(" ", 1) for part in headers["Content-Security-Policy"].split("; "))
    assert (policy["default-src"], policy["script-src"], policy["frame-ancestors"]) == ("'none'", "'self'", "'none'")
    assert not re.search(r"unsafe|\*|http|data:", headers["Content-Security-Policy"])
    assert headers["Cache-Control"] == "no-store"
