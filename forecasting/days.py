"""Load and weather on the local clock, as a grid of days by slots. This is all that a predictor sees."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from forecasting.arrays import Bools, Floats, Ints
from forecasting.features.calendar import Calendar
from forecasting.series import SeriesSettings
from forecasting.smoothing import decaying_sums

LOOKBACK = 8
"""How many days back a predictor may look."""


class WeatherGrids:
    """Gap-free weather, as (scenarios, days, slots) for each variable. Scenario 0 is the expected weather."""

    def __init__(self, grids: Mapping[str, Floats]) -> None:
        self.grids = grids
        self._smoothed: dict[tuple[str, float], Floats] = {}

    def get(self, variable: str, half_life: float = 0) -> Floats:
        """The variable, exponentially smoothed over time if ``half_life`` (hours) is given."""
        grid = self.grids[variable]
        if not half_life:
            return grid
        if (variable, half_life) not in self._smoothed:
            keep = 0.5 ** (24 / grid.shape[2] / half_life)
            line = (1 - keep) * grid.reshape(len(grid), -1)
            line[:, 0] += keep * grid[:, 0].mean(axis=1)
            self._smoothed[variable, half_life] = decaying_sums(line, keep).reshape(grid.shape)
        return self._smoothed[variable, half_life]


@dataclass(frozen=True)
class Days:
    """Consecutive local days; row 0 is ``first_day``. Every day has the same slots, whatever the clock did."""

    settings: SeriesSettings
    first_day: int
    load: Floats
    """(days, slots), cleaned, with gaps filled so that it can serve as input."""
    measured: Bools
    """Where ``load`` is a sound reading. Nothing else may serve as a target or be scored."""
    weather: WeatherGrids
    weather_known: Bools
    """For each day, whether its temperature was known and not estimated."""
    events: Mapping[str, Floats] = field(default_factory=dict)
    """(days, slots) for each name: the share of the interval that it covers."""
    extra_holidays: Mapping[int, str] = field(default_factory=dict)
    """The days that an event makes a holiday, with its name."""

    def __len__(self) -> int:
        return len(self.load)

    @property
    def variables(self) -> tuple[str, ...]:
        """The weather variables that the series has enough of."""
        return tuple(self.weather.grids)

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar(self.settings, self.first_day + np.arange(len(self)), self.extra_holidays)

    @cached_property
    def target(self) -> Floats:
        """``load``, with NaN where it was not measured."""
        return np.where(self.measured, self.load, np.nan)

    @cached_property
    def totals(self) -> Floats:
        """(days, 2): each day's average and peak load, NaN where over a tenth of the day was not measured."""
        whole = self.measured.mean(axis=1, keepdims=True) >= 0.9
        return np.where(whole, np.stack([self.load.mean(axis=1), self.load.max(axis=1)], axis=1), np.nan)

    @cached_property
    def usable_rows(self) -> Ints:
        """The days to learn from: mostly measured, like the day before, with weather and a full look-back."""
        sound = self.measured.mean(axis=1) >= 0.5
        usable = sound & np.roll(sound, 1) & self.weather_known
        return np.flatnonzero(usable[LOOKBACK:]) + LOOKBACK

    def with_only(self, variables: Iterable[str]) -> "Days":
        """Without any other weather."""
        grids = {name: self.weather.grids[name] for name in variables}
        return replace(
            self, weather=WeatherGrids(grids), weather_known=self.weather_known | ("temperature" not in grids)
        )

    def spread(self, values: Floats) -> Floats:
        """(days, slots) from an entry for each usable row, with NaN on other days."""
        grid = np.full(self.load.shape, np.nan)
        grid[self.usable_rows] = values
        return grid

    def since(self, row: int, weather: WeatherGrids) -> "Days":
        """The days from this row on, under other weather."""
        return replace(
            self,
            first_day=self.first_day + row,
            load=self.load[row:],
            measured=self.measured[row:],
            weather=weather,
            weather_known=self.weather_known[row:],
            events={name: grid[row:] for name, grid in self.events.items()},
        )

    def cases(self, rows: Ints) -> "Cases":
        past = self.load[rows[:, None] + np.arange(-LOOKBACK, 0)]
        return Cases(self, rows, past, np.zeros(len(rows), np.int64))


@dataclass(frozen=True)
class Cases:
    """Days to forecast, each with the load of the days before it and nothing of its own.

    When a forecast reaches past tomorrow, the latest of those days are themselves forecasts.
    """

    _days: Days
    rows: Ints
    past: Floats
    """(cases, LOOKBACK, slots); the last is yesterday."""
    scenarios: Ints
    unseen: float = 0.0
    """The share of yesterday that is itself a forecast."""

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def settings(self) -> SeriesSettings:
        return self._days.settings

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar(self.settings, self._days.first_day + self.rows, self._days.extra_holidays)

    def load(self, back: int) -> Floats:
        """(cases, slots): the load 1 to LOOKBACK days before."""
        return self.past[:, LOOKBACK - back]

    def weather(self, variable: str, back: int = 0, half_life: float = 0) -> Floats:
        """(cases, slots): the weather of the day itself, or of up to LOOKBACK days before."""
        return self._days.weather.get(variable, half_life)[self.scenarios, self.rows - back]

    def week_of_weather(self, variable: str, half_life: float = 0) -> Floats:
        """(8, cases, slots): as ``weather``, for each of 0 to 7 days before."""
        return self._days.weather.get(variable, half_life)[self.scenarios, self.rows - np.arange(8)[:, None]]

    def event(self, name: str, back: int = 0) -> Floats:
        """(cases, slots): the share of each interval that events of this name cover."""
        grid = self._days.events.get(name)
        return np.zeros_like(self.load(1)) if grid is None else grid[self.rows - back]

    def select(self, which: Ints | Bools | slice) -> "Cases":
        return replace(self, rows=self.rows[which], past=self.past[which], scenarios=self.scenarios[which])

    def following(self, load: Floats, unseen: float = 1.0) -> "Cases":
        """The next day's cases, given this day's load and the share of it that is a forecast."""
        past = np.concatenate([self.past[:, 1:], load[:, None]], axis=1)
        return replace(self, rows=self.rows + 1, past=past, unseen=unseen)
