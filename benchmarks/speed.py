"""The service over HTTP beside mlforecast in its own process, on five years of hourly load."""

import gzip
import io
import sqlite3
import sys
import tempfile
import time
from contextlib import closing
from dataclasses import asdict
from datetime import date, timedelta
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from benchmarks import peer
from benchmarks.cases import CASES, data_parser
from benchmarks.control_room import hour_by_hour
from benchmarks.measuring import median_seconds, seconds
from benchmarks.server import Server, serving
from benchmarks.tables import print_table

CASE = CASES["puget-1990"]
STEPS = (
    ("Upload of the whole file", "pandas into SQLite"),
    ("Training regression", "mlforecast's fit"),
    ("Training auto", "mlforecast's fit"),
    ("next-day after a new reading, on a weather forecast", "mlforecast's prediction"),
    ("peak just after that", "mlforecast's prediction"),
    ("next-day for a day not asked before, on measured weather", "mlforecast's prediction"),
    ("The same forecast again", "/healthz"),
)
"""Each with what it is timed beside."""
_FORECASTS = 20


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("--rounds", type=int, default=5, help="each figure is the median of these")
    parser.add_argument("--start", default=CASE.start, help="of the training span")
    options = parser.parse_args()
    if not peer.installed():
        sys.exit(peer.MISSING)
    content = gzip.decompress((options.data / CASE.file).read_bytes())
    history = CASE.history(options.data).between(options.start)
    rows, known = peer.table(history), len(history.between(None, CASE.test_start).load)
    with tempfile.TemporaryDirectory() as scratch, serving(Path(scratch, "data")) as server, threadpool_limits(1):
        # Both sides are timed in every round, so that both meet the same state of the machine. The first warms up.
        rounds = [
            _round(
                server, f"/v1/series/puget-{number}", content, rows, known, Path(scratch, f"{number}.db"), options.start
            )
            for number in range(options.rounds + 1)
        ]
    table = []
    for (step, beside), (ours, theirs) in zip(STEPS, np.array(rounds[1:]).transpose(1, 2, 0), strict=True):
        ratios = ours / theirs
        ratio, span = np.median(ratios), f"{ratios.min():.2f} to {ratios.max():.2f}"
        times = 1000 * np.median(ours), beside, 1000 * np.median(theirs)
        table.append([step, *times, ratio, span])
    print_table("Speed over HTTP", ["Step", "ms", "Beside", "Its ms", "Ratio", "Range"], table)


def _round(
    server: Server, series: str, content: bytes, rows: pd.DataFrame, known: int, database: Path, start: str
) -> list[tuple[float, float]]:
    """For each step, the service's seconds and the other's. Building the peer's table is not counted against it."""
    slots = CASE.settings.clock.slots
    server.call("PUT", series, asdict(CASE.settings))
    upload = seconds(server.send, "POST", f"{series}/observations", content), seconds(_to_sql, content, database)
    regression, began = seconds(_train, server, series, "regression", start), time.perf_counter()
    fitted = peer.Peer.fit(rows[:known], slots)
    fit, auto = time.perf_counter() - began, seconds(_train, server, series, "auto", start)

    def forecast(day: date) -> None:
        server.send("GET", f"{series}/forecasts/next-day", as_of=day, weather="observed")

    # From all over the test year, since a model that has weeks to catch up on takes longer than a fresh one.
    days = [date.fromisoformat(CASE.test_start) + timedelta(365 * each // _FORECASTS) for each in range(_FORECASTS)]
    new = median_seconds(forecast, days), median_seconds(fitted.next_day, [rows[known : known + slots]] * 5)
    pairs = [(seconds(forecast, days[-1]), seconds(server.send, "GET", "/healthz")) for _ in range(5 * _FORECASTS)]
    again, health = np.median(pairs, axis=0)
    peer_day = partial(fitted.next_day, rows[known : known + slots])
    next_day, peak, theirs = hour_by_hour(server, series, content, peer_day)
    return [upload, (regression, fit), (auto, fit), (next_day, theirs), (peak, theirs), new, (again, health)]


def _to_sql(content: bytes, path: Path) -> None:
    frame = pd.read_csv(io.BytesIO(content))
    frame["timestamp"] = pd.to_datetime(frame["timestamp"], utc=True)
    with closing(sqlite3.connect(path)) as connection:
        frame.to_sql("observations", connection, index=False)


def _train(server: Server, series: str, method: str, start: str) -> None:
    server.wait(
        server.call("POST", f"{series}/models", {"method": method, "start": start, "end": CASE.test_start})["id"]
    )


if __name__ == "__main__":
    main()
