"""The data of charts of lines, bands and markers. Times go as the series' own clock shows them, with no zone."""

import math
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any, Literal

from forecasting.core.clock import Clock
from forecasting.results import Point

Kind = Literal["line", "dotted-line", "dots", "crosses"]


def trace(
    name: str,
    kind: Kind,
    colour: str,
    x: Iterable[float | str],
    y: Iterable[float],
    notes: Iterable[str] | None = None,
) -> dict[str, Any]:
    """``colour`` is one of the theme's, and ``notes`` show under the pointer."""
    values = [None if math.isnan(value) else float(f"{value:.7g}") for value in y]
    return {"name": name, "kind": kind, "colour": colour, "x": [*x], "y": values, "notes": notes and [*notes]}


def forecast_trace(points: Sequence[Point]) -> dict[str, Any]:
    """With a bar from the 5% to the 95% quantile at each point."""
    starts, values = (_clock_face(point.start) for point in points), (point.value for point in points)
    return {
        **trace("Forecast, with its 90% band", "dotted-line", "accent", starts, values),
        "below": [point.value - point.quantiles[0.05] for point in points],
        "above": [point.quantiles[0.95] - point.value for point in points],
    }


def clock_faces(clock: Clock, times: Iterable[int]) -> list[str]:
    return [_clock_face(clock.local(time)) for time in times]


def _clock_face(time: datetime) -> str:
    return f"{time:%Y-%m-%d %H:%M}"
