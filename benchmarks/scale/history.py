"""Ten times the history: a forecast should take no longer, and training should grow no worse than linearly."""

import statistics
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from benchmarks.measuring import PeakMemory, megabytes, seconds
from benchmarks.scale import towns
from benchmarks.server import serving
from benchmarks.tables import print_table

FORECASTS = 60


def run(scratch: Path, methods: Sequence[str], days: int) -> None:
    rows, servers = {}, {}
    with ExitStack() as stack:
        for length in (days, 10 * days):
            # A service of its own, since a process keeps the memory that an earlier training took.
            server = stack.enter_context(serving(scratch / f"history-{length}", env={"CLEARLOAD_WEB_WORKERS": "1"}))
            path, servers[length] = towns.create(server, "town", towns.town(length, 60)), server
            server.wait(towns.submit(server, path, "regression", start=towns.days_before_end(35)))
            idle = megabytes(server.process.pid)
            for method in methods:
                with PeakMemory(server.process.pid, 0.2) as memory:
                    training = seconds(server.wait, towns.submit(server, path, method))
                rows[method, length] = [method, length, training, memory.megabytes - idle]
        for method in methods:
            # In turns, so that both meet the same state of the machine.
            times = [
                [seconds(towns.forecast, server, path, 5 * each, model=method) for server in servers.values()]
                for each in range(FORECASTS)
            ]
            for length, own in zip(servers, zip(*times, strict=True), strict=True):
                rows[method, length].append(1000 * statistics.median(own))
    print_table(
        "Ten times the history (hourly, over HTTP)",
        ["Method", "Days", "Training s", "Peak MB above idle", "New forecast ms"],
        [rows[key] for key in sorted(rows)],
    )
