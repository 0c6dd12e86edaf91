"""One value a day of load and weather, NaN where it was not measured."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.errors import InvalidInput
from forecasting.features.calendar import Calendar
from forecasting.features.days import Days
from forecasting.history import History
from forecasting.weather.stations import candidates

LOADS = ("average_load", "peak_load")
DAY_CHOICES = ("all", "working", "off")
_FEWEST_READINGS = 4
"""Of a weather variable in a day, for the day to count as measured. Six-hourly reports just do. Set by judgement."""


@dataclass(frozen=True)
class Daily:
    calendar: Calendar
    loads: Mapping[str, Floats]
    """Each of LOADS."""
    weather: Mapping[str, Floats]
    """(days, slots) of each variable."""
    chosen: Bools
    """The days to analyse. The others may still serve as the day before."""

    @classmethod
    def of(cls, history: History, days: Days, which: str) -> "Daily":
        if which not in DAY_CHOICES:
            raise InvalidInput(f"days must be one of {', '.join(DAY_CHOICES)}, not {which[:40]!r}.")
        weather = {}
        for variable in days.variables:
            readings = np.max([_readings(each, variable, days) for each in candidates(history).values()], axis=0)
            measured = (readings >= _FEWEST_READINGS) & (days.weather_known | (variable != "temperature"))
            weather[variable] = np.where(measured[:, None], days.weather.get(variable)[0], np.nan)
        kind = np.full(len(days), True) if which == "all" else days.calendar.day_off == (which == "off")
        loads = dict(zip(LOADS, days.totals.T, strict=True))
        return cls(days.calendar, loads, weather, kind & np.isfinite(days.totals[:, 0]))

    @property
    def temperature(self) -> Floats:
        """Each day's average."""
        grid = self.weather.get("temperature")
        return np.full(len(self.chosen), np.nan) if grid is None else grid.mean(axis=1)


def _readings(history: History, variable: str, days: Days) -> Ints:
    """How many it has on each day."""
    times = history.times[np.isfinite(history.values(variable, history.start, history.end))]
    rows = history.settings.clock.locate(times)[0] - days.first_day
    return np.bincount(rows[(rows >= 0) & (rows < len(days))], minlength=len(days))


def earlier(values: Floats, back: int) -> Floats:
    """Each entry's value ``back`` entries before."""
    return np.concatenate([np.full(back, np.nan), values])[: len(values)]


def varies(values: Floats) -> bool:
    """By more than rounding."""
    return bool(len(values) and np.ptp(values) > 1e-9 * np.abs(values).max())
