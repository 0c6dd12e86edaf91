from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.service.helpers import SETTINGS, Client, town_csv
from tests.service.routes import routes

ZONE = {"timezone": SETTINGS["timezone"]}


@pytest.fixture(params=["series", "station", "schedule"])
def target(request, client, series):
    """A path, the method that changes it, and two changes."""
    if request.param == "schedule":
        path = client.post(f"{series}/schedules", json={"action": "issue", "cron": "0 9 * * *"}).location
        return path, "PATCH", {"cron": "0 8 * * *"}, {"enabled": False}
    path = series if request.param == "series" else client.create_station()
    return path, "PUT", {**ZONE, "description": "Mine"}, {**ZONE, "description": "Yours"}


def test_a_write_with_an_outdated_etag_changes_nothing(client, target):
    path, method, mine, yours = target
    first = client.get(path).headers["ETag"]
    changed = client.open(path, method=method, json=mine, headers={"If-Match": f'"other", {first}'})
    second = changed.headers["ETag"]
    assert first != second == client.get(path).headers["ETag"]
    for headers in (
        {"If-Match": first},
        {"If-Match": f"W/{second}"},
        {"If-None-Match": second},
        {"If-None-Match": "*"},
    ):
        client.open(path, method=method, json=yours, headers=headers).problem(412, "precondition_failed")
        client.delete(path, headers=headers).problem(412, "precondition_failed")
    client.get(path, headers={"If-Match": first}).problem(412, "precondition_failed")
    assert client.get(path, headers={"If-Match": second}).ok() == changed.ok(200)
    assert client.delete(path, headers={"If-Match": second, "If-None-Match": first}).status_code == 204
    client.delete(path, headers={"If-Match": second}).problem(404)


def test_new_readings_leave_the_etag_of_a_series_alone(client, series):
    etag = client.get(series).headers["ETag"]
    client.upload(series, town_csv(end="2025-01-07"))
    client.put(series, json={**SETTINGS, "tags": ["east"]}, headers={"If-Match": etag}).ok(200)
    assert client.get(series).headers["ETag"] != etag


@pytest.mark.both_databases
@pytest.mark.parametrize("path", ["/v1/series/new", "/v1/stations/new"])
def test_of_writes_that_race_on_one_condition_one_wins(client, context, path):
    def race(name, headers):
        def put(number):
            body = {**ZONE, "description": f"{name} {number}"}
            return Client(context, app=client.application).put(path, json=body, headers=headers).status_code

        with ThreadPoolExecutor(4) as pool:
            return sorted(pool.map(put, range(4)))

    assert race("Too early", {"If-Match": "*"}) == [412] * 4
    assert race("Created", {"If-None-Match": "*"}) == [201, 412, 412, 412]
    assert race("Changed", {"If-Match": client.get(path).headers["ETag"]}) == [200, 412, 412, 412]


def test_no_write_goes_ahead_under_a_false_condition(client, series):
    client.create_station("north")
    before = client.get("/v1/audit").ok()
    for route in routes(client.application, "/v1/"):
        if route.method != "GET":
            path = route.path(**{name: "north" for name in route.names if name in ("series_id", "station_id")})
            reply = client.open(path, method=route.method, json=route.example, headers={"If-Match": '"other"'})
            assert reply.status_code in (404, 412) or "/forecasts" in route.rule, route
    assert client.get("/v1/audit").ok() == before
    client.post(f"{series}/observations", data=town_csv(end="2025-01-07"), headers={"If-Match": "*"}).ok()


@pytest.mark.parametrize(
    ("accept", "kind"),
    [
        ("text/csv; charset=utf-8", "text/csv"),
        ('text/CSV;header=present;charset="UTF-8";q=0.9, application/json;q=0.1', "text/csv"),
        ("application/json; charset=utf-8, text/csv;q=0.5", "application/json"),
        ("text/csv; charset=utf-8; q=0", "application/json"),
    ],
)
def test_parameters_in_accept_do_not_hide_its_types(client, series, accept, kind):
    assert client.get(f"{series}/observations", headers={"Accept": accept}).mimetype == kind
