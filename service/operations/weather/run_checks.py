"""Warnings about weather forecast runs that are being uploaded. The runs are stored all the same."""

from collections.abc import Sequence

from forecasting.core.clock import Clock
from forecasting.errors import Notice
from forecasting.history import WeatherIssue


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


def _end(run: WeatherIssue) -> int:
    return max(int(each.starts[-1] + each.seconds[-1]) for each in run.readings.values())
