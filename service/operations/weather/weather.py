"""Looking at and removing the stored weather forecast runs."""

from forecasting.core.clock import Moment
from service.errors import NotFound
from service.operations.context import Context
from service.operations.series.observations import Rows
from service.storage.series import series as stored
from service.storage.series.series import Series
from service.storage.weather import weather
from service.storage.weather.weather import WeatherRunSummary


def listed(context: Context, series_id: str, before: int | None, limit: int) -> tuple[Series, list[WeatherRunSummary]]:
    with context.database.read() as connection:
        series = stored.get(connection, series_id)
        return series, weather.summaries(connection, series.key, before, limit)


def get(context: Context, series_id: str, issued_at: Moment) -> Rows:
    with context.database.read() as connection:
        series = stored.get(connection, series_id)
        time = series.clock.time(issued_at, "issued_at")
        run = weather.find(connection, series.key, time)
    if run is None:
        raise _no_run(series, time)
    return Rows.of(series.clock, run.readings)


def delete(context: Context, series_id: str, issued_at: Moment) -> None:
    with context.database.write() as connection:
        series = stored.get(connection, series_id, lock=True)
        time = series.clock.time(issued_at, "issued_at")
        if not weather.delete(connection, series.key, time):
            raise _no_run(series, time)
        stored.bump(connection, series.key)


def _no_run(series: Series, issued_at: int) -> NotFound:
    return NotFound(
        f"No weather forecast was issued at {series.clock.text(issued_at)}. "
        f"GET /v1/series/{series.id}/weather-forecasts lists the runs.",
        code="weather_forecast_not_found",
    )
