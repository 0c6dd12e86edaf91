"""A real ``clearload serve`` on loopback."""

import contextlib
import http.client
import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]
CLEARLOAD = (sys.executable, "-m", "service")


def environment(**variables):
    """This process's, without the settings of whoever runs the tests."""
    if variables.get("CLEARLOAD_WEATHER_PROVIDERS"):
        urls = [variables.get(f"CLEARLOAD_{name}_URL", "") for name in ("OPEN_METEO", "MET_NORWAY")]
        assert all(url.startswith("http://127.0.0.1:") for url in urls), "A test may fetch weather only from its mock."
    kept = {name: value for name, value in os.environ.items() if not name.startswith("CLEARLOAD_")}
    return {**kept, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", **variables}


def wait_for(condition, seconds=120):
    """Returns the first true answer."""
    deadline = time.monotonic() + seconds
    while not (answer := condition()):
        assert time.monotonic() < deadline, f"Nothing came of {condition} in {seconds} s"
        time.sleep(0.05)
    return answer


@dataclass
class Server:
    process: subprocess.Popen
    data_dir: Path
    log_path: Path
    url: str = ""
    key: str | None = None

    @property
    def log(self):
        return self.log_path.read_text()

    def call(self, method, path, body=None, headers=None):
        """Returns the status, and the JSON or else the text. A dict is sent as JSON."""
        sent = {"Authorization": f"Bearer {self.key}"} if self.key else {}
        with contextlib.closing(http.client.HTTPConnection(self.url.removeprefix("http://"), timeout=120)) as link:
            link.request(method, path, json.dumps(body) if isinstance(body, dict) else body, sent | (headers or {}))
            reply = link.getresponse()
            text = reply.read().decode()
        return reply.status, json.loads(text) if text and "json" in reply.getheader("Content-Type", "") else text

    def ok(self, method, path, body=None):
        status, reply = self.call(method, path, body)
        assert status < 300, (status, reply)
        return reply

    def finish(self, job):
        """Waits for a job to succeed, and returns its result."""
        wait_for(lambda: self.ok("GET", f"/v1/jobs/{job['id']}")["finished_at"])
        job = self.ok("GET", f"/v1/jobs/{job['id']}")
        assert job["status"] == "succeeded", job
        return job["result"]


@contextlib.contextmanager
def serving(data_dir, *arguments, command=CLEARLOAD, cwd=ROOT, **variables):
    """Ready on entry, and killed with its whole process group on exit. Keywords are environment variables."""
    with tempfile.NamedTemporaryFile(suffix=".log") as log:
        process = subprocess.Popen(
            [*command, "serve", "--port", "0", "--data-dir", str(data_dir), *arguments],
            cwd=cwd,
            env=environment(**{"CLEARLOAD_WEB_WORKERS": "1", **variables}),
            stdout=log,
            stderr=log,
            start_new_session=True,
        )
        server = Server(process, Path(data_dir), Path(log.name), key=variables.get("CLEARLOAD_ADMIN_KEY"))

        def announced():
            assert process.poll() is None, server.log
            return re.search(r"serving at (http://[^\s,]+),", server.log)

        try:
            server.url = wait_for(announced)[1]
            yield server
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()
