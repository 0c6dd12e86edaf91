"""Weather forecast runs, packed into one row for each run and variable."""

from collections import defaultdict
from dataclasses import dataclass

from sqlalchemy import ColumnElement, Connection, Executable, bindparam, func, select

from forecasting.core.clock import EARLIEST, LATEST
from forecasting.core.readings import Readings
from forecasting.history import WeatherIssue
from service.storage.schema.tables import weather_issues as runs
from service.storage.series.packing import packed_columns, unpack

_ROWS = select(runs.c.issued_at, runs.c.variable, runs.c.data).where(runs.c.series_key == bindparam("series"))
_OVERLAPPING = _ROWS.where(
    runs.c.last_end > bindparam("start"),
    runs.c.first_start < bindparam("end"),
    runs.c.issued_at <= bindparam("issued_by"),
)
_ONE = _ROWS.where(runs.c.issued_at == bindparam("issued_at"))


@dataclass(frozen=True)
class WeatherRunSummary:
    issued_at: int
    start: int
    end: int
    variables: tuple[str, ...]


def read(
    connection: Connection, series: int, start: int = EARLIEST, end: int = LATEST, issued_by: int = LATEST
) -> list[WeatherIssue]:
    """The runs that say anything about the range, oldest first."""
    return _runs(connection, _OVERLAPPING, series=series, start=start, end=end, issued_by=issued_by)


def find(connection: Connection, series: int, issued_at: int) -> WeatherIssue | None:
    return next(iter(_runs(connection, _ONE, series=series, issued_at=issued_at)), None)


def newest(connection: Connection, series: int, issued_by: int) -> WeatherIssue | None:
    query = select(func.max(runs.c.issued_at)).where(runs.c.series_key == series, runs.c.issued_at <= issued_by)
    issued_at = connection.scalar(query)
    return None if issued_at is None else find(connection, series, issued_at)


def variables(connection: Connection, series: int) -> set[str]:
    return set(connection.scalars(select(runs.c.variable).where(runs.c.series_key == series).distinct()))


def summaries(connection: Connection, series: int, before: int | None, limit: int) -> list[WeatherRunSummary]:
    """Newest first."""
    owned = runs.c.series_key == series
    times = select(runs.c.issued_at).where(owned).distinct().order_by(runs.c.issued_at.desc()).limit(limit)
    if before is not None:
        times = times.where(runs.c.issued_at < before)
    query = select(runs.c.issued_at, runs.c.variable, runs.c.first_start, runs.c.last_end)
    rows = defaultdict(list)
    for row in connection.execute(query.where(owned, runs.c.issued_at.in_(times))):
        rows[row.issued_at].append(row)
    return [
        WeatherRunSummary(
            issued_at,
            min(row.first_start for row in found),
            max(row.last_end for row in found),
            tuple(sorted(row.variable for row in found)),
        )
        for issued_at, found in sorted(rows.items(), reverse=True)
    ]


def store(connection: Connection, series: int, run: WeatherIssue) -> None:
    """Replaces the run's variables. The caller holds the series' lock."""
    connection.execute(runs.delete().where(_is(series, run.issued_at), runs.c.variable.in_(run.readings)))
    owner = {"series_key": series, "issued_at": run.issued_at}
    rows = [{**owner, "variable": name, **packed_columns(readings)} for name, readings in run.readings.items()]
    connection.execute(runs.insert(), rows)


def delete(connection: Connection, series: int, issued_at: int) -> bool:
    return connection.execute(runs.delete().where(_is(series, issued_at))).rowcount > 0


def _is(series: int, issued_at: int) -> ColumnElement[bool]:
    return (runs.c.series_key == series) & (runs.c.issued_at == issued_at)


def _runs(connection: Connection, query: Executable, **values: int) -> list[WeatherIssue]:
    found: dict[int, dict[str, Readings]] = defaultdict(dict)
    for issued_at, variable, data in connection.execute(query, values).all():
        found[issued_at][variable] = unpack([data])
    return [WeatherIssue(issued_at, dict(sorted(found[issued_at].items()))) for issued_at in sorted(found)]
