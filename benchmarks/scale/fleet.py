"""A fleet of 15-minute series on PostgreSQL: ingest, storage, forecasting them all, and memory."""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass
from pathlib import Path

import psycopg

from benchmarks.measuring import PeakMemory, megabytes, seconds
from benchmarks.scale import towns
from benchmarks.server import Failed, Server, serving
from benchmarks.tables import print_table
from forecasting.core.clock import HOUR

DAYS = 35
CLIENTS = 2
_QUARTERS = 4


@dataclass(frozen=True)
class Costs:
    """For one series, on this whole machine."""

    upload_seconds: float
    """Of one more hour of load and temperature."""
    forecast_seconds: float
    bytes_per_reading: float


def run(scratch: Path, database_url: str, count: int) -> Costs:
    names = [f"feeder-{number}" for number in range(count)]
    env = {
        "CLEARLOAD_DATABASE_URL": database_url,
        "CLEARLOAD_JOB_WORKERS": "2",
        "CLEARLOAD_MAX_QUEUED_JOBS": str(count),
    }
    with serving(scratch / "fleet", env=env) as server, PeakMemory(server.process.pid, 2) as memory:
        ingest, readings, hourly = _ingest(server, names)
        size = _stored_bytes(database_url)
        training = seconds(_train, server, names)
        levels, forecasting = [megabytes(server.process.pid)], 0.0
        for quarter in range(_QUARTERS):
            forecasting += _in_parallel(lambda part: _forecast(server, part), names[quarter::_QUARTERS])
            levels.append(megabytes(server.process.pid))
    costs = Costs(hourly / count, forecasting / count, size / readings)
    print_table(
        f"{count:,} series of {DAYS} days at 15 minutes on PostgreSQL, {CLIENTS} clients",
        ["Figure", "Value"],
        [
            ["Readings stored (load and temperature count apart)", f"{readings:,}"],
            ["Readings a second, uploading history", readings / ingest],
            ["Uploads a second, of one more hour each", count / hourly],
            ["Bytes a reading, with indexes", costs.bytes_per_reading],
            ["Seconds to train regression for all, on 2 workers", training],
            ["Seconds to forecast the next day for all, loading each model", forecasting],
            ["Service MB before that, and after each quarter of it", ", ".join(f"{level:,.0f}" for level in levels)],
            ["Service MB at the peak of the whole run", max(memory.megabytes, *levels)],
        ],
    )
    return costs


def _ingest(server: Server, names: Sequence[str]) -> tuple[float, int, float]:
    """The seconds to upload all but the last hour, how many readings there are, and the seconds for that hour."""
    bodies, hours, readings = {}, {}, 0
    for seed, name in enumerate(names):
        town = towns.town(DAYS, 15, seed)
        server.send("PUT", f"/v1/series/{name}", asdict(town.settings))
        bodies[name], hours[name] = (
            towns.as_csv(town.cut(None, town.end - HOUR)),
            towns.as_csv(town.cut(town.end - HOUR, None)),
        )
        readings += 2 * len(town.load)

    def upload(part: Sequence[str], contents: dict[str, bytes]) -> None:
        for name in part:
            server.send("POST", f"/v1/series/{name}/observations", contents[name])

    history = _in_parallel(lambda part: upload(part, bodies), names)
    return history, readings, _in_parallel(lambda part: upload(part, hours), names)


def _stored_bytes(database_url: str) -> int:
    with psycopg.connect(database_url) as connection:
        return int(connection.execute("SELECT pg_total_relation_size('reading_blocks')").fetchall()[0][0])


def _train(server: Server, names: Sequence[str]) -> None:
    for job_id in [towns.submit(server, f"/v1/series/{name}", "regression") for name in names]:
        server.wait(job_id, 0.5)


def _forecast(server: Server, names: Sequence[str]) -> None:
    if not names:
        return
    body = {"series": names, "product": "next-day", "as_of": towns.AS_OF, "weather": "observed"}
    reply = server.call("POST", "/v1/forecasts", body)
    if reply["errors"] or any(forecast["fallback"] for forecast in reply["forecasts"]):
        raise Failed(f"Not every series was forecast by its own model: {reply['errors'][:1]}")


def _in_parallel(work: Callable[[Sequence[str]], None], names: Sequence[str]) -> float:
    """The seconds for the clients to share the names out."""
    began = time.perf_counter()
    with ThreadPoolExecutor(CLIENTS) as pool:
        list(pool.map(work, [names[client::CLIENTS] for client in range(CLIENTS)]))
    return time.perf_counter() - began
