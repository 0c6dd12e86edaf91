"""The checks that a reply's times and values must pass before any of them is used."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import DAY, EARLIEST, HOUR, LATEST
from forecasting.core.readings import Readings
from forecasting.core.variables import WEATHER
from forecasting.errors import Notice
from service.providers.provider import bad_reply

_MOST_IMPOSSIBLE = 0.05
"""A larger share of impossible values shows a wrong unit or a broken model, not a stray fault. Set by judgement."""
_FEWEST_HOURS = 18
"""Of the next 24, for which a run must give a temperature. Set by judgement."""


def checked_times(title: str, cells: Any) -> Ints:
    if not isinstance(cells, list) or not all(type(cell) is int and EARLIEST < cell < LATEST for cell in cells):
        raise bad_reply(title, "has unreadable times")
    times = np.array(cells, np.int64)
    if not len(times) or (np.diff(times) <= 0).any() or (times % HOUR).any():
        raise bad_reply(title, "has no times, or times that are not whole hours in order")
    return times


def checked_values(title: str, variable: str, cells: Any, count: int) -> Floats:
    """NaN for a null, and for the odd value that cannot be."""
    words = WEATHER[variable].words
    if not isinstance(cells, list) or len(cells) != count:
        raise bad_reply(title, f"does not give the {words} for each of its times")
    if not all(cell is None or type(cell) in (int, float) for cell in cells):
        raise bad_reply(title, f"has a {words} that is not a number")
    low, high = WEATHER[variable].limits
    values = np.array([cell if cell is not None and low <= cell <= high else np.nan for cell in cells], float)
    given = count - cells.count(None)
    if given - np.isfinite(values).sum() > _MOST_IMPOSSIBLE * given:
        raise bad_reply(title, f"has many impossible values of {words}")
    return values


def as_readings(times: Ints, values: Floats, seconds: Ints | int = HOUR) -> Readings:
    return Readings(times, np.broadcast_to(seconds, times.shape), values).select(~np.isnan(values))


def checked_run(title: str, found: Mapping[str, Readings], now: int) -> tuple[dict[str, Readings], tuple[Notice, ...]]:
    """The variables that have values, and a warning for those that have none ahead."""
    if len(found["temperature"].between(now, now + DAY)) < _FEWEST_HOURS:
        raise bad_reply(title, "lacks the temperature for much of the next 24 hours")
    missing = [WEATHER[name].words for name, each in found.items() if not len(each.between(now, LATEST))]
    warnings = (Notice("provider_incomplete", f"{title} forecasts no {', '.join(missing)} here."),) if missing else ()
    return {name: each for name, each in found.items() if len(each)}, warnings
