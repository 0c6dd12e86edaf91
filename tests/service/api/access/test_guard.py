import re

import pytest

from tests.service.helpers import SETTINGS, town_csv
from tests.service.routes import routes

OPEN = {
    "GET /",
    "GET /healthz",
    "GET /readyz",
    "GET /openapi.json",
    "GET /docs",
    "GET /docs/",
    "GET /docs/<path:path>",
    "GET /console/sign-in",
    "GET /console/static/<path:filename>",
    "GET /console/plotly.min.js",
}
POSTS_THAT_ONLY_READ = {"/v1/forecasts", "/v1/series/<series_id>/forecasts/<product>"}


def turned_away(reply):
    return reply.status_code == 401 or (reply.status_code in (302, 303) and "sign-in" in reply.location)


def test_only_the_probes_the_reference_and_the_sign_in_page_are_open(client, series, holder):
    holder("admin")
    for stranger in (client, client.with_key("wrong")):
        answered = {
            f"{route.method} {route.rule}"
            for route in routes(client.application)
            if not turned_away(stranger.open(route.path(), method=route.method))
        }
        assert answered == OPEN


def test_a_new_route_is_closed_without_saying_so(client, holder):
    client.application.add_url_rule("/new", "new", lambda: "secret", methods=["GET", "POST"])
    reader, limited = holder("read"), holder("admin", ["north"])
    assert [each.get("/new").status_code for each in (client, limited, reader)] == [401, 403, 200]
    assert client.head("/new").status_code == 401
    reader.post("/new").problem(403, "role_too_low")


def test_a_read_key_can_change_nothing(client, trained, holder):
    ids = owned_by(client, trained)
    reader = holder("read")
    for route in routes(client.application, "/v1/"):
        reply = reader.open(route.path(**ids), method=route.method)
        reads = route.method == "GET" or route.rule in POSTS_THAT_ONLY_READ
        if reads and not route.rule.startswith(("/v1/audit", "/v1/webhooks")):
            assert reply.status_code not in (401, 403), route
        else:
            reply.problem(403, "role_too_low")


def test_only_an_admin_reads_the_audit_log_or_deletes_a_series(holder):
    writer, admin = holder("write"), holder("admin")
    series = writer.create()
    assert "admin" in writer.get("/v1/audit").problem(403, "role_too_low")
    writer.delete(series).problem(403, "role_too_low")
    admin.get("/v1/audit").ok()
    assert admin.delete(series).status_code == 204


def owned_by(client, series):
    (model,) = client.pages(f"{series}/models", "models")
    plan = {"methods": ["regression"], "start": "2025-03-01", "end": "2025-03-03"}
    backtest = client.finish(client.post(f"{series}/backtests", json=plan))["backtest_id"]
    return {"model_id": model["id"], "job_id": model["job_id"], "backtest_id": backtest}


def test_a_limited_key_reaches_all_of_its_own_series_and_nothing_of_another(client, trained, holder):
    ids = owned_by(client, trained)
    client.create("south")
    outsider, insider = holder("admin", ["south", "North", "nort"]), holder("admin", ["north", "south"])
    for route in routes(client.application):
        if route.owned or "series_id" in route.names:
            reply = outsider.open(route.path(**ids), method=route.method)
            assert reply.status_code == 403 and "north" not in reply.text.replace(route.path(**ids), ""), route
            if route.method == "GET":
                assert insider.get(route.path(**ids)).status_code not in (401, 403), route
        elif route.method == "GET" and f"GET {route.rule}" not in OPEN:
            assert not re.search(r"north(?![\w-])", outsider.get(route.path(), follow_redirects=True).text), route


@pytest.mark.both_databases
def test_a_limited_key_lists_only_its_own(client, holder):
    for name in "abcd":
        client.upload(client.create(name), town_csv())
        client.post(f"/v1/series/{name}/models").ok(202)
    limited = holder("read", ["b", "d", "unborn"])
    assert [each["id"] for each in limited.pages("/v1/series?limit=1", "series")] == ["b", "d"]
    assert [each["series"] for each in limited.pages("/v1/jobs?limit=1", "jobs")] == ["d", "b"]
    assert limited.pages("/v1/methods", "methods")
    for path in ("/v1/jobs?series=a", "/v1/jobs?series=nobody", "/v1/series/nobody", "/metrics"):
        limited.get(path).problem(403, "series_not_allowed")


def test_a_limited_key_creates_only_the_series_that_it_names(holder):
    limited = holder("write", ["north"])
    limited.put("/v1/series/north", json=SETTINGS).ok(201)
    limited.put("/v1/series/south", json=SETTINGS).problem(403, "series_not_allowed")


def test_a_batch_answers_a_limited_key_for_its_own_series_alone(client, trained, holder):
    client.create("south")
    body = {"series": ["north", "south", "nobody"], "product": "peak"}
    assert "points" in holder("read", ["north"]).post("/v1/forecasts", json=body).text
    text = holder("read", ["south"]).post("/v1/forecasts", json=body).text
    assert "points" not in text and text.count("series_not_allowed") == 2


def test_a_limited_key_reads_and_names_stations_and_changes_none(client, holder):
    station = client.create_station()
    limited, admin = holder("admin", ["north"]), holder("admin")
    limited.create(stations=["albany"])
    for route in routes(client.application, "/v1/stations"):
        reply = limited.open(route.path(station_id="albany"), method=route.method, json=route.example)
        assert (reply.status_code == 403) == (route.method != "GET"), route
    holder("write").delete(station).problem(403, "role_too_low")
    admin.upload(station, town_csv())
    entry = admin.get("/v1/audit").ok()["entries"][0]
    assert (entry["action"], entry["target"]) == ("upload_station_observations", f"POST {station}/observations")
