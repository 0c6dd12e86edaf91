"""The data of the chart of load. Every label is made here, so the browser's own time zone never enters."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.clock import HOUR, LATEST
from forecasting.core.grid import Grid
from forecasting.results import PeakHour, Point
from service.api.blueprint import context
from service.console import wording
from service.console.forecast_origin import ForecastOrigin
from service.operations.forecasts import timeline
from service.operations.forecasts.forecasts import ServedForecast
from service.operations.forecasts.timeline import Timeline

_LIKELY_PROBABILITY = 0.1
_QUANTILES = {"low90": 0.05, "low50": 0.25, "high50": 0.75, "high90": 0.95}


def timeline_of(origin: ForecastOrigin, days_back: int, served: ServedForecast | None) -> Timeline:
    """Its temperature comes from the stations of the model that made ``served``."""
    clock = origin.clock
    first = clock.day_of(origin.as_of) - days_back
    grid = Grid(clock, first, clock.day_of(origin.end - 1) - first + 1)
    issued_by = LATEST if origin.kind == "latest" else origin.as_of
    stated = served.model.weather if served and served.model else None
    return timeline.read(
        context(), origin.series, grid, origin.as_of, issued_by, stated["stations"] if stated else None
    )


def likely_hours(peak: Point | None) -> list[PeakHour]:
    """The likeliest first: those with one chance in ten or more, and always one."""
    ranked = sorted(peak.peak_hours or (), key=lambda hour: -hour.probability) if peak else []
    return [hour for rank, hour in enumerate(ranked) if rank == 0 or hour.probability >= _LIKELY_PROBABILITY]


def load_chart(
    origin: ForecastOrigin,
    line: Timeline,
    points: Sequence[Point],
    peak: Point | None = None,
    scenario: Sequence[Point] = (),
) -> dict[str, Any]:
    clock, settings, times = origin.clock, origin.series.settings, line.times.tolist()

    def spread(found: Sequence[Point], value: Callable[[Point], float | None]) -> Floats:
        by_time = {int(point.start.timestamp()): value(point) for point in found}
        return np.array([by_time.get(time) for time in times], float)

    lines = {
        "measured": line.load,
        "forecast": spread(points, lambda point: point.value),
        "unadjusted": spread(points, lambda point: point.model_value),
        "issued": line.issued,
        "scenario": spread(scenario, lambda point: point.value),
        "temperature": line.temperature,
        "temperatureUsed": spread(points, lambda point: _temperature(point, "observed", "forecast")),
        "temperatureEstimated": spread(points, lambda point: _temperature(point, "estimated")),
        "temperatureScenario": spread(scenario, lambda point: _temperature(point, "observed", "forecast", "estimated")),
    }
    if not any("temperature" in (point.weather or ()) for point in points):
        lines["temperatureForecast"] = line.temperature_forecast
    for name, level in _QUANTILES.items():
        lines[name] = spread(points, lambda point, level=level: point.quantiles[level])  # type: ignore[misc]
    largest = np.nanmax(np.abs([0, *line.load, *lines["forecast"]]))
    marks = {"live": "Now", "latest": "End of data", "replay": "Replayed from"}
    return {
        "unit": settings.unit,
        "temperatureUnit": settings.unit_of("temperature"),
        "decimals": wording.decimals(largest),
        "step": clock.step,
        "times": times,
        "labels": [wording.moment(time, clock, year=False) for time in times],
        "ticks": [_tick(origin, time) for time in times if clock.local(time).minute == 0],
        "lines": {name: _listed(values) for name, values in lines.items() if not np.isnan(values).all()},
        "asOf": {"time": origin.as_of, "text": marks[origin.kind]},
        "peak": _peak(origin, peak),
    }


def _temperature(point: Point, *sources: str) -> float | None:
    """As the model used it, if it came from one of these sources."""
    used = (point.weather or {}).get("temperature")
    return used.value if used and used.source in sources else None


def _tick(origin: ForecastOrigin, time: int) -> dict[str, Any]:
    clock = origin.clock
    # Where the clock skips midnight, a day starts at one.
    starts_day = clock.day_of(time - 1) != clock.day_of(time)
    text = wording.day(time, clock, year=False) if starts_day else wording.hour(time, clock)
    return {"time": time, "hour": 0 if starts_day else clock.local(time).hour or 1, "text": text}


def _peak(origin: ForecastOrigin, peak: Point | None) -> dict[str, Any] | None:
    if peak is None or peak.peak_time is None:
        return None
    starts = {int(hour.start.timestamp()): hour.probability for hour in likely_hours(peak)}
    return {
        "time": int(peak.peak_time.timestamp()),
        "value": peak.value,
        "text": f"Peak {wording.amount(peak.value)} at {wording.hour(peak.peak_time, origin.clock)}",
        "hours": [{"start": start, "end": start + HOUR, "probability": share} for start, share in starts.items()],
    }


def _listed(values: Floats) -> list[float | None]:
    return [None if np.isnan(value) else float(f"{value:.7g}") for value in values.tolist()]
