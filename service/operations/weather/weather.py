"""Looking at and removing the stored weather forecast runs."""

from forecasting.core.clock import Moment
from service.errors import NotFound
from service.operations.context import Context
from service.operations.holders import HolderId, bump
from service.operations.series.observations import Rows
from service.storage.holders import Holder
from service.storage.weather import weather
from service.storage.weather.weather import WeatherRunSummary


def listed(context: Context, which: HolderId, before: int | None, limit: int) -> tuple[Holder, list[WeatherRunSummary]]:
    with context.database.read() as connection:
        holder = which.get(connection)
        return holder, weather.summaries(connection, holder, before, limit)


def get(context: Context, which: HolderId, issued_at: Moment) -> Rows:
    with context.database.read() as connection:
        holder = which.get(connection)
        time = holder.clock.time(issued_at, "issued_at")
        run = weather.find(connection, holder, time)
    if run is None:
        raise _no_run(holder, time)
    return Rows.of(holder.clock, run.readings)


def delete(context: Context, which: HolderId, issued_at: Moment) -> None:
    with context.database.write() as connection:
        holder = which.get(connection, lock=True)
        time = holder.clock.time(issued_at, "issued_at")
        if not weather.delete(connection, holder, time):
            raise _no_run(holder, time)
        bump(connection, holder)


def _no_run(holder: Holder, issued_at: int) -> NotFound:
    return NotFound(
        f"No weather forecast was issued at {holder.clock.text(issued_at)}. "
        f"GET /v1/{holder.kind.collection}/{holder.id}/weather-forecasts lists the runs.",
        code="weather_forecast_not_found",
    )
