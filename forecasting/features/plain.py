"""Inputs for the learners that find their own curves and interactions."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from forecasting.core.arrays import Floats, Ints
from forecasting.features.context import FeatureContext, annual_waves, in_steps

CLOCK = "clock"
"""The driver of the inputs that only say which interval it is."""


@dataclass(frozen=True)
class PlainInputs:
    values: Floats
    """(inputs, samples, slots)."""
    drivers: tuple[str, ...]
    daily: Ints
    """The inputs that are the same all day."""
    traced: Ints
    """The inputs whose course over the day matters most."""

    def by_interval(self) -> Floats:
        """(samples * slots, inputs)."""
        return self.values.reshape(len(self.values), -1).T

    def by_day(self) -> Floats:
        """(samples, inputs): the daily inputs, and the traced ones in steps of two hours."""
        courses = 0.5 * in_steps(self.values[self.traced], 12).reshape(-1, self.values.shape[1])
        return np.concatenate([self.values[self.daily, :, 0], courses]).T


def plain_inputs(context: FeatureContext) -> PlainInputs:
    found = list(_inputs(context))
    sizes = [len(np.asarray(terms)) for _, _, terms in found]
    values, start = np.empty((sum(sizes), *context.base.shape), np.float32), 0
    for (_, kind, terms), size in zip(found, sizes, strict=True):
        values[start : (start := start + size)] = np.asarray(terms)[..., None] if kind == "daily" else terms
    drivers, kinds = (np.repeat([each[column] for each in found], sizes) for column in (0, 1))
    return PlainInputs(
        values, tuple(drivers.tolist()), np.flatnonzero(kinds == "daily"), np.flatnonzero(kinds == "traced")
    )


def _inputs(context: FeatureContext) -> Iterator[tuple[str, str, ArrayLike]]:
    """Each a driver, a kind (daily, traced or other), and some inputs."""
    slots, one = context.base.shape[1], context.departure(1)
    clock = _clock(slots)
    yield CLOCK, "other", clock

    shape = 0.3 * (context.base - context.level[:, None])
    yield "recent_load", "traced", np.array([one, context.departure(7), context.like_days, shape])
    yield "recent_load", "other", np.array([context.departure(2), one[:, -1:] * np.sqrt(clock[-1])])
    evening = one[:, -1], one[:, -1] - one[:, -1 - slots // 12], one[:, -slots // 4 :].mean(axis=1)
    yield "recent_load", "daily", np.array([*evening, context.departure(8)[:, -1], one.mean(axis=1)])

    today, around = context.calendar, context.calendar.around
    facts = [
        today.weekday == np.arange(7)[:, None],
        around.day_off[:2],
        around.holiday[[-1, 0, 1, 2, 7]],
        [today.bridge],
    ]
    if context.design.seasonal:
        summer_time = today.clock_offset - context.design.clock_offset
        facts += [annual_waves(context, 2), around.year_end[[0, 1, 7]] >= 0, [summer_time]]
    yield "calendar", "daily", np.concatenate(facts)

    for name in context.design.events:
        cover = context.event(name)
        yield "events", "traced", cover[:1]
        yield "events", "other", np.array([cover[1], cover[1:].mean(axis=0)])
    for variable in context.design.variables:
        yield from _weather(context, variable)


def _weather(context: FeatureContext, variable: str) -> Iterator[tuple[str, str, ArrayLike]]:
    now, week = context.weather(variable), context.week(variable)
    average = week[1:].mean(axis=0)
    if variable != "temperature":
        yield variable, "other" if variable == "humidity" else "traced", np.array([now, week[1]])
        # The last readings mean little without the weather that went with them.
        yield variable, "other", np.array([week[0], average, week[1, :, -1:] * np.sqrt(_clock(now.shape[1])[-1])])
        yield variable, "daily", np.array([now.mean(axis=1), week[1].mean(axis=1), week[1, :, -1]])
        return
    changes = 2 * (week[0] - np.array([week[1], average, np.broadcast_to(week[1, :, -1:], now.shape)]))
    slow = context.week(variable, 10)
    smoothed = slow[0], slow[1], slow[1:].mean(axis=0), 3 * (context.soon(variable) - now)
    yield variable, "traced", np.array([now, week[1], average, context.weather(variable, 0, 48)])
    yield variable, "other", np.array([week[0], week[7], *smoothed, *changes, 3 * (now - week[0])])
    extremes = now.max(axis=1), now.min(axis=1), context.weather(variable, 1).max(axis=1)
    yield variable, "daily", np.array([*extremes, now.mean(axis=1), week[1, :, -1]])


@lru_cache
def _clock(slots: int) -> Floats:
    """(inputs, 1, slots). The last fades over the first hours, as the last reading's hold does."""
    angle = 2 * np.pi * (np.arange(slots) + 0.5) / slots
    waves = [wave(turns * angle) for turns in range(1, 5) for wave in (np.cos, np.sin)]
    return np.array([*waves, (angle - np.pi) / 2, np.exp(-np.arange(slots) * 12 / slots)])[:, None]
