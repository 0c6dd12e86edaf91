"""Runs the service on loopback, and talks to it as an integration would."""

import contextlib
import http.client
import json
import os
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

START_SECONDS = 120


class Failed(Exception):
    """The service did not start, refused a request or failed a job."""


class Server:
    """One ``clearload serve``. Each request opens its own connection, so threads can share it."""

    def __init__(self, process: subprocess.Popen[bytes], port: int) -> None:
        self.process, self.port = process, port

    def send(self, method: str, path: str, body: bytes | Mapping[str, Any] | None = None, **query: Any) -> bytes:
        """Bytes go as CSV and a mapping as JSON. Raises Failed on any status but success."""
        kind = "application/json" if isinstance(body, Mapping) else "text/csv"
        content = json.dumps(body).encode() if isinstance(body, Mapping) else body
        target = f"{path}?{urlencode(query)}" if query else path
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=300)) as link:
            link.request(method, target, content, {} if body is None else {"Content-Type": kind})
            reply = link.getresponse()
            answer = reply.read()
        if reply.status >= 300:
            raise Failed(f"{method} {target} answered {reply.status}: {answer[:300]!r}")
        return answer

    def call(self, method: str, path: str, body: bytes | Mapping[str, Any] | None = None, **query: Any) -> Any:
        """As ``send``, with the reply parsed."""
        return json.loads(self.send(method, path, body, **query) or "null")

    def wait(self, job_id: str, poll_seconds: float = 0.02) -> Any:
        """The job's result."""
        while (job := self.call("GET", f"/v1/jobs/{job_id}"))["status"] in ("queued", "running"):
            time.sleep(poll_seconds)
        if job["status"] != "succeeded":
            raise Failed(f"Job {job_id} {job['status']}: {job['error']}")
        return job["result"]

    def kill(self) -> None:
        """Ends it and all its children at once, as a power cut would."""
        with contextlib.suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()


@contextlib.contextmanager
def running(
    data_dir: Path, *arguments: str, env: Mapping[str, str] | None = None, checkout: Path | None = None
) -> Iterator[subprocess.Popen[bytes]]:
    """A ``clearload`` subcommand in its own process group, logging to a file beside the data folder.

    ``checkout`` is the folder of another commit to run, on this one's packages.
    """
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("CLEARLOAD_")}
    if checkout:
        # The service's own children do not look in the working folder.
        inherited["PYTHONPATH"] = str(checkout.resolve())
    command = [sys.executable, "-m", "service", *arguments, "--data-dir", str(data_dir)]
    with _log(data_dir).open("ab") as log:
        process = subprocess.Popen(
            command, cwd=checkout, env={**inherited, **(env or {})}, stdout=log, stderr=log, start_new_session=True
        )
    try:
        yield process
    finally:
        if process.returncode is None:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()


@contextlib.contextmanager
def serving(
    data_dir: Path, *arguments: str, env: Mapping[str, str] | None = None, checkout: Path | None = None
) -> Iterator[Server]:
    """A service that is ready, on a free port."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with running(data_dir, "serve", "--port", str(port), *arguments, env=env, checkout=checkout) as process:
        server, deadline = Server(process, port), time.monotonic() + START_SECONDS
        while not _ready(server):
            if process.poll() is not None or time.monotonic() > deadline:
                raise Failed(f"The service did not start: {_log(data_dir).read_text()[-1000:]}")
            time.sleep(0.1)
        yield server


def _log(data_dir: Path) -> Path:
    return data_dir.with_name(f"{data_dir.name}.log")


def _ready(server: Server) -> bool:
    try:
        server.send("GET", "/readyz")
    except (OSError, http.client.HTTPException, Failed):
        return False
    return True
