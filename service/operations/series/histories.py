"""Stored readings, as the library wants them."""

from sqlalchemy import Connection

from forecasting.core.clock import EARLIEST, LATEST
from forecasting.history import History
from service.storage.series import readings
from service.storage.series.annotations import events
from service.storage.series.series import Series
from service.storage.weather import weather


def load_history(
    connection: Connection, series: Series, start: int = EARLIEST, end: int = LATEST, issued_by: int = LATEST
) -> History:
    """The intervals that lie wholly in the range, and the weather forecast runs that say anything about it.

    Events are known in advance, so those after the range come too.
    """
    start, end = series.clock.ceil(start), series.clock.floor(end)
    return History.from_readings(
        series.settings,
        readings.read(connection, series.key, start, end),
        weather.read(connection, series.key, start, end, issued_by),
        events.in_force(connection, series.key, start),
    )
