"""Real processes for the tests to kill, and ways to look at what is left."""

import contextlib
import http.client
import json
import subprocess
import sys
import uuid

import psutil

from tests.service.helpers import SETTINGS, town_csv
from tests.service.live import ROOT, environment, wait_for

SHORT_LEASE = {"CLEARLOAD_LEASE_SECONDS": "3"}


class Workers:
    """Workers whose trainings wait, half done, between ``hold`` and ``let_go``."""

    def __init__(self, folder, **variables):
        self._folder, self._hold = folder, folder / "hold"
        self._variables = environment(**variables, **SHORT_LEASE, HOLD=str(self._hold))
        self._started = []

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in self._started:
            process.kill()
            process.wait()

    def top_up(self, count):
        for _ in range(count - len(self.alive())):
            with (self._folder / "workers.log").open("a") as log:
                command = [sys.executable, "-m", "tests.service.processes.held_worker"]
                self._started.append(subprocess.Popen(command, cwd=ROOT, env=self._variables, stderr=log))

    def alive(self):
        return [process for process in self._started if process.poll() is None]

    def hold(self):
        self._hold.touch()

    def let_go(self):
        self._hold.unlink(missing_ok=True)

    def holder(self, job):
        """Waits for a live worker to have started the job."""

        def find():
            pids = {event["pid"] for event in self._events(job) if " starts" in event["message"]}
            return next((process for process in self.alive() if process.pid in pids), None)

        return wait_for(find)

    def has_dropped(self, job):
        return any(word in event["message"] for event in self._events(job) for word in ("cancelled", "ended"))

    def _events(self, job):
        lines = (self._folder / "workers.log").read_text().splitlines(keepends=True)
        return [json.loads(line) for line in lines if job["id"] in line and line.endswith("\n")]


def new_series(server, *, loaded=True):
    path = f"/v1/series/{uuid.uuid4().hex}"
    server.ok("PUT", path, SETTINGS)
    if loaded:
        server.ok("POST", f"{path}/observations", town_csv())
    return path


def train(server, series):
    return server.ok("POST", f"{series}/models", {"method": "regression"})


def job_now(server, job):
    return server.ok("GET", f"/v1/jobs/{job['id']}")


def model_ids(server, series):
    return [model["id"] for model in server.ok("GET", f"{series}/models")["models"]]


def observations(server, series):
    rows, path = [], f"{series}/observations"
    while path:
        page = server.ok("GET", path)
        rows, path = rows + page["observations"], page["next"] and page["next"].removeprefix(server.url)
    return rows


@contextlib.contextmanager
def half_an_upload(server, series):
    """Yields a function that sends the other half, and returns the status."""
    body = town_csv().encode()
    with contextlib.closing(http.client.HTTPConnection(server.url.removeprefix("http://"), timeout=120)) as link:
        # A first request makes sure that the connection has been accepted.
        link.request("GET", "/healthz")
        link.getresponse().read()
        link.request("POST", f"{series}/observations", body[: len(body) // 2], {"Content-Length": str(len(body))})

        def finish():
            link.send(body[len(body) // 2 :])
            return link.getresponse().status

        yield finish


def descendants(server):
    return psutil.Process(server.process.pid).children(recursive=True)


def child(server, command):
    """The supervisor's live child that runs this subcommand, or None."""
    for process in psutil.Process(server.process.pid).children():
        with contextlib.suppress(psutil.Error):
            if command in process.cmdline():
                return process
    return None


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
