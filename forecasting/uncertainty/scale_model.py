"""How large an error to expect, from the time of day, the calendar, the weather and recent errors."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.smoothing import neighbours, running_mean
from forecasting.features.days import Samples

_PRIOR_DAYS = 4.0
"""How many days of evidence it takes to move an effect halfway."""
_SMALLEST = 1e-5
_WEATHER = ("temperature", "irradiance", "wind_speed")


@dataclass(frozen=True)
class Covariates:
    """(facts, samples) that hold all day, and (facts, samples, slots) that do not."""

    daily: Floats
    varying: Floats
    novelty: Floats | float
    """A factor for temperatures beyond any whose errors were measured."""

    def table(self) -> Floats:
        """(samples, slots, facts). A daily fact counts twice: as it is, and more by day than by night."""
        daily = self.daily[:, :, None]
        both = [np.broadcast_to(daily, (len(daily), *self.varying.shape[1:])), daily * _daytime(self.varying.shape[2])]
        return np.concatenate([*both, self.varying]).transpose(1, 2, 0)

    def weighed(self, effects: Floats) -> Floats:
        """``table() @ effects``, without making the table."""
        count, (_, samples, slots) = len(self.daily), self.varying.shape
        level, tilt = effects[: 2 * count].reshape(2, count) @ self.daily
        varying = (effects[2 * count :] @ self.varying.reshape(-1, samples * slots)).reshape(samples, slots)
        return level[:, None] + tilt[:, None] * _daytime(slots) + varying


def _daytime(slots: int) -> Floats:
    return np.sin(np.pi * (np.arange(slots) + 0.5) / slots) ** 2 - 0.5


@dataclass(frozen=True)
class ScaleCovariates:
    """The facts about an interval that make its load harder or easier to forecast."""

    weather: Mapping[str, Floats]
    """Each variable's mean, standard deviation, lowest and highest value."""
    seasonal: bool

    @classmethod
    def fit(cls, samples: Samples, variables: tuple[str, ...]) -> "ScaleCovariates":
        found = {name: samples.weather(name, 0, 2) for name in variables if name in _WEATHER}
        weather = {
            name: np.array([each.mean(), each.std() or 1, each.min(), each.max()]) for name, each in found.items()
        }
        return cls(weather, len(np.unique(samples.calendar.month)) == 12 and len(samples) > 330)

    def of(self, samples: Samples, events: Floats) -> Covariates:
        calendar, novelty = samples.calendar, np.ones(1)
        unusual = calendar.bridge | (calendar.year_end >= 0)
        daily = [calendar.holiday, calendar.weekend, calendar.around.holiday[1], unusual, calendar.weekday == 0]
        if self.seasonal:
            daily += [wave(turns * calendar.season) for turns in (1, 2) for wave in (np.cos, np.sin)]
        varying = [events]
        for name, (mean, deviation, lowest, highest) in self.weather.items():
            reading = samples.weather(name, 0, 2)
            now = (reading - mean) / deviation
            varying += [*np.maximum([now, now - 1, now - 2, -now - 0.5, -now - 1.5], 0)]
            varying += [np.abs(reading - samples.weather(name, *when)) / deviation for when in ((1, 2), (0, 48))]
            if name == "temperature":
                novelty = 1 + np.minimum(np.abs(reading - np.clip(reading, lowest, highest)) / deviation, 3)
        return Covariates(np.array(daily, float), np.array(varying), novelty)


@dataclass(frozen=True)
class ScaleModel:
    """The mean absolute error: a level for each slot, times a factor for each circumstance."""

    levels: Floats
    effects: Floats

    @classmethod
    def fit(cls, errors: Floats, facts: Covariates) -> "ScaleModel":
        """A gamma regression with a log link, on (days, slots) of errors with NaN for gaps."""
        days, slots = errors.shape
        known, table = ~np.isnan(errors), facts.table()
        kernel, sizes = neighbours(slots, min(1.5, 8 / np.sqrt(days))), np.abs(errors[known])
        centre = table[known].mean(axis=0)
        table = table[known] - centre
        penalty = _PRIOR_DAYS * slots * np.eye(table.shape[1])
        curvature = table.T @ table + penalty
        effects, ratios = np.zeros(table.shape[1]), np.zeros(errors.shape)
        for _ in range(7):
            ratios[known] = sizes / np.exp(table @ effects)
            overall = ratios.sum() / known.sum()
            levels = (kernel @ ratios.sum(axis=0) + overall) / (kernel @ known.sum(axis=0) + 1) + _SMALLEST
            excess = np.minimum((ratios / levels)[known], 8)
            effects = effects + 0.7 * np.linalg.solve(curvature, table.T @ (excess - excess.mean()) - penalty @ effects)
        return cls(levels * np.exp(-centre @ effects), effects)

    def of(self, facts: Covariates) -> Floats:
        return self.levels * np.exp(np.clip(facts.weighed(self.effects), -1.5, 2.5)) * facts.novelty


def drift(errors: Floats, sizes: Floats) -> Floats:
    """(days + 1, slots): for each day and the next, how much larger than ``sizes`` the errors before it had been.

    It has three parts: that of the last weeks, that of the last days, and that of the weeks at this time of day.
    """
    slots = errors.shape[1]
    ratios = np.concatenate([np.full((1, slots), np.nan), np.minimum(np.abs(errors) / sizes, 10)])
    known, kernel = ~np.isnan(ratios), neighbours(slots, 1.0)
    ratios, counts = np.where(known, ratios, 0), known.sum(axis=1)
    daily = np.where(2 * counts >= slots, ratios.sum(axis=1) / np.maximum(counts, 1) + 1e-9, np.nan)
    slow = running_mean(daily, half_life=20, prior=1, prior_weight=3)
    fast = running_mean(daily / slow, half_life=1.5, prior=1, prior_weight=5)
    shares = (ratios @ kernel / daily[:, None] + 1e-3) / (known @ kernel + 1e-3)
    return (slow * fast)[:, None] * running_mean(shares, half_life=15, prior=1, prior_weight=8)


def weekday_drift(errors: Floats, sizes: Floats) -> Floats:
    """(days, 1): how much larger than ``sizes`` the errors of the same weekday had been in the weeks before."""
    ratios, (days, slots) = np.minimum(np.abs(errors) / sizes, 10), errors.shape
    counts = np.count_nonzero(~np.isnan(ratios), axis=1)
    daily = np.full(7 * (days // 7 + 2), np.nan)
    daily[7 : 7 + days] = np.where(2 * counts >= slots, np.nansum(ratios, axis=1) / np.maximum(counts, 1), np.nan)
    return running_mean(daily.reshape(-1, 7), half_life=5, prior=1, prior_weight=8).reshape(-1, 1)[:days]


def volatility(errors: Floats, sizes: Floats) -> Floats:
    """(positions + 1): the same as ``drift`` over the last few hours, for each position and the next."""
    ratios = np.concatenate([[np.nan], np.minimum(np.abs(errors) / sizes, 30).ravel()])
    memory = 2 + errors.shape[1] / 24
    return running_mean(ratios, half_life=memory, prior=1, prior_weight=2.2 * memory)
