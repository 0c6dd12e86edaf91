"""Writes the files of ``installation``, from seeded synthetic data. It refuses to replace them.

Only commit 35fd86f288355942eb1a2a253175d8bba06fbd7e may run it, and the imports below are that commit's.
Check it out in a folder of its own, run ``make install-dev`` there, copy this folder to the same place in it, and run

    .venv/bin/python -m tests.service.released.write_installation

Then copy ``v1`` back. The keys in it open nothing but this installation.
"""

import contextlib
import gzip
import json
import shutil
import tarfile
import tempfile
from pathlib import Path

from click.testing import CliRunner

from service.cli import main as clearload
from service.jobs.schedules import tick
from service.operations import keys
from service.operations.context import Context
from service.processes.startup import prepare_data
from service.settings import Settings
from tests.service.cycle import adjustment
from tests.service.helpers import Client, FakeClock, town_csv
from tests.service.released.installation import BACKUP, DATA, FOLDER, NOW, REPLIES, reply_to

NORTH, SOUTH = "/v1/series/north", "/v1/series/south"
SOUTH_SETTINGS = {"timezone": "Europe/Berlin", "country": "DE", "resolution_minutes": 15, "unit": "kW"}


def set_up(client):
    first_morning = "2025-03-02T08:00"
    client.create(description="Synthetic town, Ünïcode 🌩")
    client.upload(NORTH, town_csv(end=first_morning))
    client.create("south", **SOUTH_SETTINGS, subdivision="BY", description="Synthetic feeder")
    client.upload(SOUTH, town_csv("2025-02-10", "2025-03-02", ("load",), 1, **SOUTH_SETTINGS))
    others = {"humidity": 71.5, "wind_speed": 3.2, "irradiance": 410.0, "cloud_cover": 25.0}
    client.post(f"{SOUTH}/observations", json={"observations": [{"timestamp": "2025-03-01T12:00", **others}]}).ok()
    assert client.delete(client.create("gone")).status_code == 204

    for event in (
        *({"name": "Match", "start": f"{day}T18:00", "end": f"{day}T21:00"} for day in ("2025-02-06", "2025-03-06")),
        {"name": "Founders' Day", "kind": "holiday", "start": "2025-03-07"},
        {"name": "Ice storm", "kind": "outage", "start": "2025-02-13"},
    ):
        client.post(f"{NORTH}/events", json=event).ok()
    for operation, amount, day in (("add", 35, "06"), ("scale", 1.05, "04"), ("set", 900, "07")):
        period = {"start": f"2025-03-{day}T17:00", "end": f"2025-03-{day}T20:00"}
        client.post(f"{NORTH}/adjustments", json=adjustment(operation=operation, amount=amount, **period)).ok()
    for kind, mistake in (("events", {"name": "Fair", "start": "2025-03-06"}), ("adjustments", adjustment())):
        made = client.post(f"{NORTH}/{kind}", json=mistake).ok()
        assert client.delete(f"{NORTH}/{kind}/{made['id']}").status_code == 204

    client.train(NORTH, params={"weather": "none"})
    client.train(NORTH)
    client.train(NORTH, "tree", activate="never")
    plan = {"methods": ["regression"], "start": "2025-02-26", "end": "2025-03-01"}
    client.finish(client.post(f"{NORTH}/backtests", json=plan))
    client.post(f"{NORTH}/schedules", json={"action": "issue", "cron": "0 9 * * *", "product": "next-day"}).ok()
    client.post(f"{NORTH}/schedules", json={"action": "train", "cron": "30 2 * * SUN", "method": "regression"}).ok()


def run_four_mornings(client, clock):
    for day in range(2, 6):
        morning = f"2025-03-{day:02}T09:00"
        clock.set(f"{morning}-05:00")
        client.upload(NORTH, town_csv("2025-03-02", morning))
        client.post(
            f"{NORTH}/weather-forecasts", data=town_csv(morning, f"2025-03-{day + 5:02}", ("temperature",))
        ).ok()
        tick(client.context)
        client.run_jobs()
    client.post(f"{NORTH}/issued-forecasts", json={"product": "peak", "explain": True, "threshold": 1300}).ok()
    client.post(f"{SOUTH}/issued-forecasts", json={"product": "energy"}).ok()
    # Left waiting, for the next release to run.
    client.post(f"{NORTH}/models", json={"method": "tree", "activate": "never"}).ok(202)


def stored_paths(client):
    def each(path, name, field="id"):
        found = [item[field] for item in client.pages(path, name)]
        assert found, path
        return found

    paths = ["/v1/series", "/v1/jobs", "/v1/audit?limit=1000", NORTH, SOUTH]
    paths += [f"{series}/{part}" for series in (NORTH, SOUTH) for part in ("observations", "issued-forecasts")]
    paths += [f"{NORTH}/{part}?include_withdrawn=true" for part in ("events", "adjustments")]
    paths += [f"{NORTH}/{part}" for part in ("events", "adjustments", "weather-forecasts", "models", "backtests")]
    paths += [f"{NORTH}/schedules", f"{NORTH}/issued-forecasts/latest?date=2025-03-06"]
    for issued_at in each(f"{NORTH}/weather-forecasts", "weather_forecasts", "issued_at"):
        paths.append(f"{NORTH}/weather-forecasts/{issued_at}")
    for series in (NORTH, SOUTH):
        paths += [f"{series}/issued-forecasts/{id}" for id in each(f"{series}/issued-forecasts", "issued_forecasts")]
    paths += [f"{NORTH}/schedules/{id}/runs" for id in each(f"{NORTH}/schedules", "schedules")]
    paths += [f"/v1/models/{id}" for id in each(f"{NORTH}/models", "models")]
    paths += [f"/v1/backtests/{id}{part}" for id in each(f"{NORTH}/backtests", "backtests") for part in ("", "/points")]
    return paths


def computed_paths(client):
    return [
        *(f"{NORTH}/forecasts/{product}" for product in ("next-hour", "next-day", "peak", "energy", "curve?hours=72")),
        *(f"{NORTH}/forecasts/peak?model={model['id']}" for model in client.pages(f"{NORTH}/models", "models")),
        f"{NORTH}/accuracy",
    ]


def main():
    FOLDER.mkdir()
    with tempfile.TemporaryDirectory() as scratch:
        data, clock = Path(scratch) / "data", FakeClock("2025-03-02T08:00:00-05:00")
        prepare_data(Settings(data))
        with contextlib.closing(Context(Settings(data), clock)) as context:
            secrets = {
                "admin": keys.create(context, "admin", "admin"),
                "south-reader": keys.create(context, "south-reader", "read", ["south"]),
                "revoked": keys.create(context, "revoked", "write"),
            }
            keys.revoke(context, "revoked")
            client = Client(context, secrets["admin"])
            set_up(client)
            run_four_mornings(client, clock)
            clock.set(NOW)
            replies = {
                kind: {path: reply_to(client, path) for path in paths(client)}
                for kind, paths in (("stored", stored_paths), ("computed", computed_paths))
            }
        backup = Path(scratch) / BACKUP.name
        result = CliRunner().invoke(clearload, ["backup", str(backup), "--data-dir", str(data)])
        assert result.exit_code == 0, result.output
        shutil.copyfile(backup, BACKUP)
        with tarfile.open(DATA, "w:gz") as archive:
            archive.add(data, "data")
    REPLIES.write_bytes(gzip.compress(json.dumps({"keys": secrets, **replies}).encode(), mtime=0))


if __name__ == "__main__":
    main()
