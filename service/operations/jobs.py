"""Submitting, watching and cancelling jobs."""

import logging
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection

from forecasting.core.clock import HOUR, Clock
from service.errors import Conflict, QueueFull
from service.operations.context import Context
from service.storage import jobs
from service.storage.database import take_turns
from service.storage.jobs import Job
from service.storage.series import series as stored
from service.storage.series.series import Series

log = logging.getLogger(__name__)

_UTC = Clock("UTC", HOUR)

Commit = Callable[[Connection, Series], Mapping[str, Any]]
"""Stores a job's work and returns its result. It runs with the series locked, in the transaction that ends the job."""


@dataclass(frozen=True)
class JobOverview:
    job: Job
    clock: Clock
    """The series', or UTC once that is deleted."""


def submit(context: Context, series: Series, kind: str, request: Mapping[str, Any]) -> JobOverview:
    with context.database.write() as connection:
        locked = stored.by_key(connection, series.key, lock=True)
        require_room(context, connection)
        job = jobs.insert(connection, locked, kind, request, context.now())
    announce(context, job.id)
    return JobOverview(job, series.clock)


def announce(context: Context, job_id: str) -> None:
    """The row is stored already, so if the queue fails the sweep will find the job."""
    try:
        context.queue.put(job_id)
    except Exception as error:
        log.warning("Job %s did not reach the queue, and will be offered again: %s", job_id, error)


def get(context: Context, job_id: str) -> JobOverview:
    with context.database.read() as connection:
        return _overview(connection, jobs.get(connection, job_id))


def listed(
    context: Context,
    series_id: str | None,
    status: str | None,
    before: int | None,
    limit: int,
    among: Collection[str] | None = None,
    tag: str | None = None,
) -> list[JobOverview]:
    with context.database.read() as connection:
        key = None if series_id is None else stored.get(connection, series_id).key
        found = jobs.listed(connection, key, status, before, limit, among, tag)
        owners = stored.by_keys(connection, {job.series_key for job in found if job.series_key})
        return [JobOverview(job, owners[job.series_key].clock if job.series_key else _UTC) for job in found]


def cancel(context: Context, job_id: str) -> JobOverview:
    with context.database.write() as connection:
        jobs.cancel(connection, jobs.get(connection, job_id), context.now())
        job = jobs.get(connection, job_id)
        if job.status != "cancelled":
            raise Conflict(f"The job has already {job.status}, so there is nothing to cancel.", code="job_finished")
        return _overview(connection, job)


def require_room(context: Context, connection: Connection, count: int = 1) -> None:
    take_turns(connection, "queue")
    waiting, most = jobs.count_queued(connection), context.settings.max_queued_jobs
    if count > 1 and waiting + count > most:
        raise QueueFull(
            f"The queue takes {most:,} jobs, and {waiting:,} are waiting, so {count:,} more do not fit. Try again "
            "later, list fewer series, or raise CLEARLOAD_MAX_QUEUED_JOBS."
        )
    if count and waiting >= most:
        raise QueueFull(
            f"The queue is full, with {waiting} waiting. Try again later, or cancel some of GET /v1/jobs?status=queued."
        )


def _overview(connection: Connection, job: Job) -> JobOverview:
    if job.series_key is None:
        return JobOverview(job, _UTC)
    return JobOverview(job, stored.by_key(connection, job.series_key).clock)
