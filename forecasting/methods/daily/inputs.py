"""Inputs with one value a day (Rajagopalan, 1993, section 2.5.1)."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.grid import LOOKBACK
from forecasting.features.days import Samples
from forecasting.series import SeriesSettings

DAY_TYPES = ("working day", "weekend", "holiday")
SYMBOLS = {"day_type": DAY_TYPES}
"""The values of each symbolic input, which is computed as an index into them."""


@dataclass(frozen=True)
class DailyInput:
    words: str
    variable: str | None
    """What it is computed from: ``load``, a weather variable, or None for the calendar."""
    compute: Callable[[Samples], Floats]

    def meaning(self, settings: SeriesSettings) -> str:
        return f"{self.words} ({settings.unit_of(self.variable)})" if self.variable else self.words


def _day_type(samples: Samples) -> Floats:
    return np.where(samples.calendar.holiday, 2.0, samples.calendar.weekend)


def _similar_day(samples: Samples) -> Floats:
    """(samples, slots): the latest working day before a working day, or the latest day off before a day off."""
    calendar = samples.calendar
    alike = np.array([calendar.shifted(-back).day_off == calendar.day_off for back in range(1, LOOKBACK + 1)])
    return samples.past[np.arange(len(samples)), LOOKBACK - 1 - alike.argmax(axis=0)]


def _weather(words: str, variable: str, summary: Callable[..., Floats]) -> DailyInput:
    return DailyInput(words, variable, lambda samples: summary(samples.weather(variable), axis=1))


DAILY_INPUTS = {
    "day_type": DailyInput("type of day", None, _day_type),
    "previous_load": DailyInput("average load of the day before", "load", lambda samples: samples.load(1).mean(axis=1)),
    "like_day_load": DailyInput(
        "average load of the last similar day, working or off",
        "load",
        lambda samples: _similar_day(samples).mean(axis=1),
    ),
    "mean_temperature": _weather("average temperature", "temperature", np.mean),
    "max_temperature": _weather("highest temperature", "temperature", np.max),
    "min_temperature": _weather("lowest temperature", "temperature", np.min),
    "wind_speed": _weather("average wind speed", "wind_speed", np.mean),
    "irradiance": _weather("average solar irradiance", "irradiance", np.mean),
}
THESIS_INPUTS = tuple(name for name in DAILY_INPUTS if name != "like_day_load")


def available_inputs(names: Iterable[str], variables: Iterable[str]) -> tuple[str, ...]:
    """Those that can be computed with these weather variables."""
    sources = {None, "load", *variables}
    return tuple(name for name in names if DAILY_INPUTS[name].variable in sources)


def weather_variables(names: Iterable[str]) -> tuple[str, ...]:
    """The weather that these inputs read."""
    sources = dict.fromkeys(DAILY_INPUTS[name].variable for name in names)
    return tuple(variable for variable in sources if variable and variable != "load")


def daily_inputs(samples: Samples, names: Iterable[str], growth: Floats | float = 1.0) -> dict[str, Floats]:
    """Each input's value for each sample, with loads multiplied by ``growth``."""
    chosen = {name: DAILY_INPUTS[name] for name in names}
    return {name: each.compute(samples) * (growth if each.variable == "load" else 1) for name, each in chosen.items()}
