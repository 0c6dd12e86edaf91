"""Takes one job from queued to finished."""

import logging
import threading
import time
from collections.abc import Callable
from typing import TypeVar

from forecasting.errors import ForecastingError, Notice
from service import logs
from service.jobs.kinds import KINDS
from service.jobs.lease import Lease, LeaseLost, lease_end
from service.operations.context import Context
from service.operations.jobs import Commit
from service.operations.models import training
from service.storage import jobs
from service.storage.jobs import Job
from service.storage.outages import outage_of, reason_of
from service.storage.series import series

log = logging.getLogger(__name__)

_RETRY_FOR_LEASES = 2
_RETRY_SECONDS = 0.5

_Result = TypeVar("_Result")


def run_next(context: Context, stop: threading.Event) -> bool:
    """Runs the job at the head of the queue. Returns False if the queue is empty."""
    job_id = context.queue.take()
    if job_id is None:
        return False
    with context.database.write() as connection:
        # It stays queued, and the sweep offers it again once the queue has emptied.
        if jobs.awaits_members(connection, job_id, training.KIND):
            return True
        job = jobs.claim(connection, job_id, context.now(), lease_end(context))
    if job is not None:
        with logs.about(job_id=job.id):
            _run(context, job, stop)
    return True


def _run(context: Context, job: Job, stop: threading.Event) -> None:
    name, started = f"The {job.kind} job of {job.series_id}", time.monotonic()
    log.info("%s starts%s", name, f" on attempt {job.attempts}" if job.attempts > 1 else "")
    try:
        with Lease(context, job, stop) as lease:
            commit = _with_retries(context, lease, lambda: KINDS[job.kind](context, job, lease.progress))
            _with_retries(context, lease, lambda: _commit(context, job, commit))
        log.info("%s succeeded in %.1f s", name, time.monotonic() - started)
    except LeaseLost:
        log.info("%s was cancelled or handed back", name)
    except ForecastingError as error:
        log.info("%s ended: %s", name, error.detail)
        _fail(context, job, Notice(error.code, error.detail))
    except Exception as error:
        log.exception("%s failed", name)
        fault = Notice("internal_error", f"{type(error).__name__} in the worker, whose log has the details.")
        outage = outage_of(error)
        _fail(context, job, Notice(outage.code, outage.detail) if outage else fault)


def _with_retries(context: Context, lease: Lease, step: Callable[[], _Result]) -> _Result:
    """Outlasts a short outage, so that a restart of the database neither fails a job nor wastes its work."""
    deadline = None
    while True:
        try:
            return step()
        except Exception as error:
            if outage_of(error) is None:
                raise
            if deadline is None:
                log.warning("Waiting for the storage: %s", reason_of(error))
                deadline = time.monotonic() + _RETRY_FOR_LEASES * context.settings.lease_seconds
            elif time.monotonic() > deadline:
                raise
        time.sleep(_RETRY_SECONDS)
        lease.check()


def _commit(context: Context, job: Job, commit: Commit) -> None:
    with context.database.write() as connection:
        # Always the series' row before the job's, as when a series is deleted, so that the two cannot deadlock.
        locked = series.by_key(connection, job.series_key, lock=True)
        if not jobs.renew(connection, job, 1.0, lease_end(context)):
            raise LeaseLost
        jobs.succeed(connection, job, commit(connection, locked), context.now())


def _fail(context: Context, job: Job, error: Notice) -> None:
    """If even this cannot be stored, the lease runs out and the sweep takes over."""
    with context.database.write() as connection:
        jobs.fail(connection, job, error, context.now())
