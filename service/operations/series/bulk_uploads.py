"""Taking in one file of observations for many series. It is stored whole or not at all."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from sqlalchemy import Connection

from forecasting.core.clock import EARLIEST, LATEST
from forecasting.core.readings import Readings
from forecasting.errors import Notice
from forecasting.ingest import Interpretation, ReadOptions, read_bulk_upload
from forecasting.ingest.many.reader import by_series
from forecasting.series import SeriesSettings
from service.errors import Conflict
from service.operations.access.callers import Caller
from service.operations.context import Context
from service.operations.holders import require_same_meaning
from service.operations.series import uploads
from service.operations.series.definitions import naming
from service.operations.series.load_checks import load_warnings, looks_usual
from service.storage.series import series as stored
from service.storage.series.bulk_readings import store_many
from service.storage.series.merging import Changes
from service.storage.series.packing import values_of
from service.storage.series.series import Series

_MOST_CHECKED = 200
"""Series whose unusual load is compared with their past weeks, which takes queries of their own."""


@dataclass(frozen=True)
class BulkReceipt:
    changes: Mapping[str, Changes]
    interpretation: Interpretation
    warnings: tuple[Notice, ...]


def upload(
    context: Context, body: bytes, options: ReadOptions, series_column: str | None, caller: Caller, *, dry_run: bool
) -> BulkReceipt:
    known: dict[str, Series] = {}

    def lookup(names: Collection[str]) -> dict[str, SeriesSettings]:
        """A limited key learns nothing of other series: in a heading, their ids are as unknown as any word."""
        for name in names if series_column is not None else ():
            caller.require_series(name)
        with context.database.read() as connection:
            known.update(stored.by_ids(connection, filter(caller.sees, names)))
        return {name: series.settings for name, series in known.items()}

    # The file is read before the locks are taken, so that a large one holds up no other write.
    file = read_bulk_upload(body, lookup, options, series_column)
    new = [(known[name], readings) for name, readings in file.readings.items() if readings]
    with context.database.read() if dry_run else context.database.write() as connection:
        _recheck(connection, [series for series, _ in new], lock=not dry_run)
        changes, warnings = _store(connection, new, context.now(), dry_run)
    by_id = {name: changes.get(known[name].key, Changes()) for name in file.readings}
    return BulkReceipt(by_id, file.interpretation, (*file.warnings, *warnings))


def _recheck(connection: Connection, read: Sequence[Series], *, lock: bool) -> None:
    current = stored.by_keys(connection, [series.key for series in read], lock=lock)
    for series in read:
        if series.key not in current:
            raise Conflict(f"The series {series.id!r} was deleted meanwhile.", code="series_changed")
        if current[series.key].settings is not series.settings:
            with naming(series.id, len(read)):
                require_same_meaning(current[series.key], series.settings)


def _store(
    connection: Connection, new: Sequence[tuple[Series, Mapping[str, Readings]]], now: int, dry_run: bool
) -> tuple[dict[int, Changes], list[Notice]]:
    notices: dict[str, tuple[Notice, ...]] = {series.id: () for series, _ in new}
    measured, changed = [], set()
    for series, readings in new:
        if any(each.starts[-1] > now for each in readings.values()):
            readings, notices[series.id], has_run = _set_future_aside(connection, series, readings, now, dry_run)
            changed |= {series.key} if has_run else set()
        if readings:
            measured.append((series, readings))

    loads = {series.key: readings.get("load") for series, readings in measured}
    checked: list[Series] = []

    def inspect(series: Series, around: Sequence[bytes]) -> None:
        load = loads[series.key]
        if load and len(checked) < _MOST_CHECKED and not (around and looks_usual(values_of(around[-1]), load)):
            checked.append(series)
            notices[series.id] += load_warnings(connection, series, load)

    changes = store_many(connection, measured, inspect, dry_run=dry_run)
    if not dry_run:
        stored.bump_many(connection, changed | {key for key, each in changes.items() if each.any})
    return changes, by_series(notices)


def _set_future_aside(
    connection: Connection, series: Series, readings: Mapping[str, Readings], now: int, dry_run: bool
) -> tuple[dict[str, Readings], tuple[Notice, ...], bool]:
    """Stores weather in the future as a forecast. Returns the rest, the warnings, and whether that changed anything."""
    weather = {name: each for name, each in readings.items() if name != "load"}
    ahead = {name: later for name, each in weather.items() if len(later := each.between(now + 1, LATEST))}
    rest = {**readings, **{name: each.between(EARLIEST, now + 1) for name, each in weather.items()}}
    warnings = uploads.future_load(series, readings.get("load", Readings.empty()).between(now + 1, LATEST))
    run = uploads.store_run_of_now(connection, series, ahead, now, dry_run) if ahead else None
    if run:
        warnings += (uploads.future_weather(series, now),)
    return {name: each for name, each in rest.items() if len(each)}, warnings, bool(run and run.changes.any)
