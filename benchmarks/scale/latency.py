"""Latency under many clients at once, while a training job runs, on both databases."""

import contextlib
import http.client
import itertools
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from benchmarks.measuring import seconds
from benchmarks.scale import towns
from benchmarks.server import Failed, Server, serving
from benchmarks.tables import print_table

CLIENTS = 32


def run(scratch: Path, postgres_url: str, method: str, days: int, duration: float) -> None:
    rows = []
    for database, env in (("SQLite", {}), ("PostgreSQL", {"CLEARLOAD_DATABASE_URL": postgres_url})):
        with serving(scratch / f"latency-{database}", env=env) as server:
            served, busy = (towns.create(server, name, towns.town(days, 60)) for name in ("served", "busy"))
            training = seconds(server.wait, towns.submit(server, served, method))
            # So that every web worker has loaded the model.
            _load(server, served, itertools.repeat(0.0), duration / 8)
            # Each a minute earlier than the last, so that no cache can answer.
            for kind, hours in (("The same", itertools.repeat(0.0)), ("Each new", itertools.count(1, 1 / 60))):
                jobs = [towns.submit(server, busy, method) for _ in range(int(2 * duration / training) + 3)]
                began = time.monotonic()
                times, errors = _load(server, served, hours, duration)
                rate = len(times) / (time.monotonic() - began)
                _cancel(server, jobs)
                rows.append([database, kind, rate, *np.percentile(times, [50, 99]) * 1000, errors])
    print_table(
        f"Next-day forecasts by {method} for {CLIENTS} clients that never pause, while a job trains",
        ["Database", "Forecasts", "Requests a second", "p50 ms", "p99 ms", "Errors"],
        rows,
    )


def _load(server: Server, path: str, hours: Iterator[float], duration: float) -> tuple[list[float], int]:
    """The time of every request, and how many failed."""
    deadline = time.monotonic() + duration

    def client(_: int) -> list[tuple[float, bool]]:
        outcomes = []
        while (began := time.monotonic()) < deadline:
            try:
                towns.forecast(server, path, next(hours))
            except (Failed, OSError, http.client.HTTPException):
                outcomes.append((time.monotonic() - began, True))
            else:
                outcomes.append((time.monotonic() - began, False))
        return outcomes

    with ThreadPoolExecutor(CLIENTS) as pool:
        outcomes = list(itertools.chain.from_iterable(pool.map(client, range(CLIENTS))))
    return [took for took, _ in outcomes], sum(failed for _, failed in outcomes)


def _cancel(server: Server, job_ids: list[str]) -> None:
    """The last must still be unfinished, or the worker was idle for part of the run and this raises."""
    server.send("DELETE", f"/v1/jobs/{job_ids[-1]}")
    for job_id in reversed(job_ids[:-1]):
        with contextlib.suppress(Failed):
            server.send("DELETE", f"/v1/jobs/{job_id}")
