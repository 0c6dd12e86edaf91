"""Load and weather on the local clock, as a grid of days by slots. This is all that a predictor sees."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from forecasting.cleaning.rests import Rest
from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.core.grid import LOOKBACK
from forecasting.core.memo import fingerprint
from forecasting.features.almanac import Almanac
from forecasting.features.calendar import Calendar
from forecasting.features.days_off import DaysOff
from forecasting.features.shift import SUN, Shift
from forecasting.series import SeriesSettings
from forecasting.weather.grids import WeatherGrids
from forecasting.weather.sources import WeatherSources
from forecasting.weather.training import MORNING_SCENARIOS, TrainingWeather

AVERAGE, PEAK = 0, 1
"""The columns of a day's totals."""


@dataclass(frozen=True)
class Days:
    """Consecutive local days; row 0 is ``first_day``. Every day has the same slots, whatever the clock did."""

    settings: SeriesSettings
    first_day: int
    load: Floats
    """(days, slots), cleaned, with gaps filled so that it can serve as input."""
    measured: Bools
    """Where ``load`` is a valid reading. Nothing else may serve as a target or be scored."""
    weather: WeatherGrids
    weather_known: Bools
    """For each day, whether its temperature was known and not estimated."""
    events: Mapping[str, Floats] = field(default_factory=dict)
    """(days, slots) for each name: the share of the interval that it covers."""
    almanac: Almanac = field(default_factory=Almanac)
    sources: WeatherSources = field(default_factory=WeatherSources)
    training_weather: TrainingWeather | None = None
    """Both are set in training only."""
    rests: tuple[Rest, ...] = ()
    """In training, the long runs of one value in the load before it was cleaned."""
    days_off: DaysOff | None = None
    """In training, how its unlisted days off were found."""
    shifts: tuple[Shift, ...] = ()
    """In training, the lasting shifts for which the earlier load was rescaled."""

    def __len__(self) -> int:
        return len(self.load)

    @property
    def variables(self) -> tuple[str, ...]:
        """The weather variables that the series has enough of."""
        return tuple(self.weather.grids)

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar(self.settings, self.first_day + np.arange(len(self)), self.almanac)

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
        valid = self.measured.mean(axis=1) >= 0.5
        usable = valid & np.roll(valid, 1) & self.weather_known
        return np.flatnonzero(usable[LOOKBACK:]) + LOOKBACK

    @property
    def sun(self) -> Floats | float:
        """(days, slots) of the expected irradiance, or 0 without it."""
        return np.maximum(self.weather.get(SUN)[0], 0) if SUN in self.weather.grids else 0.0

    def fingerprint_before(self, row: int) -> bytes:
        """Of all that a predictor can read when it forecasts the days before this row."""
        weather = {name: grid[0, :row] for name, grid in self.weather.grids.items()}
        events, almanac = {name: grid[:row] for name, grid in self.events.items()}, self.almanac
        described = repr((self.settings, self.first_day, almanac.rules, almanac.holidays, almanac.working_days))
        return fingerprint(described, self.load[:row], self.measured[:row], self.weather_known[:row], weather, events)

    def with_load(self, load: Floats) -> "Days":
        return self if load is self.load else replace(self, load=load)

    def with_only(self, variables: Iterable[str]) -> "Days":
        """Without any other weather."""
        grids = {name: self.weather.grids[name] for name in variables}
        return replace(
            self, weather=WeatherGrids(grids), weather_known=self.weather_known | ("temperature" not in grids)
        )

    def without(self, reasons: Mapping[str, str]) -> "Days":
        """Without these variables, each of which is left out for a reason in words."""
        sources = replace(self.sources, left_out={**self.sources.left_out, **reasons})
        return replace(self.with_only(name for name in self.variables if name not in reasons), sources=sources)

    def with_days_off(self, days_off: DaysOff | None, today: int, elapsed: int = 0) -> "Days":
        """With the unlisted days off as holidays, as far as they are known at a slot of the row ``today``."""
        if days_off is None:
            return self
        inferred = days_off.of(self.target, self.calendar, today, elapsed)
        inferred = {day: name for day, name in inferred.items() if day not in self.almanac.working_days}
        almanac = replace(self.almanac, holidays={**inferred, **self.almanac.holidays}) if inferred else self.almanac
        return replace(self, almanac=almanac, days_off=days_off)

    def on_mornings(self, rows: Ints) -> "Samples":
        """These days of training, under the weather that was known at 09:00 on the day before each."""
        assert self.training_weather is not None
        samples = replace(self, weather=self.training_weather.on_mornings).samples(rows)
        return replace(samples, scenarios=rows % MORNING_SCENARIOS)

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

    def samples(self, rows: Ints) -> "Samples":
        past = self.load[rows[:, None] + np.arange(-LOOKBACK, 0)]
        return Samples(self, rows, past, np.zeros(len(rows), np.int64))


@dataclass(frozen=True)
class Samples:
    """Days to forecast, each with the load of the days before it and nothing of its own.

    When a forecast reaches past tomorrow, the latest of those days are themselves forecasts.
    """

    _days: Days
    rows: Ints
    past: Floats
    """(samples, LOOKBACK, slots); the last is yesterday."""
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
        return Calendar(self.settings, self._days.first_day + self.rows, self._days.almanac)

    def load(self, back: int) -> Floats:
        """(samples, slots): the load 1 to LOOKBACK days before."""
        return self.past[:, LOOKBACK - back]

    def weather(self, variable: str, back: int = 0, half_life: float = 0) -> Floats:
        """(samples, slots): the weather of the day itself, or of up to LOOKBACK days before."""
        return self._days.weather.get(variable, half_life)[self.scenarios, self.rows - back]

    def sun(self, back: int = 0) -> Floats:
        """(samples, slots) of irradiance, which is 0 without that variable."""
        return (
            np.maximum(self.weather(SUN, back), 0) if SUN in self._days.weather.grids else np.zeros_like(self.load(1))
        )

    def week_of_weather(self, variable: str, half_life: float = 0) -> Floats:
        """(8, samples, slots): as ``weather``, for each of 0 to 7 days before."""
        return self._days.weather.get(variable, half_life)[self.scenarios, self.rows - np.arange(8)[:, None]]

    def event(self, name: str, back: int = 0) -> Floats:
        """(samples, slots): the share of each interval that events of this name cover."""
        grid = self._days.events.get(name)
        return np.zeros_like(self.load(1)) if grid is None else grid[self.rows - back]

    def select(self, which: Ints | Bools | slice) -> "Samples":
        return replace(self, rows=self.rows[which], past=self.past[which], scenarios=self.scenarios[which])

    def following(self, load: Floats, unseen: float = 1.0) -> "Samples":
        """The next day's samples, given this day's load and the share of it that is a forecast."""
        past = np.concatenate([self.past[:, 1:], load[:, None]], axis=1)
        return replace(self, rows=self.rows + 1, past=past, unseen=unseen)
