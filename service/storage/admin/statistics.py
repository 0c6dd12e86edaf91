"""Totals over the whole database, for monitoring."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sqlalchemy import Connection, case, func, literal, select

from service.storage.schema.alert_tables import pruned_jobs
from service.storage.schema.tables import jobs, series
from service.storage.schema.tables import reading_blocks as blocks


@dataclass(frozen=True)
class JobTimes:
    kind: str
    status: str
    count: int
    seconds: int
    within: Mapping[int, int]
    """How many took no more than each number of seconds."""


def jobs_in(connection: Connection, status: str) -> tuple[int, int | None]:
    """How many, and when the oldest was created."""
    query = select(func.count(), func.min(jobs.c.created_at)).where(jobs.c.status == status)
    count, oldest = connection.execute(query).one()
    return count, oldest


def job_times(connection: Connection, bounds: Sequence[int]) -> list[JobTimes]:
    """The jobs that have been pruned count too."""
    took = jobs.c.finished_at - jobs.c.started_at
    kept = select(jobs.c.kind, jobs.c.status, took.label("seconds"), literal(1).label("jobs")).where(took.is_not(None))
    every = kept.union_all(select(pruned_jobs)).subquery().c
    within = [func.sum(case((every.seconds <= bound, every.jobs), else_=0)) for bound in bounds]
    groups = every.kind, every.status
    query = select(*groups, func.sum(every.jobs), func.sum(every.seconds * every.jobs), *within).group_by(*groups)
    return [
        JobTimes(kind, status, int(count), int(seconds), dict(zip(bounds, map(int, counts), strict=True)))
        for kind, status, count, seconds, *counts in connection.execute(query)
    ]


def newest_load(connection: Connection, limit: int) -> dict[str, int]:
    """By series, the end of its newest load reading. Past the limit, the series that lag most are kept."""
    newest = (
        select(blocks.c.last_end)
        .where(blocks.c.series_key == series.c.key, blocks.c.variable == "load")
        .order_by(blocks.c.block.desc())
        .limit(1)
        .scalar_subquery()
        .label("newest")
    )
    rows = connection.execute(select(series.c.id, newest).order_by(newest.asc().nulls_last(), series.c.id).limit(limit))
    return {series_id: end for series_id, end in rows if end is not None}
