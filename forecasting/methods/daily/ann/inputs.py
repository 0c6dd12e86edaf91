"""The inputs of Park et al.'s hourly networks (section 4.3), for every interval of a day at once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.features.days import Samples
from forecasting.series import SeriesSettings


@dataclass(frozen=True)
class LaggedInput:
    name: str
    words: str
    variable: str | None
    """``load``, ``temperature``, or None for the hour and for events."""
    lag: str = "none"
    """``none``, ``one`` or ``two`` intervals, a ``day``, or back to the last interval before ``midnight``."""
    event: str | None = None

    def meaning(self, settings: SeriesSettings) -> str:
        return f"{self.words} ({settings.unit_of(self.variable)})" if self.variable else self.words


_HOUR = LaggedInput("hour", "hour of the day at which the interval starts", None)
_TEMPERATURE = LaggedInput("temperature", "temperature of the interval", "temperature")
_LAGS = {
    "one": ("previous", "one interval before"),
    "two": ("second_previous", "two intervals before"),
    "day": ("day_before", "at the same time the day before"),
    "midnight": ("midnight", "in the last interval of the day before"),
}
NEXT_STEP = ("one", "two")
LEAD_TIME = ("day", "midnight")
"""From midnight the lead time is the hour of the day, so one network serves them all."""


def lagged_inputs(lags: Sequence[str], temperature: bool, events: Sequence[str] = ()) -> tuple[LaggedInput, ...]:
    """The load at the first lag comes first."""
    found = [
        LaggedInput(f"{_LAGS[lag][0]}_{variable}", f"{variable} {_LAGS[lag][1]}", variable, lag)
        for variable in (("load", "temperature") if temperature else ("load",))
        for lag in lags
    ]
    found += [_TEMPERATURE, _HOUR] if temperature else [_HOUR]
    prefix, words = _LAGS[lags[0]]
    for number, event in enumerate(events, 1):
        found += [
            LaggedInput(f"event_{number}", f'share of the interval covered by "{event}"', None, "none", event),
            LaggedInput(f"{prefix}_event_{number}", f'share covered by "{event}" {words}', None, lags[0], event),
        ]
    return tuple(found)


def lagged_values(
    inputs: Sequence[LaggedInput], samples: Samples, today: Floats, growth: Floats | float = 1.0
) -> Floats:
    """(samples, slots, inputs), with loads multiplied by ``growth``. No interval reads its own load or a later one."""
    clock = samples.settings.clock
    slots = np.arange(clock.slots)
    lags: dict[str, int | Ints] = {"none": 0, "one": 1, "two": 2, "day": clock.slots, "midnight": slots + 1}

    def two_days(each: LaggedInput) -> Floats:
        if each.event is not None:
            return np.hstack([samples.event(each.event, 1), samples.event(each.event)])
        if each.variable == "load":
            return np.hstack([samples.load(1), today]) * np.reshape(growth, (-1, 1))
        if each.variable:
            return np.hstack([samples.weather(each.variable, 1), samples.weather(each.variable)])
        return np.tile(slots / clock.per_hour, (len(samples), 2))

    return np.stack([two_days(each)[:, clock.slots + slots - lags[each.lag]] for each in inputs], axis=2)
