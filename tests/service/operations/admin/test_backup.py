import contextlib
import hashlib
import json
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from sqlalchemy import select

from forecasting.errors import InvalidInput
from service.errors import CannotStart, Conflict
from service.jobs.schedules import tick
from service.operations.access import keys
from service.operations.admin import backup
from service.operations.admin.pruning import prune
from service.operations.alerts.announcing import announce_changes
from service.operations.alerts.checking import check_due
from service.operations.context import Context
from service.processes.startup import prepare_data
from service.settings import Settings
from service.storage import migrations
from service.storage.admin import transfer
from service.storage.database import Database
from service.storage.schema import tables
from service.storage.schema.all_tables import metadata
from service.storage.series import series as stored
from service.storage.weather import fetches, stations
from service.storage.weather.fetches import Fetch
from tests.service.cycle import adjustment
from tests.service.helpers import NOW, Client, town_csv

both_databases = pytest.mark.both_databases


@pytest.fixture
def file(tmp_path):
    return tmp_path / "backup.zip"


@pytest.fixture
def target_kind():
    return "sqlite"


@pytest.fixture
def target(request, tmp_path, clock, target_kind):
    url = None if target_kind == "sqlite" else request.getfixturevalue("postgres").new_database()
    prepare_data(settings := Settings(tmp_path / "target", url))
    with contextlib.closing(Context(settings, clock)) as context:
        yield context


def back_up(context, file, **options):
    return backup.back_up(context.database, context.artifacts, file, **options)


def restore(context, file, **options):
    return backup.restore(context.database, context.artifacts, file, **options)


def everything(context):
    with context.database.read() as connection:
        tables = metadata.tables.items()
        return {name: connection.execute(select(table).order_by(*table.primary_key)).all() for name, table in tables}


def repacked(file, change):
    """The archive after a change to its members and manifest, with checksums that match again."""
    with zipfile.ZipFile(file) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(members["manifest.json"])
    change(members, manifest)
    for name, table in manifest["tables"].items():
        table["sha256"] = hashlib.sha256(members[f"tables/{name}.jsonl"]).hexdigest()
    with zipfile.ZipFile(other := file.with_name("changed.zip"), "w") as archive:
        for name, content in {**members, "manifest.json": json.dumps(manifest)}.items():
            archive.writestr(name, content)
    return other


@both_databases
@pytest.mark.parametrize("target_kind", ["sqlite", "postgresql"])
def test_every_row_and_model_moves_between_any_two_databases(client, context, trained, target, file):
    assert client.delete(client.create("gone")).status_code == 204
    client.create(description="Ünï 'x' \"y\" \\ 🌩")
    client.post(f"{trained}/schedules", json={"action": "issue", "cron": "0 9 * * *"}).ok()
    client.post(f"{trained}/models", json={"method": "regression"}).ok()
    forecast = client.forecast(trained)
    key = keys.create(context, "ems", "admin")
    back_up(context, file)
    restore(target, file)
    assert everything(target) == everything(context)

    moved = Client(target, key)
    assert moved.forecast(trained) == forecast
    moved.create("new")
    with target.database.read() as connection:
        assert stored.get(connection, "new").key == 3


@both_databases
def test_writes_during_a_backup_go_on_and_stay_out_of_it(client, context, trained, target, file, monkeypatch):
    before, read = everything(context), context.artifacts.read

    def read_during_writes(*arguments):
        client.upload(client.create("late"), "timestamp,load\n2025-03-01T00:00:00Z,5\n")
        return read(*arguments)

    monkeypatch.setattr(context.artifacts, "read", read_during_writes)
    back_up(context, file)
    restore(target, file)
    assert everything(target) == before != everything(context)


def test_a_model_deleted_during_a_backup_makes_it_start_again(client, context, trained, file, monkeypatch):
    read = context.artifacts.read
    monkeypatch.setattr(context.artifacts, "read", lambda *arguments: (client.delete(trained), read(*arguments))[1])
    manifest = back_up(context, file)
    assert (manifest.tables["models"].rows, manifest.artifacts, manifest.skipped) == (0, {}, [])


def test_a_damaged_model_stops_a_backup_unless_it_may_be_skipped(context, trained, target, file):
    next(context.settings.data_dir.rglob("*.joblib")).write_bytes(b"rot")
    with pytest.raises(Conflict, match="--skip-damaged"):
        back_up(context, file)
    assert list(file.parent.glob("backup*")) == []
    assert len(back_up(context, file, skip_damaged=True).skipped) == 1
    restore(target, file)
    assert everything(target) == everything(context)


@both_databases
def test_replacing_goes_back_in_time_but_for_keys_and_what_is_cached(client, context, trained, file):
    admin, leaked = client.with_key(keys.create(context, "admin", "admin")), keys.create(context, "leaked", "read")
    original = admin.forecast(trained)
    back_up(context, file)
    keys.revoke(context, "leaked")
    reading = "timestamp,load\n2025-03-05T08:00:00-05:00,{}\n"
    last = admin.get(f"{trained}/observations?start=2025-03-05T13:00:00Z").ok()["observations"][0]["load"]
    admin.upload(trained, reading.format(last * 1.05))
    higher = admin.forecast(trained, "next-hour")["points"][0]["value"]
    admin.train(trained)

    with pytest.raises(Conflict, match="--replace"):
        restore(context, file)
    restore(context, file, replace=True)
    assert admin.forecast(trained) == original
    assert len(list(context.settings.data_dir.rglob("*.joblib"))) == 1
    client.with_key(leaked).get(trained).problem(401)
    admin.upload(trained, reading.format(last * 0.95))
    assert admin.forecast(trained, "next-hour")["points"][0]["value"] < higher


@pytest.mark.parametrize("target_kind", ["sqlite", "postgresql"])
def test_a_backup_of_an_earlier_schema_is_migrated_on_the_way_in(context, target, file, tmp_path):
    with contextlib.closing(Database(Settings(tmp_path).database)) as old:
        with old.write() as connection:
            migrations.upgrade(connection, "0001")
            row = {"id": "north", "timezone": "UTC", "resolution_minutes": 60, "unit": "MW", "temperature_unit": "C"}
            connection.execute(tables.series.insert().values(**row, version=1, created_at=0))
        assert backup.back_up(old, context.artifacts, file).revision == "0001"
    restore(target, file)
    assert Client(target).get("/v1/series/north/events").ok()["events"] == []
    with target.database.read() as connection:
        assert len(transfer.stored_tables(connection)) == len(metadata.tables)


def test_damage_anywhere_in_the_file_is_refused_or_harmless(context, loaded, target, file):
    manifest, whole = back_up(context, file), file.read_bytes()
    random, refused = np.random.default_rng(0), 0
    # The archive's own index is at its end.
    for place in [*random.integers(len(whole), size=50), *random.integers(len(whole) - 1500, len(whole), size=100)]:
        file.write_bytes(whole[:place] + bytes([whole[place] ^ 0x55]) + whole[place + 1 :])
        try:
            assert backup.check(file) == manifest
        except InvalidInput:
            refused += 1
    assert refused > 50
    for content in (b"", whole[: len(whole) // 2], b"timestamp,load\n"):
        file.write_bytes(content)
        with pytest.raises(InvalidInput, match="Nothing was changed"):
            restore(target, file)


@both_databases
def test_a_backup_that_does_not_add_up_changes_nothing(client, context, trained, file):
    def stray_file(members, manifest):
        members["artifacts/../outside"] = b""
        manifest["artifacts"]["../outside"] = hashlib.sha256(b"").hexdigest()

    changes = {
        "no place for an artifact": stray_file,
        "lacks the file": lambda _, manifest: manifest["artifacts"].clear(),
        "tables are not those": lambda _, manifest: manifest["tables"].pop("events"),
        "0 rows, not 1": lambda members, _: members.update({"tables/jobs.jsonl": b""}),
        "a row of series": lambda members, _: members.update({"tables/series.jsonl": b"[1]\n"}),
        "a row of jobs": lambda members, _: members.update({"tables/jobs.jsonl": members["tables/jobs.jsonl"] * 2}),
        "does not know its format": lambda _, manifest: manifest.update(format=2),
        "newer release": lambda _, manifest: manifest.update(revision="9999"),
    }
    back_up(context, file)
    client.create("later")
    before = everything(context)
    for reason, change in changes.items():
        with pytest.raises((InvalidInput, CannotStart), match=reason):
            restore(context, repacked(file, change), replace=True)
        assert everything(context) == before


def test_a_restored_total_forecasts_the_same(client, context, trained, target, file):
    total = client.create("all", members=["north"])
    client.train(total, params={"reconciliation": "mint"})
    back_up(context, file)
    restore(target, file)
    restored = Client(target).forecast(total, members="true")
    assert restored == client.forecast(total, members="true") and restored["fallback"] is None


@pytest.mark.parametrize("target_kind", ["sqlite", "postgresql"])
def test_a_network_with_rows_in_every_table_is_restored_and_goes_on(settings, clock, receiver, target, file, tmp_path):
    settings = replace(settings, webhook_hosts=(receiver.host,), export_url=str(tmp_path / "exports"), keep_jobs_days=1)
    with contextlib.closing(Context(settings, clock)) as context:
        key = keys.create(context, "admin", "admin")
        client = Client(context, key)
        build_network(client, clock, receiver)
        assert client.post("/console/sign-in", data={"key": key}).status_code == 303
        before = everything(context)
        assert [name for name, rows in before.items() if not rows] == []
        back_up(context, file)
        restore(target, file)
        assert everything(target) == before

        moved = Client(target, key)
        for path in ("series", "series/new/forecasts/next-day", "series/all/forecasts/peak", "schedules", "alerts"):
            assert moved.get(f"/v1/{path}").ok() == client.get(f"/v1/{path}").ok(), path
    announce_changes(target)
    assert everything(target)["webhook_deliveries"] == before["webhook_deliveries"]
    clock.advance(days=1)
    tick(target)
    assert len(moved.pages("/v1/series/new/issued-forecasts", "issued_forecasts")) == 2


def build_network(client, clock, receiver):
    """Uses every feature that stores something. A new table needs a row from here."""
    context = client.context
    client.post("/v1/webhooks", json={"url": receiver.url}).ok()
    station = client.create_station(latitude=42.75, longitude=-73.8)
    client.upload(station, town_csv(columns=("temperature",)))
    client.post(f"{station}/weather-forecasts", data=town_csv(NOW, "2025-03-15", ("temperature",))).ok()
    with context.database.write() as connection:
        fetches.save(connection, replace(stations.get(connection, "albany"), provider="open-meteo"), Fetch(failures=1))

    north = client.create(stations=["albany"], inputs=["price"], tags=["feeders"], capacity=10)
    client.upload(north, town_csv(columns=("load",)))
    client.post(f"{north}/weather-forecasts", data="timestamp,price\n2025-03-06T09:00,40\n").ok()
    client.post(f"{north}/adjustments", json=adjustment()).ok()
    client.post(f"{north}/events", json={"name": "Fair", "start": "2025-02-01", "end": "2025-02-02"}).ok()
    client.train(north)
    clock.advance(days=1, minutes=1)
    prune(context)
    new = client.create("new", stations=["albany"], like=["north"], tags=["feeders"])
    client.upload(new, town_csv("2025-03-01", columns=("load",), seed=3))
    client.train(new, "auto")
    client.train(client.create("all", members=["north", "new"]))
    client.finish(client.post(f"{north}/backtests", json={"methods": ["regression"], "start": "2025-03-03"}))

    client.post("/v1/schedules", json={"tag": "feeders", "action": "issue", "cron": "30 9 * * *"}).ok()
    clock.advance(minutes=30)
    tick(context)
    check_due(context)
    announce_changes(context)
