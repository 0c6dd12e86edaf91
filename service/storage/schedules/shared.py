"""The rows of shared schedules, and of the copy that each of their series has among its own schedules."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from sqlalchemy import ColumnElement, Connection, Select, bindparam, exists, func, select

from service.storage import records
from service.storage.ids import new_id
from service.storage.schedules.schedules import Run
from service.storage.schema.cycle_tables import schedule_runs as runs
from service.storage.schema.cycle_tables import schedules
from service.storage.schema.shared_schedule_tables import schedule_copies as copies
from service.storage.schema.shared_schedule_tables import shared_schedules as shared
from service.storage.schema.tables import series
from service.storage.series.series import Series, from_row
from service.storage.sets import one_of

_OTHER_RUNS = runs.alias()
_LAST_DUE = (
    select(func.max(_OTHER_RUNS.c.due_at)).where(_OTHER_RUNS.c.schedule_key == schedules.c.key).scalar_subquery()
)


@dataclass(frozen=True)
class SharedSchedule:
    key: int
    id: str
    tag: str | None
    """None if it was given a list of series."""
    action: str
    cron: str
    options: Mapping[str, Any]
    enabled: bool
    created_at: int


@dataclass(frozen=True)
class Copy:
    key: int
    """Of its row among the series' schedules."""
    series_key: int
    last_due: int | None


@dataclass(frozen=True)
class Progress:
    series_count: int
    waiting: int
    """Series whose run is due and has not been made yet."""
    next_run_at: int | None
    last_runs: Mapping[str, int]
    """How many series' newest run has each status."""


def get(connection: Connection, schedule_id: str) -> SharedSchedule:
    return SharedSchedule(**records.by_id(connection, shared, "schedule", schedule_id, "GET /v1/schedules lists them."))


def listed(connection: Connection, tag: str | None, before: int | None, limit: int) -> list[SharedSchedule]:
    conditions = [] if tag is None else [shared.c.tag == tag]
    return [SharedSchedule(**row) for row in records.newest_first(connection, shared, before, limit, *conditions)]


def insert(connection: Connection, **values: Any) -> SharedSchedule:
    return SharedSchedule(**records.insert(connection, shared, id=new_id(), **values))


def update(connection: Connection, key: int, cron: str, enabled: bool, next_runs: Mapping[int, int | None]) -> None:
    """``next_runs`` has the key of every copy."""
    connection.execute(shared.update().where(shared.c.key == key).values(cron=cron, enabled=enabled))
    if rows := [{"copy": copy, "next_run_at": time} for copy, time in next_runs.items()]:
        same = schedules.update().where(schedules.c.key == bindparam("copy"))
        connection.execute(same.values(cron=cron, enabled=enabled), rows)


def delete(connection: Connection, key: int) -> None:
    connection.execute(schedules.delete().where(_copy_of(key)))
    connection.execute(shared.delete().where(shared.c.key == key))


def make_due(connection: Connection, key: int, now: int) -> None:
    """A copy that is due already stays so, and none runs twice for one moment."""
    ran = exists().where(runs.c.schedule_key == schedules.c.key, runs.c.due_at >= now)
    connection.execute(
        schedules.update().where(_copy_of(key), schedules.c.next_run_at > now, ~ran).values(next_run_at=now)
    )


def copies_of(connection: Connection, key: int) -> list[Copy]:
    query = select(schedules.c.key, schedules.c.series_key, _LAST_DUE).where(_copy_of(key))
    return [Copy(*row) for row in connection.execute(query)]


def add_copies(connection: Connection, of: SharedSchedule, first_runs: Mapping[int, int | None], now: int) -> None:
    """``first_runs`` is by the key of each series."""
    same = {"action": of.action, "cron": of.cron, "options": of.options, "enabled": of.enabled, "created_at": now}
    if rows := [{"id": new_id(), "series_key": key, "next_run_at": time, **same} for key, time in first_runs.items()]:
        made = connection.scalars(schedules.insert().returning(schedules.c.key), rows).all()
        connection.execute(copies.insert(), [{"schedule_key": key, "shared_key": of.key} for key in made])


def delete_copies(connection: Connection, key: int, series_keys: Collection[int]) -> None:
    if series_keys:
        which = one_of(connection, schedules.c.series_key, series_keys)
        connection.execute(schedules.delete().where(_copy_of(key), which))


def origins(connection: Connection, schedule_keys: Iterable[int]) -> dict[int, str]:
    """For those of these schedules that are copies, the id of the shared one."""
    query = select(copies.c.schedule_key, shared.c.id).join_from(copies, shared)
    return dict(connection.execute(query.where(one_of(connection, copies.c.schedule_key, schedule_keys))).all())


def progress(connection: Connection, key: int, now: int) -> Progress:
    waiting = func.count().filter(schedules.c.next_run_at <= now)
    counts = connection.execute(select(func.count(), waiting, func.min(schedules.c.next_run_at)).where(_copy_of(key)))
    statuses = _last_runs(select(runs.c.status, func.count()), key).group_by(runs.c.status).order_by(runs.c.status)
    return Progress(*counts.one(), dict(connection.execute(statuses).all()))


def last_runs(
    connection: Connection, key: int, status: str | None, after: str | None, limit: int
) -> list[tuple[Series, Run]]:
    """The newest run of each series, by its id."""
    query = _last_runs(select(series, *(column.label(f"run_{column.name}") for column in runs.c)), key)
    query = query.join(series, series.c.key == schedules.c.series_key).where(series.c.id > (after or ""))
    if status is not None:
        query = query.where(runs.c.status == status)
    return [
        (from_row(row), Run(**{name: getattr(row, f"run_{name}") for name in runs.c.keys()}))  # noqa: SIM118
        for row in connection.execute(query.order_by(series.c.id).limit(limit))
    ]


def _last_runs(query: Select[*tuple[Any, ...]], key: int) -> Select[*tuple[Any, ...]]:
    newest = (runs.c.schedule_key == schedules.c.key) & (runs.c.due_at == _LAST_DUE)
    return query.select_from(schedules).join(runs, newest).where(_copy_of(key))


def _copy_of(key: int) -> ColumnElement[bool]:
    return schedules.c.key.in_(select(copies.c.schedule_key).where(copies.c.shared_key == key))
