"""Takes one job from queued to finished."""

import logging
import threading

from forecasting.errors import ForecastingError, Notice
from service.jobs.kinds import KINDS
from service.jobs.lease import LEASE_SECONDS, Lease, LeaseLost
from service.operations.context import Context
from service.operations.jobs import Commit
from service.storage import jobs, series
from service.storage.jobs import Job

log = logging.getLogger(__name__)


def run_next(context: Context, stop: threading.Event) -> bool:
    """Runs the job at the head of the queue. Returns False if the queue is empty."""
    job_id = context.queue.take()
    if job_id is None:
        return False
    with context.database.write() as connection:
        now = context.now()
        job = jobs.claim(connection, job_id, now, now + LEASE_SECONDS)
    if job is not None:
        _run(context, job, stop)
    return True


def _run(context: Context, job: Job, stop: threading.Event) -> None:
    name = f"Job {job.id} ({job.kind} of {job.series_id})"
    try:
        with Lease(context, job, stop) as lease:
            commit = KINDS[job.kind](context, job, lease.progress)
        _commit(context, job, commit)
        log.info("%s succeeded", name)
    except LeaseLost:
        log.info("%s was cancelled or handed back", name)
    except ForecastingError as error:
        log.info("%s ended: %s", name, error.detail)
        _fail(context, job, Notice(error.code, error.detail))
    except OSError as error:
        log.exception("%s failed", name)
        detail = (
            f"The data folder could not be used ({error.strerror or 'see the log'}). Mend that and submit it again."
        )
        _fail(context, job, Notice("storage_unavailable", detail))
    except Exception as error:
        log.exception("%s failed", name)
        _fail(
            context, job, Notice("internal_error", f"{type(error).__name__} in the worker, whose log has the details.")
        )


def _commit(context: Context, job: Job, commit: Commit) -> None:
    with context.database.write() as connection:
        # Always the series' row before the job's, as when a series is deleted, so that the two cannot deadlock.
        locked = series.by_key(connection, job.series_key, lock=True)
        if not jobs.renew(connection, job, 1.0, context.now() + LEASE_SECONDS):
            raise LeaseLost
        jobs.succeed(connection, job, commit(connection, locked), context.now())


def _fail(context: Context, job: Job, error: Notice) -> None:
    with context.database.write() as connection:
        jobs.fail(connection, job, error, context.now())
