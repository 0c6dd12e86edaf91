"""Holds a job while it is worked on, and carries its progress to the database."""

import logging
import threading
import time
from typing import Self

from service.operations.context import Context
from service.storage import jobs
from service.storage.jobs import Job
from service.storage.outages import reason_of

log = logging.getLogger(__name__)

_RENEW_SECONDS = 1.0
_TICK_SECONDS = 0.2


class LeaseLost(BaseException):
    """The job was cancelled, handed back or taken over. It is no Exception, so that no method's code catches it."""


def lease_end(context: Context) -> int:
    return context.now() + context.settings.lease_seconds


class Lease:
    """Renews from its own thread, since a method may compute for a long time without reporting."""

    def __init__(self, context: Context, job: Job, stop: threading.Event) -> None:
        self._context, self._job, self._stop = context, job, stop
        self._share = 0.0
        self._lost = False
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._keep, name="lease", daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self._thread.join()

    def check(self) -> None:
        if self._lost:
            raise LeaseLost

    def progress(self, share: float) -> None:
        self.check()
        # Only a job that has succeeded shows 1.
        self._share = max(self._share, min(round(float(share), 3), 0.99))

    def _keep(self) -> None:
        written, renewed_at = 0.0, time.monotonic()
        while not self._lost and not self._done.wait(_TICK_SECONDS):
            try:
                if self._stop.is_set():
                    self._release()
                elif self._share != written or time.monotonic() - renewed_at >= _RENEW_SECONDS:
                    written, renewed_at = self._share, time.monotonic()
                    with self._context.database.write() as connection:
                        self._lost = not jobs.renew(connection, self._job, written, lease_end(self._context))
            except Exception as error:
                log.warning("Could not renew the lease of job %s: %s", self._job.id, reason_of(error))
                self._done.wait(_RENEW_SECONDS)

    def _release(self) -> None:
        with self._context.database.write() as connection:
            released = jobs.release(connection, self._job, self._context.now())
        self._lost = True
        if released:
            self._context.queue.put(self._job.id, first=True)
