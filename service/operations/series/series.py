"""Creating, describing and deleting series."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from sqlalchemy import Connection
from sqlalchemy.exc import IntegrityError

from forecasting.errors import Notice
from forecasting.series import SeriesSettings
from service.operations.context import Context
from service.operations.holders import check_change
from service.operations.names import check_name
from service.operations.series.misdated import load_end
from service.operations.weather.stations import keys_of
from service.storage import jobs
from service.storage.artifacts import series_folder
from service.storage.models import models
from service.storage.series import readings
from service.storage.series import series as stored
from service.storage.series.readings import Span
from service.storage.series.series import Series
from service.storage.weather import stations
from service.storage.weather.stations import Station


@dataclass(frozen=True)
class Overview:
    series: Series
    spans: Mapping[str, Span]
    active_models: Mapping[str, str]
    load_end: int | None
    """Of the newest reading that is not misdated."""
    stations: Sequence[Station]


def put(
    context: Context,
    series_id: str,
    settings: SeriesSettings,
    description: str | None = None,
    station_ids: Sequence[str] = (),
) -> tuple[Overview, bool]:
    """Creates or updates a series, and says whether it was created."""
    check_name(series_id, "A series' id")
    try:
        return _put(context, series_id, settings, description, station_ids)
    except IntegrityError:
        # A row that does not exist cannot be locked, so another request may have created it first.
        return _put(context, series_id, settings, description, station_ids)


def get(context: Context, series_id: str) -> Overview:
    with context.database.read() as connection:
        return _overviews(context, connection, [stored.get(connection, series_id)])[0]


def listed(context: Context, after: str | None, limit: int, among: Collection[str] | None = None) -> list[Overview]:
    with context.database.read() as connection:
        return _overviews(context, connection, stored.listed(connection, after, limit, among))


def delete(context: Context, series_id: str) -> None:
    with context.database.write() as connection:
        series = stored.get(connection, series_id, lock=True)
        jobs.cancel_all(connection, series.key, Notice("series_deleted", "The series was deleted."), context.now())
        stored.delete(connection, series.key)
    context.artifacts.delete(series_folder(series.key))


def _put(
    context: Context, series_id: str, settings: SeriesSettings, description: str | None, station_ids: Sequence[str]
) -> tuple[Overview, bool]:
    with context.database.write() as connection:
        series = stored.find(connection, series_id, lock=True)
        wanted = keys_of(connection, station_ids)
        linked = [station.key for station in stations.of_series(connection, [series.key])[series.key]] if series else []
        if series is None:
            stored.insert(connection, series_id, settings, description, context.now())
        elif (series.settings, series.description, linked) != (settings, description, wanted):
            check_change(connection, series, settings, trained=bool(models.listed(connection, series.key, None, 1)))
            stored.update(connection, series.key, settings, description)
        current = stored.get(connection, series_id)
        if wanted != linked:
            stations.link(connection, current.key, wanted)
        return _overviews(context, connection, [current])[0], series is None


def _overviews(context: Context, connection: Connection, found: list[Series]) -> list[Overview]:
    keys = [series.key for series in found]
    spans, active = readings.spans(connection, found), models.active_ids(connection, keys)
    used = stations.of_series(connection, keys)
    now, overviews = context.now(), []
    for series in found:
        load = spans[series.key].get("load")
        end = None if load is None else load.end if load.end <= now else load_end(connection, series, now)
        overviews.append(Overview(series, spans[series.key], active[series.key], end, used[series.key]))
    return overviews
