"""The jobs' rows, which are the truth about them. Each change of status is one conditional update."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from sqlalchemy import ColumnElement, Connection, func, select

from forecasting.errors import Notice
from service.storage import records
from service.storage.delivery import outbox
from service.storage.ids import new_id
from service.storage.schema.network_tables import series_members, series_tags
from service.storage.schema.tables import jobs
from service.storage.series.series import Series

STATUSES = ("queued", "running", "succeeded", "failed", "cancelled")
UNFINISHED = ("queued", "running")

_NO_LEASE = {"lease": None, "lease_until": None}
_QUEUED_AGAIN = {"status": "queued", "progress": 0.0, "started_at": None, **_NO_LEASE}


@dataclass(frozen=True)
class Job:
    key: int
    id: str
    series_key: int | None
    """None once the series is deleted."""
    series_id: str
    kind: str
    request: Mapping[str, Any]
    status: str
    progress: float
    result: Mapping[str, Any] | None
    error: Mapping[str, str] | None
    attempts: int
    lease: str | None
    lease_until: int | None
    queued_at: int
    created_at: int
    started_at: int | None
    finished_at: int | None


def get(connection: Connection, job_id: str) -> Job:
    return Job(**records.by_id(connection, jobs, "job", job_id, "GET /v1/jobs lists them."))


def listed(
    connection: Connection,
    series: int | None,
    status: str | None,
    before: int | None,
    limit: int,
    among: Collection[str] | None = None,
    tag: str | None = None,
) -> list[Job]:
    filters = (jobs.c.series_key, series), (jobs.c.status, status)
    conditions = [column == value for column, value in filters if value is not None]
    if among is not None:
        conditions.append(jobs.c.series_id.in_(among))
    if tag is not None:
        conditions.append(jobs.c.series_key.in_(select(series_tags.c.series_key).where(series_tags.c.tag == tag)))
    return [Job(**row) for row in records.newest_first(connection, jobs, before, limit, *conditions)]


def insert(connection: Connection, series: Series, kind: str, request: Mapping[str, Any], now: int) -> Job:
    values = {"id": new_id(), "series_key": series.key, "series_id": series.id, "kind": kind, "request": request}
    state = {"status": "queued", "progress": 0.0, "attempts": 0, "queued_at": now, "created_at": now}
    return Job(**records.insert(connection, jobs, **values, **state))


def insert_failed(
    connection: Connection, series: Series, kind: str, request: Mapping[str, Any], error: Notice, now: int
) -> Job:
    """For work that was done without the queue, so that its failure shows where that of any other does."""
    job = insert(connection, series, kind, request, now)
    failed = {"status": "failed", "error": vars(error), "attempts": 1, "started_at": now}
    return _finish(connection, jobs.c.key == job.key, now, **failed)[0]


def awaits_members(connection: Connection, job_id: str, kind: str) -> bool:
    """Whether it is a total's job of this kind, and any series within the total has an unfinished one."""
    links = series_members.c
    own = select(jobs.c.series_key).where(jobs.c.id == job_id, jobs.c.kind == kind).scalar_subquery()
    within = select(links.member_key).where(links.series_key == own).cte("within", recursive=True)
    within = within.union(select(links.member_key).join(within, links.series_key == within.c.member_key))
    query = select(jobs.c.key).join(within, within.c.member_key == jobs.c.series_key)
    return connection.scalar(query.where(jobs.c.kind == kind, jobs.c.status.in_(UNFINISHED)).limit(1)) is not None


def claim(connection: Connection, job_id: str, now: int, lease_until: int) -> Job | None:
    """The job under a new lease, or None if it is no longer waiting."""
    lease = {"lease": new_id(), "lease_until": lease_until, "attempts": jobs.c.attempts + 1}
    waiting = (jobs.c.id == job_id) & (jobs.c.status == "queued")
    return next(iter(_update(connection, waiting, status="running", started_at=now, **lease)), None)


def renew(connection: Connection, job: Job, progress: float, lease_until: int) -> bool:
    """Whether the lease was still held."""
    return bool(_update(connection, _held(job), progress=progress, lease_until=lease_until))


def succeed(connection: Connection, job: Job, result: Mapping[str, Any], now: int) -> None:
    _finish(connection, _held(job), now, status="succeeded", progress=1.0, result=result)


def fail(connection: Connection, job: Job, error: Notice, now: int) -> None:
    _end(connection, _held(job), "failed", error, now)


def release(connection: Connection, job: Job, now: int) -> bool:
    """Hands a job back. Its worker was told to stop, so the attempt does not count."""
    return bool(_update(connection, _held(job), attempts=jobs.c.attempts - 1, queued_at=now, **_QUEUED_AGAIN))


def cancel(connection: Connection, job: Job, now: int) -> None:
    _end(connection, (jobs.c.key == job.key) & jobs.c.status.in_(UNFINISHED), "cancelled", None, now)


def cancel_all(connection: Connection, series: int, reason: Notice, now: int) -> None:
    _end(connection, (jobs.c.series_key == series) & jobs.c.status.in_(UNFINISHED), "cancelled", reason, now)


def count_queued(connection: Connection) -> int:
    return connection.execute(select(func.count()).where(jobs.c.status == "queued")).scalar_one()


def any_unfinished(connection: Connection) -> bool:
    return connection.scalar(select(jobs.c.key).where(jobs.c.status.in_(UNFINISHED)).limit(1)) is not None


def recover_expired(connection: Connection, now: int, max_attempts: int, error: Notice) -> list[Job]:
    """Fails the abandoned jobs that are out of attempts, and returns the others, queued again."""
    expired = (jobs.c.status == "running") & (jobs.c.lease_until < now)
    _end(connection, expired & (jobs.c.attempts >= max_attempts), "failed", error, now)
    return _update(connection, expired, queued_at=now, **_QUEUED_AGAIN)


def requeue_waiting(connection: Connection, queued_by: int, now: int) -> list[Job]:
    return _update(connection, (jobs.c.status == "queued") & (jobs.c.queued_at <= queued_by), queued_at=now)


def _held(job: Job) -> ColumnElement[bool]:
    return (jobs.c.key == job.key) & (jobs.c.status == "running") & (jobs.c.lease == job.lease)


def _end(connection: Connection, which: ColumnElement[bool], status: str, error: Notice | None, now: int) -> None:
    _finish(connection, which, now, status=status, error=error and vars(error))


def _finish(connection: Connection, which: ColumnElement[bool], now: int, **values: Any) -> list[Job]:
    """Every job ends here, so webhooks hear of each in the same transaction."""
    ended = _update(connection, which, finished_at=now, **values, **_NO_LEASE)
    for job in ended:
        data = {"id": job.id, "series": job.series_id, "kind": job.kind, "status": job.status}
        data |= {"url": f"/v1/jobs/{job.id}"}
        outbox.publish(connection, "job.finished", {**data, "result": job.result, "error": job.error}, now)
    return ended


def _update(connection: Connection, which: ColumnElement[bool], **values: Any) -> list[Job]:
    rows = connection.execute(jobs.update().where(which).values(values).returning(jobs)).mappings()
    return sorted((Job(**row) for row in rows), key=lambda job: job.key)
