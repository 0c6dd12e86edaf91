import argparse
import tempfile
from pathlib import Path

from benchmarks import scale
from benchmarks.scale import history, jobs, latency
from tests.service.postgres import Postgres

PARTS = ("history", "latency", "jobs")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.scale", description=scale.__doc__)
    parser.add_argument("--part", action="append", choices=PARTS, help="default: all")
    parser.add_argument("--method", default="auto", help="the method to measure beside regression (default: auto)")
    parser.add_argument("--days", type=int, default=420, help="of history (default: 420)")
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
            if "latency" in parts:
                latency.run(scratch, cluster.new_database(), options.method, options.days, options.seconds)
            if "jobs" in parts:
                jobs.run(scratch, cluster.new_database(), methods, options.days)


if __name__ == "__main__":
    main()
