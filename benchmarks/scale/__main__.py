import argparse
import tempfile
from pathlib import Path

from benchmarks import scale
from benchmarks.scale import fleet, history, jobs, latency, sizing
from tests.service.postgres import Postgres

PARTS = ("history", "fleet", "latency", "jobs")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.scale", description=scale.__doc__)
    parser.add_argument("--part", action="append", choices=PARTS, help="default: all; fleet with jobs adds the sizing")
    parser.add_argument("--method", default="auto", help="the method to measure beside regression (default: auto)")
    parser.add_argument("--days", type=int, default=420, help="of history, in every part but fleet (default: 420)")
    parser.add_argument("--series", type=int, default=1000, help="in the fleet (default: 1000)")
    parser.add_argument("--seconds", type=float, default=8, help="of each latency run (default: 8)")
    options = parser.parse_args()
    parts, methods = options.part or PARTS, list(dict.fromkeys(["regression", options.method]))
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        if "history" in parts:
            history.run(scratch, methods, options.days)
        if set(parts) == {"history"}:
            return
        with Postgres() as cluster:
            print("\nPostgreSQL runs on this machine too, with fsync off.")
            costs = fleet.run(scratch, cluster.new_database(), options.series) if "fleet" in parts else None
            if "latency" in parts:
                latency.run(scratch, cluster.new_database(), options.method, options.days, options.seconds)
            work = jobs.run(scratch, cluster.new_database(), methods, options.days) if "jobs" in parts else None
    if costs and work:
        sizing.run(costs, work[options.method])


if __name__ == "__main__":
    main()
