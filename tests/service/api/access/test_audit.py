import sqlite3

import pytest

from tests.service.helpers import SETTINGS, town_csv


def log(admin, query=""):
    return admin.pages(f"/v1/audit?limit=2&{query}", "entries")[::-1]


@pytest.mark.both_databases
def test_writes_and_refused_writes_are_recorded_with_the_keys_name(client, clock, holder):
    series = client.create()
    admin, writer, reader = holder("admin"), holder("write"), holder("read")
    clock.advance(days=1)
    upload = writer.post(f"{series}/observations?label=start", data=town_csv())
    writer.post(f"/v1/models/{writer.train(series)}/activate").ok()
    reader.delete(series).problem(403)
    admin.delete(series)

    entries = log(admin)
    assert [(each["key"], each["action"], each["series"], each["outcome"]) for each in entries] == [
        (None, "put_series", "north", "done"),
        *[(None, "create_key", None, "done")] * 3,
        ("write-2", "upload_observations", "north", "done"),
        ("write-2", "train_model", "north", "done"),
        ("write-2", "activate_model", "north", "done"),
        ("read-3", "delete_series", "north", "refused"),
        ("admin-1", "delete_series", "north", "done"),
    ]
    assert entries[4] == entries[4] | {
        "time": "2025-03-06T14:00:00+00:00",
        "target": "POST /v1/series/north/observations?label=start",
        "address": "127.0.0.1",
        "request_id": upload.headers["X-Request-Id"],
    }
    assert log(admin, "key=write-2") == entries[4:7]
    assert log(admin, "outcome=refused") == entries[7:8]
    assert log(admin, "series=north&end=2025-03-06") == entries[:1]
    assert log(admin, "start=2025-03-06") == entries[4:]


def test_a_request_that_stores_nothing_leaves_no_entry(client, trained):
    before = log(client)
    client.upload(trained, town_csv(), dry_run=True)
    client.post(f"{trained}/observations", data="nonsense").problem(422)
    client.put(trained, json={"timezone": "UTC"}).problem(409)
    client.post("/v1/forecasts", json={"series": ["north"], "product": "peak"}).ok()
    client.forecast(trained)
    assert log(client) == before


def test_a_write_that_cannot_be_recorded_does_not_happen(client, settings):
    with sqlite3.connect(settings.database.database) as database:
        database.execute("CREATE TRIGGER jam BEFORE INSERT ON audit_entries BEGIN SELECT RAISE(ABORT, 'jammed'); END")
    database.close()
    assert client.put("/v1/series/north", json=SETTINGS).status_code == 500
    client.get("/v1/series/north").problem(404)


@pytest.mark.both_databases
def test_a_strange_path_is_recorded_as_one_line_of_text(holder):
    admin, reader = holder("admin"), holder("read")
    reader.put("/v1/series/a%00%0Ab").problem(403)
    assert log(admin)[-1]["target"] == "PUT /v1/series/a%00%0Ab"


def test_a_limited_admin_cannot_read_the_log(holder):
    holder("admin", ["north"]).get("/v1/audit").problem(403, "series_not_allowed")
