"""The demo's synthetic town: its load and weather, its weather forecasts, and what happens in it."""

from dataclasses import dataclass
from datetime import datetime, time
from functools import cached_property

import numpy as np

from forecasting.adjustments import Adjustment, adjusted
from forecasting.core.arrays import Floats
from forecasting.core.clock import DAY, day_date
from forecasting.core.readings import Readings
from forecasting.evaluation.synthetic import synthetic_history
from forecasting.events import Event, coverage
from forecasting.history import History
from forecasting.series import SeriesSettings

SETTINGS = SeriesSettings("America/New_York", country="US")
WEATHER_HOUR = 6
"""When each day's weather forecast is issued."""

_CLOCK = SETTINGS.clock
_HISTORY_DAYS = 800
_DAYS_AHEAD = 10
_GAME_MW = 60
_A_SATURDAY = 2
"""Days are counted from 1 January 1970, a Thursday."""


def at(day: int, hour: int) -> int:
    return _CLOCK.time(datetime.combine(day_date(day), time(hour)))


@dataclass(frozen=True)
class Town:
    """Up to some days after ``today``. With the same ``founded``, a later ``today`` changes nothing earlier."""

    founded: int
    today: int

    @property
    def games(self) -> list[Event]:
        days = (day for day in self._days if day % 21 == _A_SATURDAY)
        return [Event("Home game", at(day, 17), at(day, 22)) for day in days]

    @property
    def pump_tests(self) -> list[Adjustment]:
        reason = "The waterworks has announced a test of its pumps (synthetic)"
        days = (self.founded - 5, self.founded + 4)
        return [Adjustment(at(day, 13), at(day, 17), "add", 40, reason, "demo") for day in days]

    def measured(self, start: int, end: int) -> dict[str, Readings]:
        """The intervals that lie wholly in the range."""
        times = self._plain.times
        load = self._plain.load + _GAME_MW * coverage(self.games, times, _CLOCK.step)
        values = {
            "load": adjusted(load, times, _CLOCK.step, self.pump_tests).round(1),
            "temperature": self._plain.weather["temperature"],
        }
        return {name: self._readings(each).between(start, _CLOCK.floor(end)) for name, each in values.items()}

    def plain_load(self, start: int, end: int) -> Readings:
        """Without the games and the pump tests."""
        return self._readings(self._plain.load).between(start, _CLOCK.floor(end))

    def weather_forecast(self, issued_at: int) -> dict[str, Readings]:
        """It drifts from the weather to come, as a real one does."""
        truth = self._readings(self._plain.weather["temperature"]).between(issued_at, issued_at + _DAYS_AHEAD * DAY)
        drift = np.cumsum(np.random.default_rng(issued_at).normal(0, 0.12, len(truth)))
        return {"temperature": Readings(truth.starts, truth.seconds, (truth.values + drift).round(1))}

    @property
    def _days(self) -> range:
        return range(self.founded - _HISTORY_DAYS, self.today + _DAYS_AHEAD + 2)

    @cached_property
    def _plain(self) -> History:
        return synthetic_history(SETTINGS, day_date(self._days.start), day_date(self._days.stop))

    def _readings(self, values: Floats) -> Readings:
        return Readings(self._plain.times, np.full(len(values), _CLOCK.step), values)
