"""A series' history, as charts show it."""

from dataclasses import dataclass, replace

import numpy as np

from forecasting.cleaning import Flag, quality
from forecasting.core.arrays import Floats, Ints
from forecasting.errors import NotEnoughData
from forecasting.features.cleaned_days import training_days
from forecasting.features.weeks import Weeks, monday_of, week_of
from service.operations.context import Context
from service.operations.series.histories import load_history, own_history
from service.storage.series.series import Series


@dataclass(frozen=True)
class FlaggedReadings:
    times: Ints
    values: Floats
    """As stored, with NaN where there is none."""
    flags: list[Flag]


def flagged_readings(context: Context, series: Series, variable: str, start: int, end: int) -> FlaggedReadings:
    """The part of the range that lies within the history. Readings are judged against all of it, as in training."""
    with context.database.read() as connection:
        history = own_history(connection, series, issued_by=0, stations=())
    times = history.times[(history.times >= start) & (history.times < end)]
    values = history.values(variable, int(times[0]), int(times[-1]) + series.clock.step) if len(times) else np.empty(0)
    flags = [each for each in quality(history) if each.variable == variable and each.end > start and each.start < end]
    return FlaggedReadings(times, values, flags)


def weekly_loads(context: Context, series: Series, as_of: int, weeks: int) -> dict[int, float]:
    """The average load of the last whole weeks, by the day number of their Monday. NaN where it was not measured."""
    end = week_of(series.clock.day_of(as_of))
    with context.database.read() as connection:
        start = series.clock.day_start(monday_of(end - weeks))
        history = load_history(connection, series, start, as_of, issued_by=start)
    try:
        found = Weeks.of(training_days(replace(history, weather={}, stations={}, issues=())), end - weeks, end)
    except NotEnoughData:
        return {}
    return {monday_of(found.first + row): load for row, load in enumerate(found.load.tolist())}
