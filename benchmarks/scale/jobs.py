"""Trainings an hour, with one worker and with two."""

import time
from collections.abc import Sequence
from pathlib import Path

from benchmarks.measuring import median_seconds
from benchmarks.scale import towns
from benchmarks.server import Server, serving
from benchmarks.tables import print_table
from forecasting.core.clock import HOUR

WORKERS = (1, 2)


def run(scratch: Path, database_url: str, methods: Sequence[str], days: int) -> None:
    rates: dict[str, list[float]] = {method: [] for method in methods}
    for workers in WORKERS:
        env = {"CLEARLOAD_DATABASE_URL": database_url, "CLEARLOAD_JOB_WORKERS": str(workers)}
        with serving(scratch / "jobs", env=env) as server:
            paths = [towns.create(server, f"town-{seed}", towns.town(days, 15, seed)) for seed in range(2)]
            # So that every worker has started before the clock does.
            _rate(server, paths * 2, "regression", start=towns.days_before_end(35))
            for method in methods:
                rates[method].append(_rate(server, paths * 3 if method == "regression" else paths[:workers], method))
            forecasts = {method: _forecast_seconds(server, paths[0], method) for method in methods}
    print_table(
        f"Trainings an hour on PostgreSQL, each on {days:,} days at 15 minutes",
        ["Method", "One worker", "Two workers", "New forecast ms"],
        ([method, *rates[method], 1000 * forecasts[method]] for method in methods),
    )


def _rate(server: Server, paths: Sequence[str], method: str, **body: str) -> float:
    began = time.perf_counter()
    for job_id in [towns.submit(server, path, method, **body) for path in paths]:
        server.wait(job_id, 0.1)
    return len(paths) * HOUR / (time.perf_counter() - began)


def _forecast_seconds(server: Server, path: str, method: str) -> float:
    return median_seconds(lambda hours: towns.forecast(server, path, hours, model=method), range(15))
