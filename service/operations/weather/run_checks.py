"""Warnings about weather forecast runs that are being uploaded. The runs are stored all the same."""

import math
from collections.abc import Sequence

from sqlalchemy import Connection

from forecasting.core.clock import DAY, EARLIEST, Clock
from forecasting.errors import Notice
from forecasting.history import History, WeatherIssue
from forecasting.weather.plausibility import COMPARED_DAYS, run_warnings
from service.operations.series.histories import own_history
from service.storage.holders import Holder
from service.storage.series import readings
from service.storage.series.series import Series

_CHECKED_RUNS = 8
"""Each check reads two weeks of measurements, so only a sample of an archive's runs is checked."""


def untimely(clock: Clock, runs: Sequence[WeatherIssue], now: int) -> tuple[Notice, ...]:
    if future := [run for run in runs if run.issued_at > now]:
        issued = clock.text(future[0].issued_at)
        return (Notice("future_issue", f"issued_at ({issued}) lies in the future; forecasts ignore it until then."),)
    if past := [run for run in runs if _end(run) <= run.issued_at]:
        issued = clock.text(past[0].issued_at)
        detail = (
            f"All of this weather lies before issued_at ({issued}). Give issued_at, or send it as observations."
            if len(runs) == 1
            else f"In {len(past):,} of the {len(runs):,} runs, all of the weather lies before issued_at, first at "
            f"{issued}. Check the issued_at column."
        )
        return (Notice("past_weather", detail),)
    return ()


def implausible(connection: Connection, holder: Holder, runs: Sequence[WeatherIssue]) -> tuple[Notice, ...]:
    """The warnings of the newest run that does not fit what was measured before it."""
    for run in runs[:: -math.ceil(len(runs) / _CHECKED_RUNS)]:
        if found := run_warnings(_measured_before(connection, holder, run.issued_at), run):
            return found
    return ()


def _measured_before(connection: Connection, holder: Holder, time: int) -> History:
    """For a series, its stations stand in for a variable that it does not measure itself."""
    start = time - COMPARED_DAYS * DAY
    if not isinstance(holder, Series):
        return History.from_readings(holder.settings, readings.read(connection, holder, start, time))
    history = own_history(connection, holder, start, time, issued_by=EARLIEST)
    start, end = holder.clock.ceil(start), holder.clock.floor(time)
    weather = {
        name: source.values(name, start, end)
        for source in reversed([history, *history.stations.values()])
        for name in source.weather
    }
    return History(holder.settings, start, history.values("load", start, end), weather)


def _end(run: WeatherIssue) -> int:
    return max(int(each.starts[-1] + each.seconds[-1]) for each in run.readings.values())
