"""Scale covariates: what makes an interval's load harder or easier to forecast."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.variables import variable_named
from forecasting.features.blocks import BlockName, BlockRegistry, named, recorded
from forecasting.features.days import Samples

SEASONAL_DAYS = 330
"""Errors from fewer days cannot show a season."""
_SMOOTHING_HOURS = 2
_MOST_NOVELTY = 3
"""In standard deviations beyond the temperatures of training. Each adds the error's usual size once more."""


@dataclass(frozen=True)
class Covariates:
    """(covariates, samples) that hold all day, and (covariates, samples, slots) that do not."""

    daily: Floats
    varying: Floats
    novelty: Floats | float
    """A factor for temperatures beyond any whose errors were measured."""

    def table(self) -> Floats:
        """(samples, slots, covariates). A daily covariate counts twice: as it is, and more by day than by night."""
        daily = self.daily[:, :, None]
        both = [np.broadcast_to(daily, (len(daily), *self.varying.shape[1:])), daily * _daytime(self.varying.shape[2])]
        return np.concatenate([*both, self.varying]).transpose(1, 2, 0)

    def times(self, effects: Floats) -> Floats:
        """``table() @ effects``, without making the table."""
        count, (_, samples, slots) = len(self.daily), self.varying.shape
        level, tilt = effects[: 2 * count].reshape(2, count) @ self.daily
        varying = (effects[2 * count :] @ self.varying.reshape(-1, samples * slots)).reshape(samples, slots)
        return level[:, None] + tilt[:, None] * _daytime(slots) + varying


def _daytime(slots: int) -> Floats:
    return np.sin(np.pi * (np.arange(slots) + 0.5) / slots) ** 2 - 0.5


@dataclass(frozen=True)
class _Context:
    samples: Samples
    events: Floats
    weather: Mapping[str, Floats]


COVARIATES = BlockRegistry[_Context]()


@dataclass(frozen=True)
class ScaleCovariates:
    blocks: tuple[BlockName, ...]
    weather: Mapping[str, Floats]
    """Each variable's mean, standard deviation, lowest and highest value."""

    @classmethod
    def fit(cls, samples: Samples, events: Floats, variables: tuple[str, ...]) -> "ScaleCovariates":
        found = {
            name: samples.weather(name, 0, _SMOOTHING_HOURS) for name in variables if variable_named(name).scales_errors
        }
        weather = {
            name: np.array([each.mean(), each.std() or 1, each.min(), each.max()]) for name, each in found.items()
        }
        seasonal = len(np.unique(samples.calendar.month)) == 12 and len(samples) > SEASONAL_DAYS
        names = named("day_type season any_event" if seasonal else "day_type any_event")
        names += [BlockName("variable", name) for name in weather]
        return cls(recorded(COVARIATES.build(names, _Context(samples, events, weather))), weather)

    def of(self, samples: Samples, events: Floats) -> Covariates:
        """``events`` is (samples, slots): the share of each interval that any event covers."""
        blocks = COVARIATES.build(self.blocks, _Context(samples, events, self.weather))
        daily, varying = (
            np.concatenate([each.values for each in blocks if each.values.ndim == axes]) for axes in (2, 3)
        )
        return Covariates(daily, varying, self._novelty(samples))

    def _novelty(self, samples: Samples) -> Floats | float:
        if "temperature" not in self.weather:
            return 1.0
        _, deviation, lowest, highest = self.weather["temperature"]
        reading = samples.weather("temperature", 0, _SMOOTHING_HOURS)
        return 1 + np.minimum(np.abs(reading - np.clip(reading, lowest, highest)) / deviation, _MOST_NOVELTY)


@COVARIATES.block("calendar")
def day_type(context: _Context) -> Floats:
    today = context.samples.calendar
    after_holiday, unusual = today.around.holiday[1], today.bridge | (today.year_end >= 0)
    return np.array([today.holiday, today.weekend, after_holiday, unusual, today.place_in_week == 0], float)


@COVARIATES.block("calendar")
def season(context: _Context) -> Floats:
    return np.array([wave(turns * context.samples.calendar.season) for turns in (1, 2) for wave in (np.cos, np.sin)])


@COVARIATES.block("events")
def any_event(context: _Context) -> Floats:
    return context.events[None]


@COVARIATES.block("{}")
def variable(context: _Context, name: str) -> Floats:
    """Hinges towards either extreme, and the change since yesterday and against the last two days."""
    samples, (mean, deviation, _, _) = context.samples, context.weather[name]
    reading = samples.weather(name, 0, _SMOOTHING_HOURS)
    now = (reading - mean) / deviation
    extremes = np.maximum([now, now - 1, now - 2, -now - 0.5, -now - 1.5], 0)
    earlier = np.array([samples.weather(name, 1, _SMOOTHING_HOURS), samples.weather(name, 0, 48)])
    return np.concatenate([extremes, np.abs(reading - earlier) / deviation])
