"""Runs gunicorn and a job worker in this process group, and stops them together."""

import logging
import os
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Mapping, Sequence
from typing import Self

from service.errors import CannotStart
from service.settings import Settings

log = logging.getLogger(__name__)

DRAIN_SECONDS = 30
_WORKER_GRACE_SECONDS = 3
_RESTART_SECONDS = 1

# OpenMP can hang after a fork, and a forecast is too small to gain from threads. Its limit is set for each thread
# apart, so only the environment reaches them all.
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


class Supervisor:
    def __init__(self, settings: Settings, stop: threading.Event) -> None:
        self._settings, self._stop = settings, stop
        self._web: subprocess.Popen[bytes] | None = None
        self._worker: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        running = [(self._worker, _WORKER_GRACE_SECONDS), (self._web, DRAIN_SECONDS + 5)]
        for child, _grace in running:
            if child is not None:
                child.terminate()
        for child, grace in running:
            if child is not None:
                _wait_or_kill(child, grace)

    def start_worker(self) -> None:
        self._worker = self._start(["worker", "--supervised"], {}, ())

    def start_web(self, listener: socket.socket, workers: int) -> None:
        arguments = ["web", "--descriptor", str(listener.fileno()), "--web-workers", str(workers)]
        self._web = self._start(arguments, _ONE_THREAD, [listener.fileno()])

    def watch(self, seconds: float) -> bool:
        """Keeps the children running for this long. Returns False as soon as the service should stop."""
        deadline = time.monotonic() + seconds
        while not self._stop.wait(min(seconds, 0.2)):
            # Ctrl-C reaches the children too, and one may be gone before the signal is handled here.
            if self._web is not None and self._web.poll() is not None and not self._stop.wait(_RESTART_SECONDS):
                raise CannotStart(f"The web server stopped with status {self._web.returncode}; see the log above.")
            if self._worker is not None and self._worker.poll() is not None and not self._stop.wait(_RESTART_SECONDS):
                log.warning("The job worker stopped with status %s, and is started again", self._worker.returncode)
                _wait_or_kill(self._worker, 0)
                self.start_worker()
            if time.monotonic() >= deadline:
                return not self._stop.is_set()
        return False

    def _start(
        self, arguments: list[str], environment: Mapping[str, str], descriptors: Sequence[int]
    ) -> subprocess.Popen[bytes]:
        # -P keeps a folder named "service" in the working directory from being imported in place of this package.
        command = [sys.executable, "-P", "-m", "service", *arguments, "--data-dir", str(self._settings.data_dir)]
        return subprocess.Popen(command, stdin=subprocess.PIPE, env={**os.environ, **environment}, pass_fds=descriptors)


def _wait_or_kill(child: subprocess.Popen[bytes], seconds: float) -> None:
    try:
        child.communicate(timeout=seconds)
    except subprocess.TimeoutExpired:
        child.kill()
        child.wait()
