"""Taking in observations and weather forecasts. An upload is stored whole or not at all."""

from collections.abc import Mapping
from dataclasses import dataclass

from sqlalchemy import Connection

from forecasting.core.clock import EARLIEST, LATEST, Moment
from forecasting.core.readings import Readings
from forecasting.errors import Notice
from forecasting.history import WeatherIssue
from forecasting.ingest import ReadOptions, Upload, read_upload
from service.operations.context import Context
from service.operations.series.series import require_same_meaning
from service.storage.series import readings
from service.storage.series import series as stored
from service.storage.series.merging import Changes, count_changes, merge
from service.storage.series.series import Series
from service.storage.weather import weather

ByVariable = Mapping[str, Readings]


@dataclass(frozen=True)
class WeatherRunChanges:
    issued_at: int
    changes: Changes


@dataclass(frozen=True)
class Stored:
    """What an upload did or, on a dry run, would do."""

    changes: Changes
    weather_run: WeatherRunChanges | None = None
    warnings: tuple[Notice, ...] = ()


@dataclass(frozen=True)
class Receipt:
    series: Series
    upload: Upload
    stored: Stored


def upload_observations(context: Context, series_id: str, body: bytes, options: ReadOptions, dry_run: bool) -> Receipt:
    series = _series(context, series_id)
    upload = read_upload(body, series.settings, options)
    return Receipt(series, upload, store_observations(context, series, upload.readings, dry_run=dry_run))


def upload_weather_forecast(
    context: Context, series_id: str, body: bytes, options: ReadOptions, issued_at: Moment | None, dry_run: bool
) -> Receipt:
    series = _series(context, series_id)
    time = None if issued_at is None else series.clock.time(issued_at, "issued_at")
    upload = read_upload(body, series.settings, options, weather_only=True)
    return Receipt(series, upload, store_weather_forecast(context, series, upload.readings, time, dry_run=dry_run))


def store_observations(context: Context, series: Series, new: ByVariable, *, dry_run: bool = False) -> Stored:
    """Weather that lies in the future cannot have been measured, so it becomes a forecast issued now."""
    now = context.now()
    measured = {name: found if name == "load" else found.between(EARLIEST, now + 1) for name, found in new.items()}
    ahead = {name: found.between(now + 1, LATEST) for name, found in new.items() if name != "load"}
    with context.database.read() if dry_run else context.database.write() as connection:
        require_same_meaning(stored.by_key(connection, series.key, lock=not dry_run), series.settings)
        changes = readings.store(connection, series.key, _filled(measured), series.clock.step, dry_run=dry_run)
        run = _store_weather_run(connection, series, _filled(ahead), None, now, dry_run)
        if not dry_run and (changes.any or (run and run.changes.any)):
            stored.bump(connection, series.key)
    warnings = _future_load(series, new.get("load", Readings.empty()).between(now + 1, LATEST))
    if run:
        detail = f"Weather after {series.clock.text(now)} lies in the future, so it is kept as a weather forecast."
        warnings += (Notice("future_weather", detail),)
    return Stored(changes, run, warnings)


def store_weather_forecast(
    context: Context, series: Series, new: ByVariable, issued_at: int | None, *, dry_run: bool = False
) -> Stored:
    now = context.now()
    with context.database.read() if dry_run else context.database.write() as connection:
        require_same_meaning(stored.by_key(connection, series.key, lock=not dry_run), series.settings)
        run = _store_weather_run(connection, series, _filled(new), issued_at, now, dry_run)
        if not dry_run and run and run.changes.any:
            stored.bump(connection, series.key)
    if run is None:
        return Stored(Changes())
    return Stored(run.changes, run, _untimely_run(series, new, run.issued_at, now))


def _series(context: Context, series_id: str) -> Series:
    # A file is read before the lock is taken, so that a large one holds up no other write.
    with context.database.read() as connection:
        return stored.get(connection, series_id)


def _filled(found: ByVariable) -> ByVariable:
    return {name: each for name, each in found.items() if len(each)}


def _store_weather_run(
    connection: Connection, series: Series, new: ByVariable, issued_at: int | None, now: int, dry_run: bool
) -> WeatherRunChanges | None:
    """Uploads with the same ``issued_at`` merge. With no time given, a repeat of the newest run adds nothing."""
    if not new:
        return None
    if issued_at is None:
        newest = weather.newest(connection, series.key, now)
        if newest and not (changes := count_changes(newest.readings, new)).any:
            return WeatherRunChanges(newest.issued_at, changes)
        issued_at = now
    same = weather.find(connection, series.key, issued_at)
    old = same.readings if same else {}
    changes = count_changes(old, new)
    if changes.any and not dry_run:
        merged = {name: merge(old.get(name, Readings.empty()), each, series.clock.step) for name, each in new.items()}
        weather.store(connection, series.key, WeatherIssue(issued_at, merged))
    return WeatherRunChanges(issued_at, changes)


def _future_load(series: Series, load: Readings) -> tuple[Notice, ...]:
    if not len(load):
        return ()
    detail = (
        f"The load from {series.clock.text(load.starts[0])} to {series.clock.text(load.starts[-1])} lies in the "
        "future. Check the file's timezone, date_order and load_column; DELETE observations?start&end takes it back."
    )
    return (Notice("future_load", detail),)


def _untimely_run(series: Series, new: ByVariable, issued_at: int, now: int) -> tuple[Notice, ...]:
    issued = series.clock.text(issued_at)
    if issued_at > now:
        return (Notice("future_issue", f"issued_at ({issued}) lies in the future; forecasts ignore it until then."),)
    if all(not len(each) or each.starts[-1] + each.seconds[-1] <= issued_at for each in new.values()):
        detail = f"All of this weather lies before issued_at ({issued}). Give issued_at, or send it as observations."
        return (Notice("past_weather", detail),)
    return ()
