"""The service over HTTP beside mlforecast in its own process, on five years of hourly load."""

import gzip
import io
import sqlite3
import statistics
import sys
import tempfile
from contextlib import closing
from dataclasses import asdict
from datetime import date, timedelta
from pathlib import Path

import pandas as pd
from threadpoolctl import threadpool_limits

from benchmarks import peer
from benchmarks.cases import CASES, data_parser
from benchmarks.measuring import median_seconds, seconds
from benchmarks.server import Server, serving
from benchmarks.tables import print_table

CASE = CASES["puget-1990"]
SERIES = "/v1/series/puget-0"


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("--repeats", type=int, default=3, help="of the slow steps; each figure is a median")
    parser.add_argument("--start", default=CASE.start, help="of the training span")
    options = parser.parse_args()
    if not peer.installed():
        sys.exit(peer.MISSING)
    content, repeats = gzip.decompress((options.data / CASE.file).read_bytes()), range(options.repeats)
    fit, predict = _peer(options.data, options.start, repeats)
    with tempfile.TemporaryDirectory() as scratch, serving(Path(scratch, "data")) as server:
        to_sql = median_seconds(lambda run: _to_sql(content, Path(scratch, f"{run}.db")), range(options.repeats + 2))
        upload = _upload(server, content, range(options.repeats + 2))
        training = {
            method: statistics.median(seconds(_train, server, method, options.start) for _ in runs)
            for method, runs in (("regression", repeats), ("gmdh", [0]), ("tree", [0]), ("auto", repeats))
        }
        new, again, health = _forecasts(server, 20 * options.repeats)
    rows = (
        ("Upload of the whole file", upload, "pandas into SQLite", to_sql, 4),
        ("Training regression", training["regression"], "mlforecast's fit", fit, 0.6),
        ("Training auto", training["auto"], "mlforecast's fit", fit, 5),
        ("A new next-day forecast by auto", new, "mlforecast's prediction", predict, 1 / 8),
        ("The same forecast again", again, "/healthz", health, 2),
    )
    print_table(
        "Speed over HTTP",
        ["Step", "ms", "Beside", "Its ms", "Ratio", "Aim", "Met"],
        (
            [
                step,
                1000 * ours,
                beside,
                1000 * theirs,
                ours / theirs,
                f"{aim:g}",
                "yes" if ours <= aim * theirs else "no",
            ]
            for step, ours, beside, theirs, aim in rows
        ),
    )
    print_table("Training, from request to finished job", ["Method", "Seconds"], training.items())


def _peer(data: Path, start: str, repeats: range) -> tuple[float, float]:
    """The seconds to fit, and to predict a day. Building its table is not counted against it."""
    history, slots = CASE.history(data).between(start), CASE.settings.clock.slots
    rows, known = peer.table(history), len(history.between(None, CASE.test_start).load)
    with threadpool_limits(1):
        fitted = peer.Peer.fit(rows[:known], slots)
        fit = median_seconds(lambda _: peer.Peer.fit(rows[:known], slots), repeats)
        return fit, median_seconds(fitted.next_day, [rows[known : known + slots]] * 5 * len(repeats))


def _to_sql(content: bytes, path: Path) -> None:
    frame = pd.read_csv(io.BytesIO(content))
    frame["timestamp"] = pd.to_datetime(frame["timestamp"], utc=True)
    with closing(sqlite3.connect(path)) as connection:
        frame.to_sql("observations", connection, index=False)


def _upload(server: Server, content: bytes, runs: range) -> float:
    """Each time into an empty series."""
    for run in runs:
        server.call("PUT", f"/v1/series/puget-{run}", asdict(CASE.settings))
    return median_seconds(lambda run: server.send("POST", f"/v1/series/puget-{run}/observations", content), runs)


def _train(server: Server, method: str, start: str) -> None:
    server.wait(
        server.call("POST", f"{SERIES}/models", {"method": method, "start": start, "end": CASE.test_start})["id"]
    )


def _forecasts(server: Server, count: int) -> tuple[float, float, float]:
    """The seconds for a forecast not asked for before, for one that was, and for /healthz."""

    def forecast(day: date) -> None:
        server.send("GET", f"{SERIES}/forecasts/next-day", as_of=day, weather="observed")

    days = [date.fromisoformat(CASE.test_start) + timedelta(days=day) for day in range(min(count, 365))]
    new = median_seconds(forecast, days)
    # In turns, so that both meet the same state of the machine.
    pairs = [(seconds(forecast, days[-1]), seconds(server.send, "GET", "/healthz")) for _ in range(5 * count)]
    again, health = map(statistics.median, zip(*pairs, strict=True))
    return new, again, health


if __name__ == "__main__":
    main()
