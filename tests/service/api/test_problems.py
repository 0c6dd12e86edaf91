import sqlite3

from service.api.parsing import MAX_JSON_BYTES
from tests.service.routes import routes


def test_an_unknown_route_and_a_wrong_method_are_problems(client):
    assert "/docs" in client.get("/v2/series").problem(404, "route_not_found")
    reply = client.patch("/v1/series/north")
    assert "PUT" in reply.problem(405, "method_not_allowed") and "PUT" in reply.headers["Allow"]


def test_every_route_refuses_an_unknown_parameter(client, series):
    for route in routes(client.application, "/v1/"):
        reply = client.open(route.path() + "?colour=red", method=route.method, json=route.example)
        # A model, job or backtest that is not there may be noticed first.
        if not (reply.status_code == 404 and route.owned):
            assert "colour" in reply.problem(422, "invalid_request"), route


def test_every_route_of_a_series_says_so_when_the_series_is_not_there(client):
    for route in routes(client.application, "/v1/series/<"):
        if route.method == "GET":
            assert "'north'" in client.get(route.path()).problem(404, "series_not_found"), route


def test_a_refusal_lists_every_faulty_field(client):
    reply = client.put("/v1/series/north", json={"resolution_minutes": 7, "unti": "MW"})
    assert "This route takes timezone" in reply.problem(422, "invalid_request")
    assert set(reply.json["errors"]) == {"timezone", "resolution_minutes", "unti"}


def test_a_parameter_given_twice_is_refused(client):
    assert "once" in client.get("/v1/series?limit=1&limit=2").problem(422)


def test_a_body_that_is_not_one_plain_json_object_is_refused(client):
    for body in [
        b"{",
        b"[]",
        b"null",
        b"\xff\xfe\xfd",
        b"[" * 100_000,
        b'{"resolution_minutes": ' + b"9" * 5000 + b"}",
        b'{"timezone": "UTC", "resolution_minutes": NaN}',
        b'{"timezone": "UTC", "resolution_minutes": 1e999}',
        b'{"timezone": "UTC", "timezone": "Europe/Paris"}',
    ]:
        client.put("/v1/series/north", data=body).problem(422, "invalid_json")
    client.put("/v1/series/north", data=b" " * (MAX_JSON_BYTES + 1)).problem(413, "too_large")


def test_a_body_on_a_route_that_takes_none_is_refused(client, loaded):
    reply = client.delete(f"{loaded}/observations?start=2025-01-01&end=2026-01-01", json={"variable": "temperature"})
    assert "no body" in reply.problem(422, "invalid_request")
    assert client.get(loaded).ok()["data"]["load"]["readings"] == 1401


def test_users_text_is_cut_short_and_never_taken_for_a_page(client):
    reply = client.get("/v1/series/<script>" + "x" * 3000)
    assert len(reply.problem(404)) < 300
    assert reply.headers["X-Content-Type-Options"] == "nosniff"


def test_a_fault_is_logged_and_its_reply_gives_nothing_away(client, settings, caplog):
    with sqlite3.connect(settings.database.database) as database:
        database.execute("ALTER TABLE series RENAME TO misplaced")
    database.close()
    assert "series" not in client.get("/v1/series").problem(500, "internal_error")
    assert "no such table" in caplog.text
