"""The geometry of the HTML report's chart."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby, pairwise
from typing import Any

WIDTH, HEIGHT = 960, 380
LEFT, RIGHT, TOP, BOTTOM = 80, WIDTH - 16, 12, HEIGHT - 32
_BANDS = {"90": ("0.05", "0.95"), "50": ("0.25", "0.75")}

Reading = tuple[str, float | None]
"""The start of an interval, and its load."""
_Vertex = tuple[float, float]


@dataclass(frozen=True)
class Chart:
    """Lines and areas are SVG paths, and ticks are (place, label)."""

    measured: str
    forecast: str
    bands: Mapping[str, str]
    time_ticks: Sequence[tuple[float, str]]
    load_ticks: Sequence[tuple[float, str]]


def chart(points: Sequence[Mapping[str, Any]], readings: Sequence[Reading]) -> Chart:
    """A value is drawn level across its interval, since it is that interval's average."""
    line = _steps(points, [point["value"] for point in points])
    bands = {
        name: _steps(points, [point["quantiles"][high] for point in points])
        + _steps(points, [point["quantiles"][low] for point in points])[::-1]
        for name, (low, high) in _BANDS.items()
        if {low, high} <= points[0]["quantiles"].keys()
    }
    runs = _measured(readings)
    times, loads = zip(*(vertex for each in (line, *bands.values(), *runs) for vertex in each), strict=True)
    levels, decimals = _levels(min(loads), max(loads))
    first, last = min(times), max(times)

    def x(time: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * (time - first) / (last - first), 1)

    def y(load: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * (load - levels[0]) / (levels[-1] - levels[0]), 1)

    def path(vertices: Iterable[_Vertex]) -> str:
        return "M" + "L".join(f"{x(time)},{y(load)}" for time, load in vertices)

    starts = [start for start, _ in readings] + [point["start"] for point in points]
    return Chart(
        "".join(map(path, runs)),
        path(line),
        {name: path(outline) + "Z" for name, outline in bands.items()},
        [
            (x(day.timestamp()), f"{day:%a} {day.day} {day:%b}")
            for day in _midnights(starts)
            if day.timestamp() >= first
        ],
        [(y(level), f"{level:z,.{decimals}f}") for level in levels],
    )


def _seconds(text: str) -> float:
    return datetime.fromisoformat(text).timestamp()


def _steps(points: Sequence[Mapping[str, Any]], values: Sequence[float]) -> list[_Vertex]:
    pairs = zip(points, values, strict=True)
    return [(_seconds(point[edge]), value) for point, value in pairs for edge in ("start", "end")]


def _measured(readings: Sequence[Reading]) -> list[list[_Vertex]]:
    """One line for each run of readings, so that a gap shows as one."""
    starts = [_seconds(start) for start, _ in readings]
    step = min((later - earlier for earlier, later in pairwise(starts)), default=0)
    known = [(start, load) for start, (_, load) in zip(starts, readings, strict=True) if load is not None]
    runs = groupby(enumerate(known), key=lambda each: each[1][0] - each[0] * step)
    return [[(start + shift, load) for _, (start, load) in run for shift in (0, step)] for _, run in runs]


def _levels(low: float, high: float) -> tuple[list[float], int]:
    """Round loads that enclose the range, and the decimals that they need."""
    rough = (high - low or abs(high) or 1) / 6
    power = math.floor(math.log10(rough))
    step = next(factor * 10.0**power for factor in (1, 2, 5, 10) if factor * 10.0**power >= rough)
    return [place * step for place in range(math.floor(low / step), math.floor(high / step) + 2)], max(-power, 0)


def _midnights(starts: Iterable[str]) -> list[datetime]:
    """Up to ten, evenly picked."""
    days = sorted({datetime.fromisoformat(start) for start in starts if start[11:16] == "00:00"})
    return days[:: math.ceil(len(days) / 10) or 1]
