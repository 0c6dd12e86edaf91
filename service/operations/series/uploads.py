"""Taking in observations and weather forecasts, for a series or a station. An upload is stored whole or not at all."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

from sqlalchemy import Connection

from forecasting.core.clock import EARLIEST, LATEST, Moment
from forecasting.core.readings import Readings
from forecasting.errors import Notice
from forecasting.history import WeatherIssue
from forecasting.ingest import ReadOptions, Upload, read_upload
from service.operations.context import Context
from service.operations.holders import HolderId, bump, recheck
from service.operations.series.load_checks import load_warnings
from service.operations.series.temperature_checks import doubtful_temperatures
from service.operations.weather.run_checks import implausible, untimely
from service.storage.holders import STATION, Holder
from service.storage.series import readings
from service.storage.series.merging import Changes, count_changes, merge
from service.storage.weather import weather

ByVariable = Mapping[str, Readings]


@dataclass(frozen=True)
class WeatherRunChanges:
    issued_at: int
    """Of the newest, if there are several."""
    changes: Changes
    runs: int = 1


@dataclass(frozen=True)
class Stored:
    """What an upload did or, on a dry run, would do."""

    changes: Changes
    weather_run: WeatherRunChanges | None = None
    warnings: tuple[Notice, ...] = ()


@dataclass(frozen=True)
class Receipt:
    holder: Holder
    upload: Upload
    stored: Stored


def upload_observations(context: Context, which: HolderId, body: bytes, options: ReadOptions, dry_run: bool) -> Receipt:
    holder = _holder(context, which)
    upload = read_upload(body, holder.settings, options, weather_only=holder.kind is STATION)
    upload = replace(upload, warnings=upload.warnings + doubtful_temperatures(context, holder, upload, options))
    return Receipt(holder, upload, store_observations(context, holder, upload.readings, dry_run=dry_run))


def upload_weather_forecast(
    context: Context, which: HolderId, body: bytes, options: ReadOptions, issued_at: Moment | None, dry_run: bool
) -> Receipt:
    holder = _holder(context, which)
    time = None if issued_at is None else holder.clock.time(issued_at, "issued_at")
    upload = read_upload(body, holder.settings, options, weather_only=True, one_run=time is not None)
    if upload.runs:
        return Receipt(holder, upload, store_weather_runs(context, holder, upload.runs, dry_run=dry_run))
    return Receipt(holder, upload, store_weather_forecast(context, holder, upload.readings, time, dry_run=dry_run))


def store_observations(context: Context, holder: Holder, new: ByVariable, *, dry_run: bool = False) -> Stored:
    """Weather that lies in the future cannot have been measured, so it becomes a forecast issued now."""
    now = context.now()
    measured = {name: found if name == "load" else found.between(EARLIEST, now + 1) for name, found in new.items()}
    ahead = _filled({name: found.between(now + 1, LATEST) for name, found in new.items() if name != "load"})
    with _transaction(context, holder, dry_run) as connection:
        warnings = load_warnings(connection, holder, new.get("load"))
        changes = readings.store(connection, holder, _filled(measured), dry_run=dry_run)
        run = store_run_of_now(connection, holder, ahead, now, dry_run) if ahead else None
        if not dry_run and (changes.any or (run and run.changes.any)):
            bump(connection, holder)
    warnings += future_load(holder, new.get("load", Readings.empty()).between(now + 1, LATEST))
    if run:
        warnings += (future_weather(holder, now), *_run_warnings(context, holder, [WeatherIssue(now, ahead)]))
    return Stored(changes, run, warnings)


def store_weather_forecast(
    context: Context, holder: Holder, new: ByVariable, issued_at: int | None, *, dry_run: bool = False
) -> Stored:
    """One run. With no time given it is issued now, unless it only repeats the newest run."""
    new, now = _filled(new), context.now()
    if not new:
        return Stored(Changes())
    if issued_at is not None:
        return store_weather_runs(context, holder, [WeatherIssue(issued_at, new)], dry_run=dry_run)
    with _transaction(context, holder, dry_run) as connection:
        run = store_run_of_now(connection, holder, new, now, dry_run)
        if not dry_run and run.changes.any:
            bump(connection, holder)
    return Stored(run.changes, run, _run_warnings(context, holder, [WeatherIssue(run.issued_at, new)]))


def store_weather_runs(
    context: Context, holder: Holder, runs: Sequence[WeatherIssue], *, dry_run: bool = False
) -> Stored:
    """One or more runs, oldest first, in one transaction."""
    with _transaction(context, holder, dry_run) as connection:
        stored = _merge_runs(connection, holder, runs, dry_run)
        if not dry_run and stored.changes.any:
            bump(connection, holder)
    return Stored(stored.changes, stored, _run_warnings(context, holder, runs))


def _holder(context: Context, which: HolderId) -> Holder:
    # A file is read before the lock is taken, so that a large one holds up no other write.
    with context.database.read() as connection:
        return which.get(connection)


@contextmanager
def _transaction(context: Context, holder: Holder, dry_run: bool) -> Iterator[Connection]:
    with context.database.read() if dry_run else context.database.write() as connection:
        recheck(connection, holder, lock=not dry_run)
        yield connection


def _filled(found: ByVariable) -> ByVariable:
    return {name: each for name, each in found.items() if len(each)}


def store_run_of_now(
    connection: Connection, holder: Holder, new: ByVariable, now: int, dry_run: bool
) -> WeatherRunChanges:
    newest = weather.newest(connection, holder, now)
    if newest and not (changes := count_changes(newest.readings, new)).any:
        return WeatherRunChanges(newest.issued_at, changes)
    return _merge_runs(connection, holder, [WeatherIssue(now, new)], dry_run)


def _merge_runs(
    connection: Connection, holder: Holder, runs: Sequence[WeatherIssue], dry_run: bool
) -> WeatherRunChanges:
    """A run merges with a stored one of the same ``issued_at``."""
    stored = weather.issued_at(connection, holder, [run.issued_at for run in runs])
    total, changed, step = Changes(), [], holder.clock.step
    for run in runs:
        old = stored[run.issued_at].readings if run.issued_at in stored else {}
        changes = count_changes(old, run.readings)
        total += changes
        if changes.any:
            merged = {name: merge(old.get(name, Readings.empty()), each, step) for name, each in run.readings.items()}
            changed.append(WeatherIssue(run.issued_at, merged))
    if not dry_run:
        weather.store(connection, holder, changed)
    return WeatherRunChanges(runs[-1].issued_at, total, len(runs))


def future_weather(holder: Holder, now: int) -> Notice:
    detail = f"Weather after {holder.clock.text(now)} lies in the future, so it is kept as a weather forecast."
    return Notice("future_weather", detail)


def future_load(holder: Holder, load: Readings) -> tuple[Notice, ...]:
    if not len(load):
        return ()
    detail = (
        f"The load from {holder.clock.text(load.starts[0])} to {holder.clock.text(load.starts[-1])} lies in the "
        "future. Check the file's timezone, date_order and load_column; DELETE observations?start&end takes it back."
    )
    return (Notice("future_load", detail),)


def _run_warnings(context: Context, holder: Holder, runs: Sequence[WeatherIssue]) -> tuple[Notice, ...]:
    now = context.now()
    with context.database.read() as connection:
        return (*untimely(holder.clock, runs, now), *implausible(connection, holder, runs))
