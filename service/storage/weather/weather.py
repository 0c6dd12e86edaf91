"""Weather forecast runs, packed into one row for each series or station, run and variable."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from sqlalchemy import ColumnElement, Connection, Row, Select, bindparam, func, select

from forecasting.core.clock import EARLIEST, LATEST
from forecasting.core.readings import Readings
from forecasting.history import WeatherIssue
from service.storage.holders import Holder, Kind
from service.storage.series.packing import packed_columns, unpack

_Row = Row[*tuple[Any, ...]]

_TIMES_PER_QUERY = 5000
"""Well under the number of parameters that either database takes."""
_KEPT_RUNS, _LARGEST_KEPT = 4096, 3200
"""Runs of one variable, and their bytes: 16 days by the hour. Together they take 60 MB at most."""


@dataclass(frozen=True)
class WeatherRunSummary:
    issued_at: int
    start: int
    end: int
    variables: tuple[str, ...]


def read(
    connection: Connection, holders: Sequence[Holder], start: int = EARLIEST, end: int = LATEST, issued_by: int = LATEST
) -> list[list[WeatherIssue]]:
    """For each of these holders of one kind, the runs that say anything about the range, oldest first."""
    rows: dict[int, list[_Row]] = {holder.key: [] for holder in holders}
    if holders:
        values = {"keys": list(rows), "start": start, "end": end, "issued_by": issued_by}
        for row in connection.execute(_overlapping(holders[0].kind), values).all():
            rows[row[0]].append(row)
    return [_runs(rows[holder.key]) for holder in holders]


def issued_at(connection: Connection, holder: Holder, times: Sequence[int]) -> dict[int, WeatherIssue]:
    """The runs that were issued at these very times."""
    rows: list[_Row] = []
    for first in range(0, len(times), _TIMES_PER_QUERY):
        wanted = holder.kind.runs.c.issued_at.in_(times[first : first + _TIMES_PER_QUERY])
        rows += connection.execute(_rows(holder.kind).where(_owned(holder), wanted)).all()
    return {run.issued_at: run for run in _runs(rows)}


def find(connection: Connection, holder: Holder, time: int) -> WeatherIssue | None:
    return issued_at(connection, holder, [time]).get(time)


def newest(connection: Connection, holder: Holder, issued_by: int) -> WeatherIssue | None:
    runs = holder.kind.runs
    time = connection.scalar(select(func.max(runs.c.issued_at)).where(_owned(holder), runs.c.issued_at <= issued_by))
    return None if time is None else find(connection, holder, time)


def variables(connection: Connection, holder: Holder) -> set[str]:
    return set(connection.scalars(select(holder.kind.runs.c.variable).where(_owned(holder)).distinct()))


def summaries(connection: Connection, holder: Holder, before: int | None, limit: int) -> list[WeatherRunSummary]:
    """Newest first."""
    runs, owned = holder.kind.runs, _owned(holder)
    times = select(runs.c.issued_at).where(owned).distinct().order_by(runs.c.issued_at.desc()).limit(limit)
    if before is not None:
        times = times.where(runs.c.issued_at < before)
    query = select(runs.c.issued_at, runs.c.variable, runs.c.first_start, runs.c.last_end)
    rows = defaultdict(list)
    for row in connection.execute(query.where(owned, runs.c.issued_at.in_(times))):
        rows[row.issued_at].append(row)
    return [_summary(found) for _, found in sorted(rows.items(), reverse=True)]


def newest_summaries(connection: Connection, kind: Kind, keys: Iterable[int], by: int) -> dict[int, WeatherRunSummary]:
    """By key, the newest run issued by then, for those that have one."""
    runs, other, holders = kind.runs, kind.runs.alias(), kind.rows
    latest = select(func.max(other.c.issued_at)).where(other.c[kind.owner] == holders.c.key, other.c.issued_at <= by)
    query = (
        select(holders.c.key, runs.c.issued_at, runs.c.variable, runs.c.first_start, runs.c.last_end)
        .join_from(
            holders, runs, (runs.c[kind.owner] == holders.c.key) & (runs.c.issued_at == latest.scalar_subquery())
        )
        .where(holders.c.key.in_(keys))
    )
    rows = defaultdict(list)
    for row in connection.execute(query):
        rows[row.key].append(row)
    return {key: _summary(found) for key, found in rows.items()}


def store(connection: Connection, holder: Holder, new: Sequence[WeatherIssue]) -> None:
    """Replaces these runs' variables. The caller holds the holder's lock."""
    runs = holder.kind.runs
    parts = [(run.issued_at, name, readings) for run in new for name, readings in run.readings.items()]
    if not parts:
        return
    same = runs.c.issued_at == bindparam("time"), runs.c.variable == bindparam("name")
    connection.execute(
        runs.delete().where(_owned(holder), *same), [{"time": time, "name": name} for time, name, _ in parts]
    )
    rows = [
        {holder.kind.owner: holder.key, "issued_at": time, "variable": name, **packed_columns(readings)}
        for time, name, readings in parts
    ]
    connection.execute(runs.insert(), rows)


def delete(connection: Connection, holder: Holder, time: int) -> bool:
    runs = holder.kind.runs
    return connection.execute(runs.delete().where(_owned(holder), runs.c.issued_at == time)).rowcount > 0


def _owned(holder: Holder) -> ColumnElement[bool]:
    return holder.kind.runs.c[holder.kind.owner] == holder.key


def _rows(kind: Kind) -> Select[Any, Any, Any, Any]:
    return select(kind.runs.c[kind.owner], kind.runs.c.issued_at, kind.runs.c.variable, kind.runs.c.data)


@cache
def _overlapping(kind: Kind) -> Select[Any, Any, Any, Any]:
    runs = kind.runs
    return _rows(kind).where(
        runs.c[kind.owner].in_(bindparam("keys", expanding=True)),
        runs.c.last_end > bindparam("start"),
        runs.c.first_start < bindparam("end"),
        runs.c.issued_at <= bindparam("issued_by"),
    )


@lru_cache(maxsize=_KEPT_RUNS)
def _unpacked(data: bytes) -> Readings:
    """Every forecast reads the same few months of runs again. They are kept under their own bytes."""
    return unpack([data]).frozen()


def _runs(rows: Iterable[_Row]) -> list[WeatherIssue]:
    found: dict[int, dict[str, Readings]] = defaultdict(dict)
    for _, time, variable, data in rows:
        found[time][variable] = _unpacked(bytes(data)) if len(data) <= _LARGEST_KEPT else unpack([data])
    return [WeatherIssue(time, dict(sorted(found[time].items()))) for time in sorted(found)]


def _summary(rows: Sequence[_Row]) -> WeatherRunSummary:
    return WeatherRunSummary(
        rows[0].issued_at,
        min(row.first_start for row in rows),
        max(row.last_end for row in rows),
        tuple(sorted(row.variable for row in rows)),
    )
