"""Samples of a series that is younger than the look-back. Days that it has measured stand in for those before it began.

A day's weather is copied along with its load, because a model reads earlier load against the weather that caused it.
"""

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.grid import LOOKBACK
from forecasting.features.days import Samples

_BACK = np.arange(LOOKBACK + 1)


@dataclass(frozen=True)
class Backfilled(Samples):
    @classmethod
    def of(cls, samples: Samples) -> "Backfilled":
        same = cls(**{each.name: getattr(samples, each.name) for each in fields(Samples)})
        return replace(same, past=np.take_along_axis(same.past, LOOKBACK - same.sources[:, :0:-1, None], axis=1))

    @cached_property
    def sources(self) -> Ints:
        """(samples, 1 + LOOKBACK): for the day itself and each day back, how many days back its stand-in lies.

        The measured days of the same type, working or off, take turns. Without any, those of the other type do.
        """
        first = int((self._days.measured.mean(axis=1) >= 0.5).argmax())
        sources = np.tile(_BACK, (len(self), 1))
        for index, age in enumerate((self.rows - first).tolist()):
            if 0 < age < LOOKBACK:
                off, measured = self.calendar.around.day_off[: LOOKBACK + 1, index], _BACK[age:0:-1]
                for turn, back in enumerate(range(age + 1, LOOKBACK + 1)):
                    similar = measured[off[measured] == off[back]]
                    choice = similar if len(similar) else measured
                    sources[index, back] = choice[turn % len(choice)]
        return sources

    @property
    def type_changes(self) -> Floats:
        """(samples, LOOKBACK) as ``past``: 1 where a working day stands in for a day off, and -1 for the reverse."""
        off = self.calendar.around.day_off[: LOOKBACK + 1].T.astype(float)
        return (off - np.take_along_axis(off, self.sources, axis=1))[:, :0:-1]

    def weather(self, variable: str, back: int = 0, half_life: float = 0) -> Floats:
        return self._days.weather.get(variable, half_life)[self.scenarios, self.rows - self.sources[:, back]]

    def week_of_weather(self, variable: str, half_life: float = 0) -> Floats:
        return self._days.weather.get(variable, half_life)[self.scenarios, self.rows - self.sources.T[:8]]
