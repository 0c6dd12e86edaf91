"""What a network needs, in proportion to one that was measured."""

import os
from dataclasses import dataclass

import psycopg

from benchmarks.tables import print_table

LARGER = 100_000
_ISSUE_WINDOW_SECONDS = 15 * 60
_DAYS_A_YEAR = 365


@dataclass(frozen=True)
class Costs:
    """Of a whole network, on this whole machine."""

    feeders: int
    upload_seconds: float
    issuing_seconds: float
    reading_bytes_a_day: float
    issued_bytes_a_day: float


def stored_bytes(database_url: str, table: str) -> int:
    """With its indexes."""
    with psycopg.connect(database_url) as connection:
        return int(connection.execute("SELECT pg_total_relation_size(%s)", [table]).fetchall()[0][0])


def report(costs: Costs) -> None:
    cores = os.cpu_count() or 1
    needs = {
        f"Seconds for an hour's readings, on {cores} cores": costs.upload_seconds,
        f"Minutes to issue every next-day forecast, on {cores} cores": costs.issuing_seconds / 60,
        "Cores to issue them within 15 minutes": cores * costs.issuing_seconds / _ISSUE_WINDOW_SECONDS,
        "GB of load readings a year": costs.reading_bytes_a_day * _DAYS_A_YEAR / 1e9,
        "GB of issued forecasts a year, at one a day": costs.issued_bytes_a_day * _DAYS_A_YEAR / 1e9,
    }
    print_table(
        "Sizing",
        ["Need", f"{costs.feeders:,} feeders", f"{LARGER:,} feeders (extrapolated)"],
        ([need, amount, amount * LARGER / costs.feeders] for need, amount in needs.items()),
    )
