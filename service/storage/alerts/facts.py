"""What the database itself says of many series' health. Each query costs an index look-up or two for a series."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, exists, select

from service.storage.schema.alert_tables import forecast_checks, pending_exports
from service.storage.schema.cycle_tables import issued_forecasts, schedule_runs, schedules
from service.storage.schema.network_tables import series_members, series_tags
from service.storage.schema.tables import activations, jobs, reading_blocks, series
from service.storage.sets import one_of

_NEWEST_LOAD = (
    select(reading_blocks.c.last_end)
    .where(reading_blocks.c.series_key == series.c.key, reading_blocks.c.variable == "load")
    .order_by(reading_blocks.c.block.desc())
    .limit(1)
)
_STATES = select(
    series.c.key,
    series.c.id,
    series.c.timezone,
    series.c.created_at,
    _NEWEST_LOAD.scalar_subquery(),
    exists().where(activations.c.series_key == series.c.key),
    exists().where(series_members.c.series_key == series.c.key),
    forecast_checks.c.findings,
).outerjoin_from(series, forecast_checks)


class SeriesState(NamedTuple):
    key: int
    id: str
    timezone: str
    created_at: int
    load_end: int | None
    """Of the newest reading, even if that is misdated."""
    has_model: bool
    is_total: bool
    findings: Sequence[Mapping[str, Any]] | None
    """Of the last check of its forecast."""


class Trouble(NamedTuple):
    since: int
    subject: str
    """The id of the schedule, the job or the issued forecast."""
    cause: str
    code: str = ""
    """Of the error, for a run or a job that failed."""


def states(
    connection: Connection, first: str, limit: int, among: Collection[str] | None, tag: str | None
) -> list[SeriesState]:
    """By id, from ``first`` on."""
    query = _STATES.where(series.c.id >= first).order_by(series.c.id).limit(limit)
    if among is not None:
        query = query.where(one_of(connection, series.c.id, among))
    if tag is not None:
        query = query.where(exists().where(series_tags.c.series_key == series.c.key, series_tags.c.tag == tag))
    return [SeriesState(*row) for row in connection.execute(query).all()]


def failed_issues(connection: Connection, keys: Collection[int]) -> dict[int, Trouble]:
    """The enabled schedules whose last issue failed, unless someone has since issued that product by hand."""
    runs, other, issued = schedule_runs.c, schedule_runs.alias().c, issued_forecasts.c
    last = select(other.key).where(other.schedule_key == schedules.c.key).order_by(other.due_at.desc()).limit(1)
    made_up = exists().where(
        issued.series_key == schedules.c.series_key,
        issued.product == schedules.c.options["product"].as_string(),
        issued.as_of >= runs.due_at,
        issued.issued_at >= runs.ran_at,
        issued.schedule_id.is_(None),
    )
    query = (
        select(schedules.c.series_key, runs.due_at, schedules.c.id, *_detail_and_code(runs.error))
        .join_from(schedules, schedule_runs, runs.key == last.scalar_subquery())
        .where(one_of(connection, schedules.c.series_key, keys), schedules.c.enabled, schedules.c.action == "issue")
        .where(runs.status == "failed", ~made_up)
    )
    return _oldest(connection.execute(query))


def overdue_schedules(connection: Connection, keys: Collection[int], due_by: int) -> dict[int, Trouble]:
    query = select(schedules.c.series_key, schedules.c.next_run_at, schedules.c.id, schedules.c.action)
    late = schedules.c.next_run_at <= due_by
    return _oldest(connection.execute(query.where(one_of(connection, schedules.c.series_key, keys), late)))


def failed_trainings(connection: Connection, keys: Collection[int]) -> dict[int, Trouble]:
    """The series whose last training, of those that were not cancelled, failed."""
    other = jobs.alias().c
    ended = other.series_key == series.c.key, other.kind == "training", other.status.in_(("succeeded", "failed"))
    last = select(other.key).where(*ended).order_by(other.key.desc()).limit(1)
    query = (
        select(series.c.key, jobs.c.finished_at, jobs.c.id, *_detail_and_code(jobs.c.error))
        .join_from(series, jobs, jobs.c.key == last.scalar_subquery())
        .where(one_of(connection, series.c.key, keys), jobs.c.status == "failed")
    )
    return _oldest(connection.execute(query))


def failed_exports(connection: Connection, keys: Collection[int]) -> dict[int, Trouble]:
    exports, issued = pending_exports.c, issued_forecasts.c
    owner = select(issued.series_key).where(issued.key == exports.issued_key).scalar_subquery()
    name = select(issued.id).where(issued.key == exports.issued_key).scalar_subquery()
    query = select(owner, exports.created_at, name, exports.error)
    return _oldest(connection.execute(query.where(exports.error.is_not(None), one_of(connection, owner, keys))))


def _detail_and_code(error: ColumnElement[Any]) -> list[ColumnElement[str]]:
    return [error["detail"].as_string(), error["code"].as_string()]


def _oldest(rows: Iterable[Any]) -> dict[int, Trouble]:
    """By series."""
    return {key: Trouble(*rest) for key, *rest in sorted(map(tuple, rows), reverse=True)}
