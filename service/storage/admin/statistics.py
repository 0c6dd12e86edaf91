"""Totals over the whole database, for monitoring."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sqlalchemy import Connection, case, func, select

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
    took = jobs.c.finished_at - jobs.c.started_at
    within = [func.count(case((took <= bound, 1))) for bound in bounds]
    groups = jobs.c.kind, jobs.c.status
    query = select(*groups, func.count(), func.sum(took), *within).where(took.is_not(None)).group_by(*groups)
    return [
        JobTimes(kind, status, count, int(seconds), dict(zip(bounds, counts, strict=True)))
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
