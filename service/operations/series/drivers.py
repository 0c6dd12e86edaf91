"""What drives a stored series' load."""

from forecasting.core.clock import Moment
from forecasting.drivers import Drivers, analyse_drivers
from service.operations.context import Context
from service.operations.periods import period
from service.operations.series.histories import load_history
from service.storage.series import series as stored
from service.storage.series.series import Series


def analyse(
    context: Context, series_id: str, start: Moment | None, end: Moment | None, days: str
) -> tuple[Series, Drivers]:
    with context.database.read() as connection:
        series = stored.get(connection, series_id)
        low, high = period(series.clock, start, end)
        history = load_history(connection, series, low, high, issued_by=low, now=context.now())
    return series, analyse_drivers(history, days)
