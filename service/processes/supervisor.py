"""Runs gunicorn and the job workers in this process group, starts again any that dies, and stops them together."""

import contextlib
import fcntl
import logging
import os
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from typing import Self

from service.errors import CannotStart
from service.processes.lifetime import stop_on_signals
from service.settings import Settings

log = logging.getLogger(__name__)

DRAIN_SECONDS = 25
"""Under the 30 s that Kubernetes allows."""

_SETTLED_SECONDS = 10
_LONGEST_PAUSE = 15

# OpenMP can hang after a fork, and a forecast is too small to gain from threads. Its limit is set for each thread
# apart, so only the environment reaches them all.
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


class Supervisor:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._children: list[_Child] = []
        self._listener: socket.socket | None = None
        self.stop = stop_on_signals(self._hurry)

    def __enter__(self) -> Self:
        # Not in the data folder: counts are mapped into memory, and on a full disk that would kill their process.
        self._counts = tempfile.TemporaryDirectory(prefix="clearload-metrics-", ignore_cleanup_errors=True)
        # systemd's cleaner of temporary files leaves a locked folder alone.
        self._counts_lock = os.open(self._counts.name, os.O_RDONLY)
        with contextlib.suppress(OSError):
            fcntl.flock(self._counts_lock, fcntl.LOCK_SH)
        self._variables = {**self._settings.environment(), "PROMETHEUS_MULTIPROC_DIR": self._counts.name}
        return self

    def __exit__(self, *_: object) -> None:
        if self._listener:
            # While any process holds it, new connections would wait for an answer that never comes.
            self._listener.close()
        for child in self._children:
            child.process.terminate()
        deadline = time.monotonic() + DRAIN_SECONDS + 3
        for child in self._children:
            child.reap(deadline - time.monotonic())
        os.close(self._counts_lock)
        self._counts.cleanup()

    def start_workers(self) -> None:
        for _ in range(self._settings.job_workers):
            self._children.append(_Child("job worker", ["worker", "--supervised"], self._variables))

    def start_web(self, listener: socket.socket) -> None:
        """The socket stays open here too, so requests wait for a web server that is being started again."""
        self._listener, descriptor = listener, listener.fileno()
        arguments = ["web", "--descriptor", str(descriptor)]
        self._children.append(_Child("web server", arguments, {**self._variables, **_ONE_THREAD}, [descriptor]))

    def watch(self, seconds: float, *, starting: bool = False) -> bool:
        """Keeps the children running for this long. Returns False as soon as the service should stop."""
        deadline = time.monotonic() + seconds
        while not self.stop.wait(min(seconds, 0.1)):
            for child in self._children:
                status = child.process.poll()
                # A signal to the whole group may end a child before it is handled here.
                if status is None or self.stop.wait(0.05):
                    continue
                if starting and status > 0:
                    raise CannotStart(f"The {child.name} stopped with status {status}; see the log above.")
                child.revive()
            if time.monotonic() >= deadline:
                return not self.stop.is_set()
        return False

    def _hurry(self) -> None:
        for child in self._children:
            child.process.kill()


class _Child:
    def __init__(
        self, name: str, arguments: Sequence[str], variables: Mapping[str, str], descriptors: Sequence[int] = ()
    ) -> None:
        self.name = name
        # -P keeps a folder named "service" in the working directory from being imported in place of this package.
        self._command = [sys.executable, "-P", "-m", "service", *arguments]
        self._environment, self._descriptors = {**os.environ, **variables}, descriptors
        self._pause = self._started = 0.0
        self._due: float | None = None
        self._start()

    def revive(self) -> None:
        """At once, unless it keeps dying young: then after a pause that doubles."""
        now = time.monotonic()
        if self._due is None:
            if now - self._started > _SETTLED_SECONDS:
                self._pause = 0.0
            self._due, self._pause = now + self._pause, min(2 * self._pause or 0.5, _LONGEST_PAUSE)
            log.warning("The %s stopped with status %s, and is started again", self.name, self.process.returncode)
            self.reap(0)
        if now >= self._due:
            self._start()

    def reap(self, seconds: float) -> None:
        try:
            self.process.communicate(timeout=max(seconds, 0))
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()

    def _start(self) -> None:
        # A terminal signals the whole group. The child inherits this mask, so it hears only from the supervisor, and
        # Ctrl-C drains requests as SIGTERM does.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGHUP})
        try:
            self.process = subprocess.Popen(
                self._command, stdin=subprocess.PIPE, env=self._environment, pass_fds=self._descriptors
            )
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        self._started, self._due = time.monotonic(), None
