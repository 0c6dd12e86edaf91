"""What larger fleets would need, worked out from the costs of one series. Nothing of that size was run."""

import os

from benchmarks.scale.fleet import Costs
from benchmarks.scale.jobs import Work
from benchmarks.tables import print_table
from forecasting.core.clock import HOUR

FLEETS = (10_000, 100_000)
_READINGS_A_YEAR = 2 * 96 * 365
_ISSUE_WINDOW = 15 * 60


def run(costs: Costs, work: Work) -> None:
    cores = os.cpu_count() or 1
    # The fleet's figure has the loading of each model in it, and the method's own its arithmetic.
    forecast = cores * costs.forecast_seconds + work.forecast_seconds
    needs = {
        "an upload every hour": cores * costs.upload_seconds / HOUR,
        "every next-day forecast within 15 minutes": forecast / _ISSUE_WINDOW,
        f"training {work.method} weekly on {work.days:,} days": cores / (work.jobs_an_hour * 24 * 7),
    }
    gigabytes = costs.bytes_per_reading * _READINGS_A_YEAR / 1e9
    print_table(
        "Sizing for 15-minute series: an extrapolation, not a measurement",
        ["Need", *(f"{size:,} series" for size in FLEETS)],
        [
            *([f"Busy cores for {task}", *(size * each for size in FLEETS)] for task, each in needs.items()),
            ["GB of readings a year", *(size * gigabytes for size in FLEETS)],
        ],
    )
    first = max(needs, key=needs.__getitem__)
    print(f"\nThe first bottleneck is {first}: it fills these {cores} cores at {cores / needs[first]:,.0f} series.")
