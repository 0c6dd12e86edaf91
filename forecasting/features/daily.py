"""The Blacksburg thesis's inputs: one value a day (section 2.5.1)."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from forecasting.arrays import Floats
from forecasting.days import LOOKBACK, Cases
from forecasting.series import SeriesSettings

DAY_TYPES = ("working day", "weekend", "holiday")
SYMBOLS = {"day_type": DAY_TYPES}
"""The values of each symbolic input, which is computed as an index into them."""


@dataclass(frozen=True)
class DailyInput:
    words: str
    variable: str | None
    """What it is computed from: ``load``, a weather variable, or None for the calendar."""
    compute: Callable[[Cases], Floats]

    def meaning(self, settings: SeriesSettings) -> str:
        return f"{self.words} ({settings.unit_of(self.variable)})" if self.variable else self.words


def _day_type(cases: Cases) -> Floats:
    return np.where(cases.calendar.holiday, 2.0, cases.calendar.weekend)


def _like_day(cases: Cases) -> Floats:
    """(cases, slots): the latest working day before a working day, or the latest day off before a day off."""
    calendar = cases.calendar
    alike = np.array([calendar.shifted(-back).day_off == calendar.day_off for back in range(1, LOOKBACK + 1)])
    return cases.past[np.arange(len(cases)), LOOKBACK - 1 - alike.argmax(axis=0)]


def _weather(words: str, variable: str, summary: Callable[..., Floats]) -> DailyInput:
    return DailyInput(words, variable, lambda cases: summary(cases.weather(variable), axis=1))


DAILY_INPUTS = {
    "day_type": DailyInput("type of day", None, _day_type),
    "previous_load": DailyInput("average load of the day before", "load", lambda cases: cases.load(1).mean(axis=1)),
    "like_day_load": DailyInput(
        "average load of the last like day, working or off", "load", lambda cases: _like_day(cases).mean(axis=1)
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


def daily_inputs(cases: Cases, names: Iterable[str], growth: Floats | float = 1.0) -> dict[str, Floats]:
    """Each input's value for each case, with loads multiplied by ``growth``."""
    chosen = {name: DAILY_INPUTS[name] for name in names}
    return {name: each.compute(cases) * (growth if each.variable == "load" else 1) for name, each in chosen.items()}
