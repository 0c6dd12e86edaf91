"""Stored readings, as the library wants them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from sqlalchemy import Connection

from forecasting.core.clock import EARLIEST, LATEST
from forecasting.core.readings import Readings
from forecasting.events import Event
from forecasting.history import History, WeatherIssue
from forecasting.series import SeriesSettings
from forecasting.totals.loads import total_history
from forecasting.totals.members import total_span
from service.operations.series.misdated import misdated_from
from service.operations.totals.tree import tree_of
from service.storage.series import readings
from service.storage.series.annotations import events
from service.storage.series.series import Series
from service.storage.weather import weather
from service.storage.weather.stations import Station, of_series


def load_history(
    connection: Connection,
    series: Series,
    start: int = EARLIEST,
    end: int = LATEST,
    issued_by: int = LATEST,
    stations: Sequence[Station] | None = None,
    *,
    now: int | None = None,
) -> History:
    """As ``own_history``, but the load of a total without a meter is the sum of its members'."""
    history = own_history(connection, series, start, end, issued_by, stations, now=now)
    if history.load_span is None and (total := tree_of(connection, series, now)) and (span := total_span(total)):
        low, high = max(series.clock.ceil(start), span[0]), min(series.clock.floor(end), span[1])
        return total_history(total, history, low, high) if low < high else history
    return history


def own_history(
    connection: Connection,
    series: Series,
    start: int = EARLIEST,
    end: int = LATEST,
    issued_by: int = LATEST,
    stations: Sequence[Station] | None = None,
    *,
    now: int | None = None,
) -> History:
    """The intervals that lie wholly in the range, and the weather forecast runs that say anything about it.

    Events are known in advance, so those after the range come too. ``stations`` defaults to the series' own, and
    however many there are, their weather takes two queries. Given ``now``, misdated load is left out.
    """
    settings, start, end = series.settings, series.clock.ceil(start), series.clock.floor(end)
    if stations is None:
        stations = of_series(connection, [series.key])[series.key]
    (runs,) = weather.read(connection, [series], start, end, issued_by)
    observed = readings.read(connection, series, start, end)
    if now is not None and "load" in observed:
        observed["load"] = observed["load"].between(start, misdated_from(connection, series, now))
    measured = readings.read_many(connection, stations, start, end) if stations else []
    forecast = weather.read(connection, stations, start, end, issued_by)
    shared = {
        station.id: History.of_station(settings, station.temperature_unit, observations, issues)
        for station, observations, issues in zip(stations, measured, forecast, strict=True)
    }
    return history_of(settings, observed, runs, events.in_force(connection, series.key, start), shared)


def history_of(
    settings: SeriesSettings,
    observed: Mapping[str, Readings],
    runs: Sequence[WeatherIssue],
    in_force: Sequence[Event],
    stations: Mapping[str, History],
) -> History:
    def named(found: Mapping[str, Readings]) -> dict[str, Readings]:
        """An input that has left the settings stays stored, and is no longer read."""
        return {name: each for name, each in found.items() if name == "load" or name in settings.weather_variables}

    issues = [WeatherIssue(run.issued_at, kept) for run in runs if (kept := named(run.readings))]
    history = History.from_readings(settings, named(observed), issues, in_force)
    return replace(history, stations=stations) if stations else history
