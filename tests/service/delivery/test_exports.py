import contextlib
import csv
import io
from dataclasses import replace
from pathlib import Path

import fsspec
import pytest

from service.errors import CannotStart
from service.operations.context import Context
from service.operations.delivery.exporting import export_next
from service.processes.startup import prepare_data
from service.settings import Settings
from service.storage.delivery import export_folder
from tests.service.cycle import adjustment
from tests.service.helpers import Client
from tests.service.scraping import total


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "drop [1]"


@pytest.fixture
def context(settings, clock, folder):
    with contextlib.closing(Context(replace(settings, export_url=str(folder)), clock)) as context:
        yield context


def issue(client, series):
    return client.post(f"{series}/issued-forecasts", json={"product": "next-day"}).ok()


def test_an_issued_forecast_becomes_one_file_that_says_when_it_is_a_fallback(client, context, loaded, folder):
    folder.mkdir()
    client.post(f"{loaded}/adjustments", json=adjustment()).ok()
    issued = issue(client, loaded)
    issue(client, loaded)
    assert [export_next(context), export_next(context)] == [True, False]
    [file] = folder.iterdir()
    assert file.name == f"north_next-day_2025-03-06_20250305T140000Z_{issued['id']}.csv"
    rows = list(csv.DictReader(io.StringIO(file.read_text())))
    served = csv.DictReader(io.StringIO(client.get(f"{loaded}/issued-forecasts/latest?format=csv").text))
    assert all(each.items() < row.items() for each, row in zip(served, rows, strict=True))
    assert (rows[0]["series"], rows[0]["fallback"], [*rows[0]][-1]) == ("north", "similar-day", "model_value")


@pytest.mark.both_databases
def test_a_missing_folder_is_an_alert_until_the_file_is_written(client, context, clock, loaded, folder):
    issue(client, loaded)
    export_next(context)
    assert "No such file" in client.get("/v1/alerts?code=export_failed").ok()["alerts"][0]["detail"]
    assert total(client.get("/metrics").text, "clearload_exports_pending") == 1
    folder.mkdir()
    assert not export_next(context)
    clock.advance(10)
    assert export_next(context)
    assert len(list(folder.glob("*.csv"))) == 1
    assert client.get("/v1/alerts?code=export_failed").ok()["alerts"] == []


def test_a_kill_in_mid_write_shows_no_file_and_the_next_attempt_leaves_no_draft(
    client, context, clock, loaded, folder, monkeypatch
):
    def die(path, content):
        with path.open("wb") as file:
            file.write(content[:100])
        raise SystemExit

    folder.mkdir()
    issue(client, loaded)
    with monkeypatch.context() as killed, pytest.raises(SystemExit):
        killed.setattr(Path, "write_bytes", die)
        killed.setattr(Path, "unlink", lambda _: None)
        export_next(context)
    assert [each.suffix for each in folder.iterdir()] == [".part"]
    clock.advance(30)
    export_next(context)
    assert [len(each.read_text().splitlines()) for each in folder.iterdir()] == [25]


def test_a_file_goes_to_an_fsspec_url_and_replaces_any_draft(tmp_path):
    memory, url = fsspec.filesystem("memory"), f"memory://{tmp_path.name}"
    memory.pipe_file(f"{url}/a.csv.1234.part", b"half")
    export_folder.write(url, "a.csv", b"whole", tidy=True)
    assert memory.cat(memory.find(url)) == {f"/{tmp_path.name}/a.csv": b"whole"}


def test_nothing_waits_while_no_folder_is_set(settings, clock, loaded):
    with contextlib.closing(Context(settings, clock)) as plain:
        issue(client := Client(plain), loaded)
        assert total(client.get("/metrics").text, "clearload_exports_pending") == 0


def test_a_url_that_no_driver_serves_stops_the_start(tmp_path):
    with pytest.raises(CannotStart, match="CLEARLOAD_EXPORT_URL"):
        prepare_data(Settings(tmp_path, export_url="nonesuch://folder"))
