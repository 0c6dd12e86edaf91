import numpy as np
import pytest

from forecasting.core.readings import Readings
from service.operations.access import keys
from service.storage.schema.tables import reading_blocks
from service.storage.series import bulk_readings, readings
from service.storage.series import series as stored
from tests.service.helpers import town_csv


@pytest.fixture
def feeders(client):
    return [client.create(name) for name in "abc"]


def send(client, text, **query):
    return client.post("/v1/observations", data=text, query_string=query)


def held(client, name):
    return [row["load"] for row in client.get(f"/v1/series/{name}/observations").ok()["observations"]]


@pytest.mark.both_databases
def test_long_and_wide_files_merge_and_are_counted_by_series(client, feeders):
    long = "timestamp,feeder,load\n2025-03-01T00:00,a,1\n2025-03-01T00:00,b,2\n"
    assert send(client, long, series_column="feeder", dry_run=True).ok()["series"]["a"]["inserted"] == 1
    assert held(client, "a") == []
    send(client, long, series_column="feeder").ok()
    assert send(client, "timestamp,a,b,c\n2025-03-01T00:00,1,5,\n2025-03-01T01:00,3,4,\n").ok()["series"] == {
        "a": {"inserted": 1, "updated": 0, "unchanged": 1},
        "b": {"inserted": 1, "updated": 1, "unchanged": 0},
        "c": {"inserted": 0, "updated": 0, "unchanged": 0},
    }
    assert [held(client, name) for name in "abc"] == [[1, 3], [5, 4], []]


@pytest.mark.both_databases
def test_a_fault_after_the_first_batch_leaves_nothing_stored(client, feeders, monkeypatch):
    upserts = [bulk_readings._upsert]
    monkeypatch.setattr(bulk_readings, "BLOCKS_AT_ONCE", 1)
    monkeypatch.setattr(bulk_readings, "_upsert", lambda connection: upserts.pop()(connection))
    send(client, "timestamp,a,b\n2025-03-01T00:00,1,2\n").problem(500)
    assert (upserts, held(client, "a"), held(client, "b")) == ([], [], [])


def test_it_outdates_forecasts_and_warns_as_a_single_upload_does(client, clock, trained):
    client.create("south")
    before = client.forecast(trained, "next-hour", as_of="latest")["as_of"]
    clock.advance(hours=1)
    text = "timestamp,north,south,temperature\n2025-03-05T09:00,900000,5,2\n2025-03-05T11:00,,,4\n"
    warnings = {each["code"]: each["detail"] for each in send(client, text, interval_minutes=60).ok()["warnings"]}
    assert warnings.keys() == {"load_implausible", "future_weather"}
    assert warnings["load_implausible"].startswith('Series "north":')
    assert client.forecast(trained, "next-hour", as_of="latest")["as_of"] > before
    assert len(client.get("/v1/series/south/weather-forecasts").ok()["weather_forecasts"]) == 1


def test_a_limited_key_feeds_only_its_own_series(client, context, feeders):
    limited = client.with_key(keys.create(context, "meters", "write", ["a"]))
    long = "timestamp,id,load\n2025-03-01T00:00,a,1\n2025-03-01T00:00,b,2\n"
    send(limited, long, series_column="id").problem(403, "series_not_allowed")
    send(limited, "timestamp,a,b\n2025-03-01T00:00,1,2\n").problem(422, "unknown_series")
    assert held(limited, "a") == []
    assert list(send(limited, town_csv(columns=("load",)).replace("load", "a")).ok()["series"]) == ["a"]


def test_bulk_storage_writes_the_very_bytes_that_single_uploads_do(client, context):
    random = np.random.default_rng(0)
    client.create("single"), client.create("bulk")
    with context.database.write() as connection:
        single, bulk = stored.get(connection, "single"), stored.get(connection, "bulk")
        for turn in range(150):
            new = {}
            for variable in ("load", "temperature")[: random.integers(1, 3)]:
                step = int(random.choice([900, 3600] if variable == "load" else [900, 3600, 10800]))
                first = 700 * readings.BLOCK + 3600 * (turn - 75 + int(random.integers(-3, 2)))
                starts = first + step * np.flatnonzero([True, *(random.random(3600 // step) < 0.8)])
                new[variable] = Readings(starts, np.full(len(starts), step), random.integers(0, 2, len(starts)) * 1.0)
            changes = bulk_readings.store_many(connection, [(bulk, new)], lambda *_: None, dry_run=False)
            assert changes[bulk.key] == readings.store(connection, single, new, dry_run=False)
            rows = connection.execute(reading_blocks.select()).all()
            assert {row[1:] for row in rows if row[0] == bulk.key} == {row[1:] for row in rows if row[0] == single.key}
