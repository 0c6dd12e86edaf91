"""Kills the service's processes at random while it is under load, and counts what was lost.

    python -m benchmarks.kills [--kills N] [--seed N]

Half of the kills hit one service on SQLite, and half two replicas, each with a worker, on PostgreSQL. Meanwhile clients
upload synthetic load, singly and in bulk, train, and issue and ask for forecasts, while webhooks go to a receiver on
loopback and issued forecasts to a folder. It exits with 1 if anything was lost.
"""

import argparse
import contextlib
import http.client
import itertools
import random
import sys
import tempfile
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, urlsplit

import psutil

from benchmarks import kill_deliveries
from benchmarks.kill_deliveries import Deliveries
from benchmarks.server import Failed, Server, serving
from benchmarks.tables import print_table
from forecasting.evaluation.synthetic import synthetic_history
from forecasting.series import SeriesSettings
from tests.service.delivery.receiver import receiving
from tests.service.postgres import Postgres

UPLOADED, TRAINED = "/v1/series/uploaded", "/v1/series/trained"
FEEDERS = [f"feeder-{number}" for number in range(20)]
"""Each bulk upload has readings for all of them."""
FIRST_DAY = datetime(1980, 1, 1, tzinfo=UTC)
FIRST_ISSUE = datetime(2024, 1, 1, tzinfo=UTC)
BLOCK_DAYS = 28
VICTIMS = {"web worker": 8, "job worker": 6, "gunicorn's arbiter": 2, "supervisor": 1, "whole service": 3}
"""With the weight of each in the draw."""
DATABASE = {"PostgreSQL": 3}
LOSSES = (
    "Acknowledged uploads lost or altered",
    "Uploads stored in part",
    "Acknowledged bulk uploads lost or altered",
    "Bulk uploads stored in part",
    "Acknowledged jobs lost or unfinished",
    "Jobs failed for any other reason",
    "Jobs with a wrong number of models",
    "Models that give no forecast",
    *kill_deliveries.LOSSES,
    "Replies of 500",
)
NO_REPLY = (OSError, http.client.HTTPException)
PATIENCE_SECONDS = 180


class Site:
    """The replicas, which something like systemd starts again when a whole one is gone."""

    def __init__(self, folder: Path, cluster: Postgres | None, cleanup: contextlib.ExitStack) -> None:
        self._folder, self._cluster, self._cleanup = folder, cluster, cleanup
        self._variables = {"CLEARLOAD_LEASE_SECONDS": "3", "CLEARLOAD_LOG_LEVEL": "warning", "TMPDIR": str(folder)}
        self._variables |= {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
        self.deliveries = Deliveries(cleanup.enter_context(receiving()), folder / "exports")
        self._variables |= self.deliveries.variables
        if cluster:
            self._variables["CLEARLOAD_DATABASE_URL"] = cluster.new_database()
            self._variables["CLEARLOAD_ARTIFACTS_URL"] = str(folder / "share")
        self.replicas = [self._start(number) for number in range(2 if cluster else 1)]

    def kill(self, victim: str, draw: random.Random) -> None:
        number = draw.randrange(len(self.replicas))
        replica = self.replicas[number]
        if self._cluster and victim in DATABASE:
            self._cluster.restart("immediate")
        elif victim in ("supervisor", "whole service"):
            replica.process.kill() if victim == "supervisor" else replica.kill()
            self.replicas[number] = self._start(number)
        else:
            wait_until(lambda: _kill_one(replica, victim, draw))

    def _start(self, number: int) -> Server:
        return self._cleanup.enter_context(serving(self._folder / f"replica-{number}", env=self._variables))


def _kill_one(replica: Server, victim: str, draw: random.Random) -> bool:
    """False if there is none just now, since the last one has yet to be replaced."""
    command = "worker" if victim == "job worker" else "web"
    with contextlib.suppress(psutil.Error):
        found = [each for each in psutil.Process(replica.process.pid).children() if command in each.cmdline()]
        if victim == "web worker":
            found = [each for arbiter in found for each in arbiter.children() if each.status() != psutil.STATUS_ZOMBIE]
        # A worker that is still importing has nothing to lose. Its threads show that it is at work.
        found = [each for each in found if victim != "job worker" or each.num_threads() > 4]
        if found:
            draw.choice(found).kill()
            return True
    return False


class Load:
    """The clients, and their record of what the service acknowledged."""

    def __init__(self, site: Site) -> None:
        self._site, self._numbers, self._lock = site, itertools.count(), threading.Lock()
        self._minutes = itertools.count()
        self.sent: dict[int, bool] = {}
        self._bulk_numbers = itertools.count()
        self.sent_in_bulk: dict[int, bool] = {}
        self.jobs: list[str] = []
        self.issued: list[str] = []
        self.counts: Counter[str] = Counter()

    def upload(self) -> None:
        number = next(self._numbers)
        self.sent[number] = False
        self.sent[number] = self._try("POST", f"{UPLOADED}/observations", as_csv(readings_of(number))) is not None

    def upload_many(self) -> None:
        number = next(self._bulk_numbers)
        self.sent_in_bulk[number] = False
        rows = (f"{start.isoformat()},{name},{load}" for name in FEEDERS for start, load in readings_of(number).items())
        body = "\n".join(["timestamp,feeder,load", *rows]).encode()
        self.sent_in_bulk[number] = self._try("POST", "/v1/observations", body, series_column="feeder") is not None

    def train(self) -> None:
        waiting = self._try("GET", "/v1/jobs", status="queued")
        if (
            waiting
            and not waiting["jobs"]
            and (job := self._try("POST", f"{TRAINED}/models", {"method": "regression"}))
        ):
            self.jobs.append(job["id"])

    def issue(self) -> None:
        as_of = (FIRST_ISSUE + timedelta(minutes=next(self._minutes))).isoformat()
        if issued := self._try("POST", f"{TRAINED}/issued-forecasts", {"product": "next-day", "as_of": as_of}):
            self.issued.append(issued["id"])

    def forecast(self) -> None:
        if self._try("GET", f"{TRAINED}/forecasts/next-day", as_of="latest"):
            self._count("Forecasts served")

    def _try(self, method: str, path: str, body: Any = None, **query: str) -> Any:
        try:
            return random.choice(self._site.replicas).call(method, path, body, **query)
        except NO_REPLY:
            self._count("Requests with no reply")
        except Failed as refusal:
            if " answered 503: " not in str(refusal) and " answered 500: " not in str(refusal):
                raise
            self._count("Replies of 503" if " answered 503: " in str(refusal) else "Replies of 500")
        time.sleep(0.2)
        return None

    def _count(self, what: str) -> None:
        with self._lock:
            self.counts[what] += 1


def readings_of(upload: int) -> dict[datetime, float]:
    """Hours of its own, in two stored blocks that it shares with other uploads, so that half of it would show."""
    pair, place = divmod(upload, BLOCK_DAYS * 12)
    start = FIRST_DAY + timedelta(days=2 * BLOCK_DAYS * pair, hours=2 * place)
    hours = 0, 1, BLOCK_DAYS * 24, BLOCK_DAYS * 24 + 1
    return {start + timedelta(hours=hour): 1000 + upload % 997 + hour / 1024 for hour in hours}


def as_csv(readings: dict[datetime, float]) -> bytes:
    return "\n".join(["timestamp,load", *(f"{start.isoformat()},{load}" for start, load in readings.items())]).encode()


def wait_until(condition: Callable[[], object]) -> bool:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while time.monotonic() < deadline:
        with contextlib.suppress(*NO_REPLY, Failed):
            if condition():
                return True
        time.sleep(0.05)
    return False


def every(server: Server, path: str, name: str) -> Iterator[Any]:
    while path:
        address = urlsplit(path)
        page = server.call("GET", address.path, None, **dict(parse_qsl(address.query)))
        yield from page[name]
        path = page["next"]


def prepare(server: Server) -> None:
    town = synthetic_history(SeriesSettings("UTC"), "2022-01-01", "2025-01-01")
    starts = (datetime.fromtimestamp(each, UTC) for each in town.times.tolist())
    for series in (UPLOADED, TRAINED):
        server.call("PUT", series, {"timezone": "UTC"})
    server.call("POST", "/v1/series", {"series": [{"id": name, "timezone": "UTC"} for name in FEEDERS]})
    server.call("POST", f"{TRAINED}/observations", as_csv(dict(zip(starts, town.load.tolist(), strict=True))))
    server.wait(server.call("POST", f"{TRAINED}/models", {"method": "regression"})["id"])


def torment(site: Site, load: Load, victims: list[str], draw: random.Random) -> None:
    done = threading.Event()

    def repeat(step: Callable[[], None], pause: float) -> None:
        while not done.wait(pause):
            step()

    steps = (
        (load.upload, 0.02),
        (load.upload, 0.02),
        (load.upload_many, 0.1),
        (load.train, 0.1),
        (load.issue, 0.3),
        (load.forecast, 0.05),
    )
    with ThreadPoolExecutor(len(steps)) as pool:
        clients = [pool.submit(repeat, *step) for step in steps]
        try:
            for victim in victims:
                time.sleep(draw.uniform(0.1, 1))
                site.kill(victim, draw)
                load.counts[f"Kills: {victim}"] += 1
                for replica in site.replicas:
                    if not wait_until(partial(replica.call, "GET", "/readyz")):
                        raise Failed(f"The service did not recover from the death of its {victim}.")
        finally:
            done.set()
        for client in clients:
            client.result()


def audit_uploads(server: Server, paths: list[str], sent: dict[int, bool], noun: str) -> Counter[str]:
    """Each upload had the same readings for all of these series."""
    stored = [
        {
            datetime.fromisoformat(row["timestamp"]): row["load"]
            for row in every(server, f"{path}/observations", "observations")
        }
        for path in paths
    ]
    counts: Counter[str] = Counter()
    for number, acknowledged in sent.items():
        found = [each.get(start) == value for each in stored for start, value in readings_of(number).items()]
        counts[f"{noun.capitalize()} acknowledged"] += acknowledged
        counts[f"Acknowledged {noun} lost or altered"] += acknowledged and not all(found)
        counts[f"{noun.capitalize()} stored in part"] += any(found) and not all(found)
    return counts


def audit(server: Server, load: Load) -> Counter[str]:
    counts = load.counts + audit_uploads(server, [UPLOADED], load.sent, "uploads")
    counts += audit_uploads(server, [f"/v1/series/{name}" for name in FEEDERS], load.sent_in_bulk, "bulk uploads")
    wait_until(lambda: all(job["finished_at"] for job in every(server, "/v1/jobs", "jobs")))
    jobs = {job["id"]: job for job in every(server, "/v1/jobs", "jobs")}
    models = list(every(server, f"{TRAINED}/models", "models"))
    made = Counter(model["job_id"] for model in models)
    counts["Jobs acknowledged"] = len(load.jobs)
    counts["Acknowledged jobs lost or unfinished"] = sum(
        not jobs.get(each, {}).get("finished_at") for each in load.jobs
    )
    for job in jobs.values():
        reason = job["error"] and job["error"]["code"]
        counts["Jobs interrupted and run again"] += job["attempts"] > 1
        counts["Jobs failed after three kills"] += reason == "worker_lost"
        counts["Jobs failed for any other reason"] += reason not in (None, "worker_lost")
        counts["Jobs with a wrong number of models"] += made[job["id"]] != (job["status"] == "succeeded")
    for model in models:
        try:
            server.call("GET", f"{TRAINED}/forecasts/next-hour", as_of="latest", model=model["id"])
        except Failed:
            counts["Models that give no forecast"] += 1
    return counts


def audit_deliveries(site: Site, load: Load) -> Counter[str]:
    server = site.replicas[0]
    issued = {each["id"]: each for each in every(server, f"{TRAINED}/issued-forecasts", "issued_forecasts")}
    jobs = [job["id"] for job in every(server, "/v1/jobs", "jobs") if job["finished_at"]]
    return site.deliveries.audit(server, issued, load.issued, jobs, wait_until)


def trial(kills: int, draw: random.Random, *, on_postgres: bool) -> Counter[str]:
    weights = VICTIMS | DATABASE if on_postgres else VICTIMS
    with contextlib.ExitStack() as cleanup:
        folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory()))
        site = Site(folder, cleanup.enter_context(Postgres()) if on_postgres else None, cleanup)
        site.deliveries.subscribe(site.replicas[0])
        prepare(site.replicas[0])
        load = Load(site)
        # Every kind comes up, even in a short run.
        victims = [*weights, *draw.choices(list(weights), list(weights.values()), k=kills)][:kills]
        torment(site, load, draw.sample(victims, kills), draw)
        return audit(site.replicas[0], load) + audit_deliveries(site, load)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data_folder", nargs="?", help="not used: the load is synthetic")
    parser.add_argument("--kills", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    draw, half = random.Random(options.seed), options.kills // 2
    results = trial(half, draw, on_postgres=False), trial(options.kills - half, draw, on_postgres=True)
    names = [f"Kills: {victim}" for victim in VICTIMS | DATABASE]
    names += [
        "Uploads acknowledged",
        "Bulk uploads acknowledged",
        "Forecasts served",
        "Requests with no reply",
        "Replies of 503",
    ]
    names += kill_deliveries.COUNTS
    names += ["Jobs acknowledged", "Jobs interrupted and run again", "Jobs failed after three kills", *LOSSES]
    rows = [[name, *(counts[name] for counts in results)] for name in names]
    print_table(f"{options.kills} random kills under load", ["", "SQLite", "PostgreSQL, two replicas"], rows)
    sys.exit(any(counts[name] for counts in results for name in LOSSES))


if __name__ == "__main__":
    main()
