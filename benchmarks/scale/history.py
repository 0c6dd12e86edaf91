"""Ten times the history: a forecast should take no longer, and training should grow no worse than linearly."""

import statistics
from collections.abc import Sequence
from pathlib import Path

from benchmarks.measuring import PeakMemory, megabytes, seconds
from benchmarks.scale import towns
from benchmarks.server import serving
from benchmarks.tables import print_table

FORECASTS = 40


def run(scratch: Path, methods: Sequence[str], days: int) -> None:
    rows = []
    for length in (days, 10 * days):
        # A service of its own, since a process keeps the memory that an earlier training took.
        with serving(scratch / f"history-{length}", env={"CLEARLOAD_WEB_WORKERS": "1"}) as server:
            path = towns.create(server, "town", towns.town(length, 60))
            server.wait(towns.submit(server, path, "regression", start=towns.days_before_end(35)))
            idle = megabytes(server.process.pid)
            for method in methods:
                with PeakMemory(server.process.pid, 0.2) as memory:
                    training = seconds(server.wait, towns.submit(server, path, method))
                times = [seconds(towns.forecast, server, path, 5 * each, model=method) for each in range(FORECASTS)]
                rows.append([method, length, training, memory.megabytes - idle, 1000 * statistics.median(times)])
    print_table(
        "Ten times the history (hourly, over HTTP)",
        ["Method", "Days", "Training s", "Peak MB above idle", "New forecast ms"],
        sorted(rows, key=lambda row: str(row[0])),
    )
