"""Each function deletes one batch of what ended before a time, and counts it.

The search runs in a transaction that only reads, so however long it takes it holds up no write.
"""

from collections import Counter
from typing import Any

from sqlalchemy import ColumnElement, Connection, Table, exists, select

from service.storage.database import Database, take_turns
from service.storage.holders import SERIES, STATION, Kind
from service.storage.schema import access_tables, cycle_tables, tables
from service.storage.schema.alert_tables import pruned_jobs, webhook_deliveries
from service.storage.sets import one_of

BATCH = 2000
_HOLDERS_IN_BATCH = 20


def audit_entries(database: Database, before: int) -> int:
    return _prune(database, access_tables.audit_entries, access_tables.audit_entries.c.time < before)


def deliveries(database: Database, before: int) -> int:
    """Those that were delivered or given up."""
    return _prune(database, webhook_deliveries, webhook_deliveries.c.finished_at < before)


def schedule_runs(database: Database, before: int) -> int:
    """A schedule's last run stays. So does one whose model is there, since it tells the schedule to delete that."""
    runs, later = cycle_tables.schedule_runs, cycle_tables.schedule_runs.alias().c
    superseded = exists().where(later.schedule_key == runs.c.schedule_key, later.due_at > runs.c.due_at)
    has_model = exists().where(tables.models.c.job_id == runs.c.job_id)
    return _prune(database, runs, (runs.c.ran_at < before) & (runs.c.status != "running") & superseded & ~has_model)


def jobs(database: Database, before: int) -> int:
    """A failed training stays for as long as it is an alert, and so does a job that its schedule has yet to look at."""
    job, later, runs = tables.jobs.c, tables.jobs.alias().c, cycle_tables.schedule_runs.c
    superseded = exists().where(
        later.series_key == job.series_key,
        later.kind == job.kind,
        later.key > job.key,
        later.status.in_(("succeeded", "failed")),
    )
    is_alert = (job.kind == "training") & (job.status == "failed") & job.series_key.is_not(None) & ~superseded
    awaited = job.id.in_(select(runs.job_id).where(runs.status == "running", runs.job_id.is_not(None)))
    old = (job.finished_at < before) & ~is_alert & ~awaited
    if not (keys := _find(database, tables.jobs, old)):
        return 0
    with database.write() as connection:
        take_turns(connection, "pruning")
        query = tables.jobs.delete().where(one_of(connection, job.key, keys))
        gone = connection.execute(query.returning(job.kind, job.status, job.finished_at - job.started_at)).all()
        _remember(connection, Counter((kind, status, took) for kind, status, took in gone if took is not None))
    return len(gone)


def series_weather(database: Database, before: int) -> int:
    return _weather(database, SERIES, before)


def station_weather(database: Database, before: int) -> int:
    return _weather(database, STATION, before)


def _weather(database: Database, kind: Kind, before: int) -> int:
    """The runs that say nothing of any later time."""
    runs, holders = kind.runs.c, kind.rows.c
    old = runs.last_end < before, runs.issued_at < before
    with database.read() as connection:
        has_old = exists().where(runs[kind.owner] == holders.key, *old)
        keys = connection.scalars(
            select(holders.key).where(has_old).order_by(holders.key).limit(_HOLDERS_IN_BATCH)
        ).all()
    count = 0
    for key in keys:
        with database.write() as connection:
            # This locks the holder, and outdates the cached forecasts whose ``as_of`` lies that far back.
            connection.execute(kind.rows.update().where(holders.key == key).values(version=holders.version + 1))
            count += connection.execute(kind.runs.delete().where(runs[kind.owner] == key, *old)).rowcount
    return count


def _remember(connection: Connection, counts: Counter[Any]) -> None:
    for (kind, status, seconds), count in counts.items():
        same = pruned_jobs.c.kind == kind, pruned_jobs.c.status == status, pruned_jobs.c.seconds == seconds
        if not connection.execute(pruned_jobs.update().where(*same).values(jobs=pruned_jobs.c.jobs + count)).rowcount:
            connection.execute(pruned_jobs.insert().values(kind=kind, status=status, seconds=seconds, jobs=count))


def _prune(database: Database, table: Table, old: ColumnElement[bool]) -> int:
    if not (keys := _find(database, table, old)):
        return 0
    with database.write() as connection:
        take_turns(connection, "pruning")
        return connection.execute(table.delete().where(one_of(connection, table.c.key, keys), old)).rowcount


def _find(database: Database, table: Table, old: ColumnElement[bool]) -> list[int]:
    """The oldest first."""
    with database.read() as connection:
        return list(connection.scalars(select(table.c.key).where(old).order_by(table.c.key).limit(BATCH)))
