"""Creating, describing and deleting series."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from sqlalchemy import Connection
from sqlalchemy.exc import IntegrityError

from forecasting.errors import Notice
from forecasting.series import SeriesSettings
from service.errors import Conflict
from service.operations.context import Context
from service.operations.names import check_name
from service.storage import jobs
from service.storage.artifacts import series_folder
from service.storage.models import models
from service.storage.series import readings
from service.storage.series import series as stored
from service.storage.series.readings import Span
from service.storage.series.series import Series
from service.storage.weather import weather

MEANING = ("timezone", "resolution_minutes", "unit", "temperature_unit")
"""The settings that say what stored numbers mean."""


@dataclass(frozen=True)
class Overview:
    series: Series
    spans: Mapping[str, Span]
    active_models: Mapping[str, str]


def put(
    context: Context, series_id: str, settings: SeriesSettings, description: str | None = None
) -> tuple[Overview, bool]:
    """Creates or updates a series, and says whether it was created."""
    check_name(series_id, "A series' id")
    try:
        return _put(context, series_id, settings, description)
    except IntegrityError:
        # A row that does not exist cannot be locked, so another request may have created it first.
        return _put(context, series_id, settings, description)


def get(context: Context, series_id: str) -> Overview:
    with context.database.read() as connection:
        return _overviews(connection, [stored.get(connection, series_id)])[0]


def listed(context: Context, after: str | None, limit: int, among: Collection[str] | None = None) -> list[Overview]:
    with context.database.read() as connection:
        return _overviews(connection, stored.listed(connection, after, limit, among))


def delete(context: Context, series_id: str) -> None:
    with context.database.write() as connection:
        series = stored.get(connection, series_id, lock=True)
        jobs.cancel_all(connection, series.key, Notice("series_deleted", "The series was deleted."), context.now())
        stored.delete(connection, series.key)
    context.artifacts.delete(series_folder(series.key))


def changed_meaning(old: SeriesSettings, new: SeriesSettings) -> list[str]:
    return [name for name in MEANING if getattr(old, name) != getattr(new, name)]


def require_same_meaning(series: Series, earlier: SeriesSettings) -> None:
    """For work that was done without the series' lock, before its result is stored."""
    if changed := changed_meaning(earlier, series.settings):
        raise Conflict(f"The series' {changed[0]} changed meanwhile. Send the request again.", code="series_changed")


def _put(context: Context, series_id: str, settings: SeriesSettings, description: str | None) -> tuple[Overview, bool]:
    with context.database.write() as connection:
        series = stored.find(connection, series_id, lock=True)
        if series is None:
            stored.insert(connection, series_id, settings, description, context.now())
        elif (series.settings, series.description) != (settings, description):
            _check_change(connection, series, settings)
            stored.update(connection, series.key, settings, description)
        return _overviews(connection, [stored.get(connection, series_id)])[0], series is None


def _check_change(connection: Connection, series: Series, settings: SeriesSettings) -> None:
    variables = {*readings.spans(connection, [series.key])[series.key], *weather.variables(connection, series.key)}
    trained = bool(models.listed(connection, series.key, None, 1))
    in_use = {"unit": "load" in variables, "temperature_unit": "temperature" in variables}
    for name in changed_meaning(series.settings, settings):
        if trained or in_use.get(name, bool(variables)):
            old, new = getattr(series.settings, name), getattr(settings, name)
            raise Conflict(
                f"Changing {name} from {old} to {new} would alter the meaning of stored data. "
                f"Send {name} as {old} (a setting left out takes its default), or create another series.",
                code="settings_in_use",
            )


def _overviews(connection: Connection, found: list[Series]) -> list[Overview]:
    keys = [series.key for series in found]
    spans, active = readings.spans(connection, keys), models.active_ids(connection, keys)
    return [Overview(series, spans[series.key], active[series.key]) for series in found]
