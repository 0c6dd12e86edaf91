"""Linear correlations (Rajagopalan, 1993, Table 1, and the neuro-fuzzy paper, section 3.2)."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.drivers.daily import LOADS, Daily, earlier, varies
from forecasting.drivers.temperature import TemperatureResponse
from forecasting.features.days import Days

FEWEST_PAIRS = 7
"""The fewest pairs of values that a correlation is given for. Set by judgement."""
LONGEST_LAG_HOURS = 168
"""A week, so that both the daily and the weekly cycle show."""

_WHEN = {0: "", 1: " of the day before", 2: " two days before", 7: " a week before"}
_TEMPERATURES: dict[str, tuple[str, Callable[..., Floats]]] = {
    "mean": ("average", np.mean),
    "max": ("highest", np.max),
    "min": ("lowest", np.min),
}
_PREVIOUS_LOADS = tuple(f"{name}_1" for name in LOADS)
_FORECAST_TEMPERATURES = (*(f"{name}_temperature" for name in _TEMPERATURES), "degrees_from_comfort")


@dataclass(frozen=True)
class Correlation:
    input: str
    meaning: str
    days: int
    average_load: float | None
    peak_load: float | None


@dataclass(frozen=True)
class Lag:
    hours: int
    correlation: float | None


@dataclass(frozen=True)
class Composite:
    """The mean of the two correlations. The temperature's counts by its size, or heating would cancel the load's."""

    value: float
    load_input: str
    load_correlation: float
    temperature_input: str
    temperature_correlation: float


def pearson(first: Floats, second: Floats) -> float | None:
    """Over the pairs that are known; None if they are too few, or if either side is constant."""
    known = np.isfinite(first) & np.isfinite(second)
    first, second = first[known], second[known]
    if len(first) < FEWEST_PAIRS or not (varies(first) and varies(second)):
        return None
    return float(np.corrcoef(first, second)[0, 1])


def correlations(daily: Daily, response: TemperatureResponse | None) -> tuple[Correlation, ...]:
    loads = [np.where(daily.chosen, daily.loads[name], np.nan) for name in LOADS]
    return tuple(
        Correlation(name, meaning, int(np.isfinite(values[daily.chosen]).sum()), *(pearson(values, y) for y in loads))
        for name, meaning, values in _inputs(daily, response)
    )


def _inputs(daily: Daily, response: TemperatureResponse | None) -> Iterator[tuple[str, str, Floats]]:
    yield "average_load", "average load of the day itself", daily.loads["average_load"]
    for name, load in daily.loads.items():
        words = name.replace("_", " ")
        for back in (1, 2, 7):
            yield f"{name}_{back}", words + _WHEN[back], earlier(load, back)
        for back in (1, 2):
            yield f"{name}_change_{back}", f"{words} less that{_WHEN[back]}", load - earlier(load, back)
    yield "day_off", "1 on a weekend or a holiday", daily.calendar.day_off.astype(float)
    for variable, grid in daily.weather.items():
        if variable != "temperature":
            yield variable, f"average {variable.replace('_', ' ')}", grid.mean(axis=1)
            continue
        for name, (words, summary) in _TEMPERATURES.items():
            for back in (0, 1, 2):
                suffix = f"_{back}" if back else ""
                yield (
                    f"{name}_temperature{suffix}",
                    f"{words} temperature{_WHEN[back]}",
                    earlier(summary(grid, 1), back),
                )
        # Where load both heats and cools, the two cancel in a correlation with the temperature itself.
        if response and response.heating and response.cooling:
            middle = np.clip(daily.temperature, response.heating.threshold, response.cooling.threshold)
            meaning = "how far the average temperature is into the range of heating or of cooling"
            yield "degrees_from_comfort", meaning, np.abs(daily.temperature - middle)


def composite(found: Sequence[Correlation], load: str) -> Composite | None:
    """From the previous day's load and the day's temperature that each go best with ``load``, one of LOADS."""
    known = {each.input: value for each in found if (value := getattr(each, load)) is not None}
    previous = max((name for name in _PREVIOUS_LOADS if name in known), key=known.__getitem__, default=None)
    temperature = max(
        (name for name in _FORECAST_TEMPERATURES if name in known), key=lambda name: abs(known[name]), default=None
    )
    if previous is None or temperature is None:
        return None
    value = (known[previous] + abs(known[temperature])) / 2
    return Composite(value, previous, known[previous], temperature, known[temperature])


def autocorrelation(days: Days) -> tuple[Lag, ...]:
    """Of hourly average load on the local clock, so that a lag of 24 is the same hour across a clock change."""
    hourly = days.target.reshape(len(days) * 24, -1).mean(axis=1)
    return tuple(Lag(lag, pearson(hourly[lag:], hourly[:-lag])) for lag in range(1, LONGEST_LAG_HOURS + 1))
