"""A network on PostgreSQL: an hour's readings for all, every next-day forecast, and single forecasts meanwhile."""

import argparse
import contextlib
import csv
import http.client
import io
import random
import statistics
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.measuring import PeakMemory, seconds
from benchmarks.scale import sizing
from benchmarks.scale.copies import copy_models
from benchmarks.scale.feeders import PER_SUBSTATION, SETTINGS, STATIONS, Feeders
from benchmarks.server import Failed, Server, serving
from benchmarks.tables import print_table
from forecasting.core.clock import DAY, HOUR
from tests.service.postgres import Postgres

WORKERS = 2
"""Of each kind: web workers, job workers, and the clients of the release."""
HOURS = 3
"""Uploaded one after another. The median counts."""
DAYS = 35
BORROWER_DAYS, LENDER_DAYS = 10, 180
_COLUMNS = 500
_PROBE_PAUSE = 0.5


@dataclass
class Figures:
    feeders: int
    totals: int = 0
    set_up: float = 0
    upload: float = 0
    issuing: float = 0
    below_system: float | None = None
    """The part of ``issuing`` until only the system total was left."""
    collecting: float | None = None
    megabytes: float = 0
    latencies: list[float] = field(default_factory=list)
    errors: int = 0


class Current:
    """Stations, substations and a system total, with one request for each step."""

    def __init__(self, server: Server, feeders: Feeders, method: str) -> None:
        self.server, self.feeders, self.method = server, feeders, method

    def set_up(self, first_hour: int) -> None:
        feeders, borrows = self.feeders, self.method == "like"
        lenders = [f"lender-{station * PER_SUBSTATION}" for station in range(STATIONS)] if borrows else []
        stations = [{"id": f"station-{number}", "timezone": SETTINGS["timezone"]} for number in range(STATIONS)]
        series = [{"id": name, "stations": [f"station-{feeders.station_of(name)}"]} for name in lenders]
        for name in feeders.names:
            number = feeders.station_of(name)
            series.append({"id": name, "stations": [f"station-{number}"], "like": lenders[number : number + 1]})
        totals = feeders.substations | {"system": list(feeders.substations)}
        series += [{"id": name, "members": members} for name, members in totals.items()]
        tagged = [SETTINGS | each | {"tags": [] if each["id"] in lenders else ["network"]} for each in series]
        self.server.send("POST", "/v1/series", {"series": tagged, "stations": stations})
        for number in range(STATIONS):
            _send_weather(
                self.server, f"/v1/stations/station-{number}", feeders, number, LENDER_DAYS if borrows else DAYS
            )
        if lenders:
            self.server.send(
                "POST", "/v1/observations", feeders.wide(lenders, first_hour - LENDER_DAYS * DAY, first_hour)
            )
            _train(self.server, lenders, "auto")
        start = first_hour - (BORROWER_DAYS if borrows else DAYS) * DAY
        parts = [feeders.names[first : first + _COLUMNS] for first in range(0, len(feeders.names), _COLUMNS)]
        _shared(lambda part: self.server.send("POST", "/v1/observations", feeders.wide(part, start, first_hour)), parts)

    def uploading(self, hour: int) -> Callable[[], object]:
        body = self.feeders.long(self.feeders.names, hour, hour + HOUR)
        return partial(self.server.send, "POST", "/v1/observations", body, series_column="feeder")

    def issue(self, figures: Figures) -> None:
        schedule = {"tag": "network", "action": "issue", "cron": "0 0 29 2 *"}
        path = f"/v1/schedules/{self.server.call('POST', '/v1/schedules', schedule)['id']}"
        began = time.perf_counter()
        state = self.server.call("POST", f"{path}/runs")
        while state["waiting"]:
            time.sleep(0.2 + figures.feeders / 10_000)
            state = self.server.call("GET", path)
            if state["waiting"] <= 1 and figures.below_system is None:
                figures.below_system = time.perf_counter() - began
        figures.issuing, figures.totals = time.perf_counter() - began, len(self.feeders.substations) + 1
        if state["last_runs"] != {"succeeded": figures.feeders + figures.totals}:
            raise Failed(f"Not all were issued: {self.server.call('GET', f'{path}/runs', status='failed', limit=1)}")

    def collect(self, figures: Figures) -> None:
        began = time.perf_counter()
        table = self.server.send("GET", "/v1/issued-forecasts/latest", tag="network", format="csv")
        figures.collecting = time.perf_counter() - began
        rows = csv.DictReader(line.decode() for line in io.BytesIO(table))
        if missed := set(self.feeders.names) - {row["series"] for row in rows if not row["fallback"]}:
            raise Failed(f"{len(missed):,} feeders, such as {min(missed)}, were not forecast by their own models.")


class Released:
    """The release has no stations, totals or tags. Each feeder has its own weather and its own requests."""

    def __init__(self, server: Server, feeders: Feeders, method: str) -> None:
        self.server, self.feeders, self.method = server, feeders, method

    def set_up(self, first_hour: int) -> None:
        def create(name: str) -> None:
            path = f"/v1/series/{name}"
            self.server.send("PUT", path, SETTINGS)
            self.server.send(
                "POST", f"{path}/observations", self.feeders.single(name, first_hour - DAYS * DAY, first_hour)
            )
            _send_weather(self.server, path, self.feeders, self.feeders.station_of(name), DAYS, runs=1)

        _shared(create, self.feeders.names)

    def uploading(self, hour: int) -> Callable[[], object]:
        bodies = [(name, self.feeders.single(name, hour, hour + HOUR)) for name in self.feeders.names]
        return partial(
            _shared, lambda each: self.server.send("POST", f"/v1/series/{each[0]}/observations", each[1]), bodies
        )

    def issue(self, figures: Figures) -> None:
        def issue(name: str) -> None:
            if self.server.call("POST", f"/v1/series/{name}/issued-forecasts", {"product": "next-day"})["fallback"]:
                raise Failed(f"{name} was not forecast by its own model.")

        figures.issuing = seconds(_shared, issue, self.feeders.names)

    def collect(self, figures: Figures) -> None:
        """It has no request for that."""


def measure(scratch: Path, database_url: str, count: int, method: str, released: Path | None = None) -> Figures:
    """``released`` is a checkout of the release, whose service is then the one that runs."""
    began, feeders, figures = time.perf_counter(), Feeders(count), Figures(count)
    folder, first_hour = scratch / ("released" if released else "network"), feeders.now - HOURS * HOUR
    env = {"CLEARLOAD_DATABASE_URL": database_url, "CLEARLOAD_ARTIFACTS_URL": str(folder / "share")}
    workers = f"--web-workers={WORKERS}", f"--job-workers={WORKERS}"
    with serving(folder, *workers, env=env, checkout=released) as server:
        network = (Released if released else Current)(server, feeders, method)
        network.set_up(first_hour)
        by_station = [[name for name in feeders.names if feeders.station_of(name) == each] for each in range(STATIONS)]
        takers = {names[0]: names[1:] for names in by_station if names}
        _train(server, list(takers), "auto" if method == "like" else method)
        copy_models(database_url, folder / "share", takers)
    figures.set_up = time.perf_counter() - began
    print(f"{count:,} feeders are set up after {figures.set_up:.0f} s.", file=sys.stderr)
    # A fresh start, so that the memory which the set-up took does not count.
    with (
        serving(folder, *workers, env=env, checkout=released) as network.server,
        PeakMemory(network.server.process.pid, 2) as memory,
    ):
        # A job shows that the job workers have started.
        _train(network.server, feeders.names[:1], "regression" if method != "like" else "auto", activate="never")
        with _probing(network.server, feeders.names, figures):
            hours = range(first_hour, feeders.now, HOUR)
            figures.upload = statistics.median(seconds(network.uploading(hour)) for hour in hours)
            network.issue(figures)
        network.collect(figures)
    figures.megabytes = memory.megabytes
    return figures


def report(method: str, current: Figures, released: Figures | None) -> None:
    rows: dict[str, Callable[[Figures], float | int | None]] = {
        "Feeders": lambda each: each.feeders,
        "Totals": lambda each: each.totals,
        "Seconds to set up": lambda each: each.set_up,
        "Seconds for an hour's readings": lambda each: each.upload,
        "Series fed a second": lambda each: each.feeders / each.upload,
        "Seconds to issue every next-day forecast": lambda each: each.issuing,
        "Of those, before only the system total was left": lambda each: each.below_system,
        "Forecasts issued a second": lambda each: (each.feeders + each.totals) / each.issuing,
        "Seconds to collect them as CSV": lambda each: each.collecting,
        "Peak MB of all the service's processes": lambda each: each.megabytes,
        "Single forecasts meanwhile": lambda each: len(each.latencies),
        "Their p50 in ms": lambda each: 1000 * float(np.quantile(each.latencies, 0.5)),
        "Their p99 in ms": lambda each: 1000 * float(np.quantile(each.latencies, 0.99)),
        "Their errors": lambda each: each.errors,
    }
    sides = {"This checkout": current, **({"The release": released} if released else {})}
    print_table(
        f"A synthetic network of 15-minute feeders with {method} models, on PostgreSQL with fsync on",
        ["Figure", *sides],
        ([name, *map(figure, sides.values())] for name, figure in rows.items()),
    )
    if released:
        fed, issued = (
            (rows[name](current) or 0) / (rows[name](released) or 1)
            for name in ("Series fed a second", "Forecasts issued a second")
        )
        print(f"\nIt feeds at {fed:.1f} times the release's rate, and issues at {issued:.1f} times.")


def _send_weather(
    server: Server, path: str, feeders: Feeders, station: int, days: int, runs: int | None = None
) -> None:
    server.send("POST", f"{path}/observations", feeders.weather(station, feeders.now - (days + 1) * DAY, feeders.now))
    for issued_at, run in list(feeders.weather_runs(station))[-(runs or 0) :]:
        server.send("POST", f"{path}/weather-forecasts", run, issued_at=issued_at)


def _train(server: Server, names: Sequence[str], method: str, **body: str) -> None:
    for job in [server.call("POST", f"/v1/series/{name}/models", {"method": method, **body}) for name in names]:
        server.wait(job["id"], 0.2)


def _shared(work: Callable[..., object], items: Sequence[object]) -> None:
    with ThreadPoolExecutor(WORKERS) as pool:
        list(pool.map(work, items))


@contextlib.contextmanager
def _probing(server: Server, names: Sequence[str], figures: Figures) -> Iterator[None]:
    """Asks for the next day of one feeder after another. A fallback counts as an error."""
    done, draw = threading.Event(), random.Random(0)

    def probe() -> None:
        while not done.is_set():
            began = time.perf_counter()
            try:
                forecast = server.call("GET", f"/v1/series/{draw.choice(names)}/forecasts/next-day")
                figures.errors += bool(forecast["fallback"])
            except (Failed, OSError, http.client.HTTPException):
                figures.errors += 1
            figures.latencies.append(time.perf_counter() - began)
            done.wait(_PROBE_PAUSE)

    with ThreadPoolExecutor(1) as pool:
        probing = pool.submit(probe)
        try:
            yield
        finally:
            done.set()
        probing.result()


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.scale.network", description=__doc__)
    parser.add_argument("--series", type=int, default=10_000, help="feeders (default: 10000)")
    parser.add_argument(
        "--method",
        default="regression",
        choices=("regression", "auto", "like"),
        help="like: short histories that borrow from auto models, beside the release's auto (default: regression)",
    )
    parser.add_argument("--released", type=Path, metavar="FOLDER", help="a checkout of the release, to run as well")
    parser.add_argument("--released-series", type=int, default=500, help="its feeders (default: 500)")
    options = parser.parse_args()
    if options.released and not (options.released / "service" / "cli.py").exists():
        parser.error(f"{options.released} is no checkout of Clearload.")
    with tempfile.TemporaryDirectory() as folder, Postgres("fsync=on", "shared_buffers=128MB") as cluster:
        run = partial(measure, Path(folder), method=options.method)
        released = options.released and run(cluster.new_database(), options.released_series, released=options.released)
        figures = run(database_url := cluster.new_database(), options.series)
        report(options.method, figures, released)
        readings, issued = (sizing.stored_bytes(database_url, name) for name in ("reading_blocks", "issued_forecasts"))
    days = BORROWER_DAYS if options.method == "like" else DAYS
    sizing.report(sizing.Costs(figures.feeders, figures.upload, figures.issuing, readings / days, issued))


if __name__ == "__main__":
    main()
