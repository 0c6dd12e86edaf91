"""Times forecasts as a control room asks for them: each hour a reading, then tomorrow's curve and its peak."""

import io
from collections.abc import Callable

import numpy as np
import pandas as pd

from benchmarks.measuring import seconds
from benchmarks.server import Server

FIRST_READING = "1990-06-12T00:00:00-08:00"
"""Long enough after training for the online update to have all of its days to replay."""
HOURS = 36
RUNS, RUN_HOURS, RUN_ISSUE_HOUR = 80, 96, 6


def hour_by_hour(server: Server, series: str, content: bytes, peer: Callable[[], object]) -> list[float]:
    """The median seconds of next-day, of peak and of the peer. ``series`` holds the CSV ``content``, and a model."""
    table = pd.read_csv(io.BytesIO(content))
    first = int(np.argmax(table["timestamp"] == FIRST_READING))
    server.send("DELETE", f"{series}/observations", start=FIRST_READING, end="1991-01-02")
    server.send("POST", f"{series}/weather-forecasts", _synthetic_runs(table, first).to_csv(index=False).encode())
    timed = []
    for row in range(first, first + HOURS):
        server.send("POST", f"{series}/observations", table[row : row + 1].to_csv(index=False).encode())
        as_of = table["timestamp"][row + 1]
        ours = [seconds(_forecast, server, f"{series}/forecasts/{product}", as_of) for product in ("next-day", "peak")]
        timed.append([*ours, seconds(peer)])
    return np.median(timed, axis=0).tolist()


def _forecast(server: Server, path: str, as_of: str) -> None:
    reply = server.send("GET", path, as_of=as_of)
    if b'"fallback":null,"weather_source":"forecast"' not in reply.replace(b" ", b""):
        raise RuntimeError(f"This is not the model on a weather forecast: {reply[:400]!r}")


def _synthetic_runs(table: pd.DataFrame, first: int) -> pd.DataFrame:
    """A run each day, up to the last reading. Each is the measured temperature with an error of about 2 °F."""
    random, runs = np.random.default_rng(0), []
    for day in range(2 - RUNS, 2):
        row = first + 24 * day + RUN_ISSUE_HOUR
        run = table.loc[row : row + RUN_HOURS - 1, ["timestamp", "temperature"]]
        errors = random.normal(0, 2) + random.normal(0, 0.7, RUN_HOURS)
        runs.append(run.assign(temperature=run["temperature"] + errors, issued_at=table["timestamp"][row]))
    return pd.concat(runs)
