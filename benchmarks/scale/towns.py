"""Synthetic series, and how they get into the service."""

from dataclasses import asdict
from datetime import date, datetime, timedelta
from functools import cache

from benchmarks.server import Server
from forecasting import History, SeriesSettings
from forecasting.core.clock import Clock
from forecasting.evaluation.synthetic import synthetic_history

END = date(2025, 7, 1)
AS_OF = "2025-06-29T09:00:00-04:00"
"""Early enough for the next day to have its weather."""


def days_before_end(days: int) -> str:
    return (END - timedelta(days=days)).isoformat()


def town(days: int, resolution_minutes: int, seed: int = 0) -> History:
    settings = SeriesSettings("America/New_York", resolution_minutes, country="US")
    return synthetic_history(settings, days_before_end(days), END, seed)


def as_csv(history: History) -> bytes:
    stamps = _stamps(history.settings.clock, history.start, history.end)
    rows = map("{},{},{}\n".format, stamps, history.load.tolist(), history.weather["temperature"].tolist())
    return ("timestamp,load,temperature\n" + "".join(rows)).encode()


def create(server: Server, name: str, history: History) -> str:
    """Returns the series' path."""
    path = f"/v1/series/{name}"
    server.send("PUT", path, asdict(history.settings))
    server.send("POST", f"{path}/observations", as_csv(history))
    return path


def submit(server: Server, path: str, method: str, **body: str) -> str:
    """A training. Returns its job's id."""
    return str(server.call("POST", f"{path}/models", {"method": method, **body})["id"])


def forecast(server: Server, path: str, hours_earlier: float = 0, **query: str) -> None:
    """The next day, with quantiles."""
    as_of = datetime.fromisoformat(AS_OF) - timedelta(hours=hours_earlier)
    server.send("GET", f"{path}/forecasts/next-day", None, as_of=as_of.isoformat(), weather="observed", **query)


@cache
def _stamps(clock: Clock, start: int, end: int) -> list[str]:
    return [clock.text(time) for time in range(start, end, clock.step)]
