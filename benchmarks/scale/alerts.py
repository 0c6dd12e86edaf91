"""How quick the list of alerts is in a large network of synthetic series.

    python -m benchmarks.scale.alerts [--series N]

Each series has a day of load, a daily schedule with 30 runs, and 10 finished trainings. The history is written straight
to the database, and requests go to the application in this process.
"""

import argparse
import contextlib
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from flask.testing import FlaskClient
from sqlalchemy import Connection

from benchmarks.tables import print_table
from forecasting.core.clock import DAY, HOUR
from forecasting.core.readings import Readings
from forecasting.series import SeriesSettings
from service.app import create_app
from service.operations.alerts.announcing import announce_changes
from service.operations.context import Context
from service.processes.startup import prepare_data
from service.settings import Settings
from service.storage.schema import cycle_tables, tables
from service.storage.series import readings
from service.storage.series import series as stored
from service.storage.series.packing import packed_columns
from tests.service.postgres import Postgres

NOW = 1_740_000_000 // HOUR * HOUR
RUNS, TRAININGS, REPEATS = 30, 10, 5
REQUESTS = {
    "A page of 100 alerts": "/v1/alerts",
    "The alarms, where one series in 100 has one": "/v1/alerts?severity=alarm&limit=1000",
    "One series' alerts": "/v1/alerts?series=feeder-000100",
    "`/metrics`": "/metrics",
    "The console's overview": "/console/",
}


def furnish(connection: Connection, count: int) -> None:
    """No series has a model, so each has an alert. The last issue of every hundredth failed."""
    columns = stored.columns(SeriesSettings("UTC"), None, None)
    stored.insert_many(connection, {f"feeder-{number:06d}": columns for number in range(count)}, NOW)
    ids = {each.key: each.id for each in stored.listed(connection, None, None)}
    load = Readings(np.arange(NOW - DAY, NOW, HOUR), np.full(24, HOUR), np.ones(24))
    block = {"variable": "load", "block": NOW // readings.BLOCK, **packed_columns(load)}
    connection.execute(tables.reading_blocks.insert(), [{"series_key": key, **block} for key in ids])
    schedule = {"action": "issue", "cron": "0 9 * * *", "options": {"product": "next-day"}, "enabled": True}
    schedule |= {"next_run_at": NOW + HOUR, "created_at": NOW}
    rows = [{"key": key, "id": f"{key}", "series_key": key, **schedule} for key in ids]
    connection.execute(cycle_tables.schedules.insert(), rows)
    for day in range(RUNS, 0, -1):
        run = {"due_at": NOW - day * DAY, "ran_at": NOW - day * DAY, "status": "succeeded", "error": None}
        failed = run | {"status": "failed", "error": {"code": "stale_load", "detail": "Synthetic."}}
        rows = [{"schedule_key": key, **(failed if day == 1 and key % 100 == 1 else run)} for key in ids]
        connection.execute(cycle_tables.schedule_runs.insert(), rows)
    job = {"kind": "training", "request": {}, "status": "succeeded", "progress": 1, "attempts": 1}
    job |= dict.fromkeys(("queued_at", "created_at", "started_at", "finished_at"), NOW)
    for week in range(TRAININGS):
        rows = [{"id": f"{week}-{key}", "series_key": key, "series_id": name, **job} for key, name in ids.items()]
        connection.execute(tables.jobs.insert(), rows)


def measure(settings: Settings, count: int) -> dict[str, float]:
    prepare_data(settings)
    with contextlib.closing(Context(settings, lambda: NOW)) as context:
        with context.database.write() as connection:
            furnish(connection, count)
            if not context.database.is_sqlite:
                connection.exec_driver_sql("ANALYZE")
        client = create_app(context).test_client()
        steps: dict[str, Callable[[], None]] = {name: partial(_get, client, path) for name, path in REQUESTS.items()}
        steps["A worker's look for alerts that opened or closed"] = partial(announce_changes, context)
        return {name: _least_milliseconds(step) for name, step in steps.items()}


def _get(client: FlaskClient, path: str) -> None:
    if (reply := client.get(path)).status_code != 200:
        raise RuntimeError(f"{path} answered {reply.status}")


def _least_milliseconds(step: Callable[[], None]) -> float:
    times = []
    for _ in range(REPEATS):
        started = time.perf_counter()
        step()
        times.append(time.perf_counter() - started)
    return 1000 * min(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--series", type=int, default=10_000)
    count = parser.parse_args().series
    with tempfile.TemporaryDirectory() as folder, Postgres() as cluster:
        sqlite = measure(Settings(Path(folder) / "sqlite"), count)
        postgres = measure(Settings(Path(folder) / "postgres", database_url=cluster.new_database()), count)
    rows = [[name, round(sqlite[name]), round(postgres[name])] for name in sqlite]
    print_table(f"Milliseconds with {count:,} series, the least of {REPEATS}", ["", "SQLite", "PostgreSQL"], rows)


if __name__ == "__main__":
    main()
