"""The schedules' rows and their runs. Whoever changes them holds the series' lock."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, func, or_, select

from service.storage import owned, records
from service.storage.ids import new_id
from service.storage.jobs import UNFINISHED
from service.storage.models.models import ModelRecord
from service.storage.schema.cycle_tables import schedule_runs as runs
from service.storage.schema.cycle_tables import schedules
from service.storage.schema.tables import jobs, models
from service.storage.series.series import Series
from service.storage.sets import one_of

ACTIONS = ("issue", "train")
STATUSES = ("running", "succeeded", "failed", "cancelled", "skipped")


@dataclass(frozen=True)
class Schedule:
    key: int
    id: str
    series_key: int
    action: str
    cron: str
    options: Mapping[str, Any]
    enabled: bool
    next_run_at: int | None
    """None while it is not enabled."""
    created_at: int


@dataclass(frozen=True)
class Outcome:
    status: str
    result: Mapping[str, Any] | None = None
    error: Mapping[str, str] | None = None
    job_id: str | None = None


@dataclass(frozen=True, kw_only=True)
class Run(Outcome):
    key: int
    schedule_key: int
    due_at: int
    ran_at: int
    missed_since: int | None
    """The first of the earlier times that were missed, and that this run stands for."""


def get(connection: Connection, series: Series, schedule_id: str) -> Schedule:
    return Schedule(**owned.by_id(connection, schedules, series, schedule_id))


def by_key(connection: Connection, key: int) -> Schedule | None:
    row = connection.execute(select(schedules).where(schedules.c.key == key)).mappings().first()
    return None if row is None else Schedule(**row)


def listed(connection: Connection, series: int, before: int | None, limit: int | None) -> list[Schedule]:
    rows = records.newest_first(connection, schedules, before, limit, schedules.c.series_key == series)
    return [Schedule(**row) for row in rows]


def due(connection: Connection, now: int) -> dict[int, int]:
    """The keys of the schedules whose time has come, each with the key of its series."""
    query = select(schedules.c.key, schedules.c.series_key).where(schedules.c.next_run_at <= now)
    return dict(connection.execute(query).all())


def due_among(connection: Connection, keys: Iterable[int], now: int) -> list[Schedule]:
    query = select(schedules).where(one_of(connection, schedules.c.key, keys), schedules.c.next_run_at <= now)
    return [Schedule(**row) for row in connection.execute(query.order_by(schedules.c.key)).mappings()]


def insert(connection: Connection, series: int, **values: Any) -> Schedule:
    return Schedule(**records.insert(connection, schedules, id=new_id(), series_key=series, **values))


def update(connection: Connection, key: int, **values: Any) -> Schedule:
    query = schedules.update().where(schedules.c.key == key).values(values).returning(schedules)
    return Schedule(**connection.execute(query).mappings().one())


def delete(connection: Connection, key: int) -> None:
    connection.execute(schedules.delete().where(schedules.c.key == key))


def add_runs(connection: Connection, made: Sequence[tuple[int, int, int | None, Outcome]], now: int) -> None:
    """Each has its schedule's key, its ``due_at``, its ``missed_since`` and its outcome."""
    rows = [
        {"schedule_key": key, "due_at": due_at, "ran_at": now, "missed_since": missed_since, **vars(outcome)}
        for key, due_at, missed_since, outcome in made
    ]
    if rows:
        connection.execute(runs.insert(), rows)


def move_on(connection: Connection, next_runs: Mapping[int, int | None]) -> None:
    """Takes the time of each schedule's next run, by its key."""
    for time in set(next_runs.values()):
        keys = [key for key, each in next_runs.items() if each == time]
        connection.execute(schedules.update().where(one_of(connection, schedules.c.key, keys)).values(next_run_at=time))


def end_run(connection: Connection, run: int, outcome: Outcome) -> bool:
    """Whether it was still running."""
    query = runs.update().where(runs.c.key == run, runs.c.status == "running").values(vars(outcome))
    return connection.execute(query).rowcount > 0


def listed_runs(connection: Connection, schedule: int, before: int | None, limit: int) -> list[Run]:
    return [
        Run(**row) for row in records.newest_first(connection, runs, before, limit, runs.c.schedule_key == schedule)
    ]


def last_due(connection: Connection, schedule: int) -> int | None:
    return connection.scalar(select(func.max(runs.c.due_at)).where(runs.c.schedule_key == schedule))


def is_training(connection: Connection, schedule: int) -> bool:
    query = select(runs.c.key).join(jobs, jobs.c.id == runs.c.job_id).where(runs.c.status == "running")
    return connection.scalar(query.where(runs.c.schedule_key == schedule, jobs.c.status.in_(UNFINISHED))) is not None


def ended_trainings(connection: Connection) -> list[tuple[Run, Outcome]]:
    """The runs that still count as running though their job has finished, each with what became of the job."""
    query = (
        select(runs, *(jobs.c[name].label(f"job_{name}") for name in ("status", "result", "error")))
        .outerjoin(jobs, jobs.c.id == runs.c.job_id)
        .where(runs.c.status == "running", or_(jobs.c.status.is_(None), jobs.c.status.not_in(UNFINISHED)))
    )
    return [
        (
            Run(**{column.name: row._mapping[column] for column in runs.c}),
            Outcome(row.job_status or "cancelled", row.job_result, row.job_error, row.job_id),
        )
        for row in connection.execute(query)
    ]


def trained_models(connection: Connection, schedule: int) -> list[ModelRecord]:
    """Newest first."""
    query = select(models).join(runs, runs.c.job_id == models.c.job_id).where(runs.c.schedule_key == schedule)
    return [ModelRecord(**row) for row in connection.execute(query.order_by(models.c.key.desc())).mappings()]
