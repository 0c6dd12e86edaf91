import re

import pytest

from service.operations.access import keys
from service.operations.access.callers import Caller
from service.operations.series.selection import Selection, selected
from tests.service.helpers import SETTINGS


def put(client, series_id, **settings):
    return client.put(f"/v1/series/{series_id}", json={**SETTINGS, **settings})


@pytest.fixture
def network(client):
    for name in "abc":
        client.create(name, tags=["feeders"])
    client.create("sub", members=["b", "a"], unit="kW", like=["c", "a"], tags=["z", "totals"], capacity=12.5)
    client.create("system", members=["sub", "c"])


@pytest.mark.both_databases
def test_the_settings_come_back_in_order_and_select_series(client, context, network):
    sub = client.get("/v1/series/sub").ok()
    assert (sub["members"], sub["like"], sub["tags"], sub["capacity"]) == (
        ["b", "a"],
        ["c", "a"],
        ["z", "totals"],
        12.5,
    )
    assert [each["id"] for each in client.pages("/v1/series?tag=feeders&limit=2", "series")] == ["a", "b", "c"]
    with context.database.read() as connection:
        limited = Caller("some", "read", frozenset({"b", "sub"}))
        assert [each.id for each in selected(connection, Selection("feeders"), limited)] == ["b"]
        assert [each.id for each in selected(connection, Selection(ids=["sub", "a", "a"]))] == ["a", "sub"]


@pytest.mark.both_databases
def test_impossible_settings_are_refused_and_change_nothing(client, network):
    client.create("paris", timezone="Europe/Paris")
    client.create("amps", unit="A")
    before = client.get("/v1/series").ok()
    for series_id, settings, words in [
        ("new", {"members": ["a", "nobody"]}, "'nobody'"),
        ("new", {"like": ["nobody"]}, "'nobody'"),
        ("new", {"members": ["new"]}, "cycle"),
        ("new", {"like": ["new"]}, "itself"),
        ("a", {"members": ["system"]}, "'system' contains 'sub'"),
        ("new", {"members": ["a", "a"]}, "twice"),
        ("sub", {"members": ["a", "c"]}, "'system' would count the load of 'c' twice"),
        ("new", {"members": ["paris"]}, "Europe/Paris"),
        ("new", {"members": ["amps"]}, "unit"),
        ("a", {"resolution_minutes": 15}, "total 'sub'"),
        ("new", {"tags": ["two words"]}, "A tag"),
        ("new", {"tags": [f"t{number}" for number in range(21)]}, "at most 20"),
        ("new", {"capacity": 0}, "capacity"),
    ]:
        assert words in put(client, series_id, **settings).problem(422)
    assert client.get("/v1/series").ok() == before


@pytest.mark.both_databases
def test_a_member_cannot_be_deleted_and_a_deleted_series_drops_out_of_like(client, network):
    assert "'system'" in client.delete("/v1/series/c").problem(409, "series_in_use")
    assert client.delete("/v1/series/system").status_code == 204
    assert client.delete("/v1/series/c").status_code == 204
    assert client.get("/v1/series/sub").ok()["like"] == ["a"]


def test_a_limited_key_neither_sees_nor_names_nor_removes_other_series(client, context, network):
    admin = client.with_key(keys.create(context, "admin", "admin"))
    limited = client.with_key(keys.create(context, "some", "write", ["sub", "a"]))
    assert limited.get("/v1/series/sub").ok()["members"] == ["a"]
    put(limited, "a", like=["c"]).problem(403, "series_not_allowed")
    put(limited, "sub", members=["a", "b"]).problem(403, "series_not_allowed")
    put(limited, "sub", members=["a"]).ok()
    sub = admin.get("/v1/series/sub").ok()
    assert (sub["members"], sub["like"]) == (["b", "a"], ["c"])


def test_the_console_filters_by_tag(client, network):
    def shown(tag):
        return re.findall(r'id="series-(\w+)"', client.get("/console/", query_string={"tag": tag}).text)

    assert [shown(tag) for tag in ("feeders", "z", "none")] == [["a", "b", "c"], ["sub"], []]
    assert len(shown("")) == 5
