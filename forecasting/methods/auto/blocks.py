"""The feature blocks of the boosted trees and the perceptrons, which find their own curves and interactions.

The factors on some inputs bring them to a similar spread, which perceptrons need.
"""

from functools import lru_cache

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.variables import variable_named
from forecasting.features.blocks import BlockName, BlockRegistry, named
from forecasting.features.context import FeatureContext, annual_waves
from forecasting.features.festivals import days_from_start, nearness, proper_holidays, stages
from forecasting.features.linear.calendar import regional_blocks
from forecasting.features.linear.weather import BUILT_UP_HOURS, SLOW_HOURS
from forecasting.features.preprocessing import Preprocessing

CLOCK = "clock"
"""The driver of the inputs that only say which interval it is."""
NONLINEAR = BlockRegistry[FeatureContext]()


def chosen_blocks(fitted: Preprocessing) -> list[BlockName]:
    """The blocks that a new model is trained on."""
    names = named("time_of_day load_courses load_earlier load_evening day_type")
    names += named("season") if fitted.seasonal else []
    names += regional_blocks(fitted)
    names += named("daylight") if fitted.coordinates else []
    names += named("solar_output") if fitted.solar else []
    for event in fitted.events:
        names += named("event_course event_earlier", event)
    for variable in fitted.variables:
        if variable == "temperature":
            names += named("temperature_courses temperature_changes temperature_of_day")
        elif variable in fitted.proxies:
            names += named("load_proxy load_proxy_of_day", variable)
        else:
            first = "variable_courses" if variable_named(variable).course_matters else "variable_now"
            names += named(f"{first} variable_earlier variable_of_day", variable)
    return names


@lru_cache
def _time_of_day(slots: int) -> Floats:
    """(inputs, 1, slots): four harmonics of the day, the time itself, and ``_early_hours`` squared."""
    angle = 2 * np.pi * (np.arange(slots) + 0.5) / slots
    waves = [wave(turns * angle) for turns in range(1, 5) for wave in (np.cos, np.sin)]
    return np.array([*waves, (angle - np.pi) / 2, np.exp(-np.arange(slots) * 12 / slots)])[:, None]


def _early_hours(context: FeatureContext) -> Floats:
    """(1, slots). It decays over the first hours of the day, because yesterday's last reading predicts only those."""
    return np.sqrt(_time_of_day(context.base.shape[1])[-1])


@NONLINEAR.block(CLOCK)
def time_of_day(context: FeatureContext) -> Floats:
    return _time_of_day(context.base.shape[1])


@NONLINEAR.block("recent_load", course_matters=True)
def load_courses(context: FeatureContext) -> Floats:
    return np.array([context.departure(1), context.departure(7), context.similar_days, 0.3 * context.shape])


@NONLINEAR.block("recent_load")
def load_earlier(context: FeatureContext) -> Floats:
    return np.array([context.departure(2), context.departure(1)[:, -1:] * _early_hours(context)])


@NONLINEAR.block("recent_load")
def load_evening(context: FeatureContext) -> Floats:
    yesterday, slots = context.departure(1), context.base.shape[1]
    last, two_hours_before = yesterday[:, -1], yesterday[:, -1 - slots // 12]
    evening = yesterday[:, -slots // 4 :].mean(axis=1)
    return np.array([last, last - two_hours_before, evening, context.departure(8)[:, -1], yesterday.mean(axis=1)])


@NONLINEAR.block("calendar")
def day_type(context: FeatureContext) -> Floats:
    today, around = context.calendar, context.calendar.around
    weekdays = today.place_in_week == np.arange(7)[:, None]
    return np.vstack([weekdays, around.day_off[:2], around.holiday[[-1, 0, 1, 2, 7]], today.bridge], dtype=np.float32)


@NONLINEAR.block("calendar")
def season(context: FeatureContext) -> Floats:
    summer_time = context.calendar.clock_offset - context.preprocessing.clock_offset
    return np.vstack([annual_waves(context, 2), context.calendar.around.year_end[[0, 1, 7]] >= 0, summer_time])


@NONLINEAR.block("calendar")
def working_weekend(context: FeatureContext) -> Floats:
    around = context.calendar.around
    worked = around.working_weekend
    return 2 * np.vstack([worked[[0, 1, 7]], (worked & (around.weekday == 6))[:2]], dtype=np.float32)


@NONLINEAR.block("calendar")
def arranged_break(context: FeatureContext) -> Floats:
    proper = proper_holidays(context.calendar.around, context.preprocessing.festivals)
    return 2 * proper[[-1, 0, 1, 2, 7]].astype(np.float32)


@NONLINEAR.block("calendar")
def festival(context: FeatureContext, name: str) -> Floats:
    offsets = days_from_start(context.calendar, name)
    return 2 * np.vstack([stages(offsets), nearness(offsets)])


@NONLINEAR.block("calendar")
def school_holidays(context: FeatureContext) -> Floats:
    around = context.calendar.around
    working = around.school_holiday * ~around.day_off
    return 2 * np.vstack([around.school_holiday[:1], working[[0, 1, 7]], working[1:8].mean(axis=0)])


@NONLINEAR.block("events", course_matters=True)
def event_course(context: FeatureContext, name: str) -> Floats:
    return context.samples.event(name)[None]


@NONLINEAR.block("events")
def event_earlier(context: FeatureContext, name: str) -> Floats:
    cover = context.event(name)
    return np.array([cover[1], cover[1:].mean(axis=0)])


@NONLINEAR.block("temperature", course_matters=True)
def temperature_courses(context: FeatureContext) -> Floats:
    week, built_up = context.week("temperature"), context.weather("temperature", 0, BUILT_UP_HOURS)
    return np.array([context.weather("temperature"), week[1], week[1:].mean(axis=0), built_up])


@NONLINEAR.block("temperature")
def temperature_changes(context: FeatureContext) -> Floats:
    now, week, slow = (
        context.weather("temperature"),
        context.week("temperature"),
        context.week("temperature", SLOW_HOURS),
    )
    earlier = np.array([week[1], week[1:].mean(axis=0), np.broadcast_to(week[1, :, -1:], now.shape)])
    smoothed = week[0], week[7], slow[0], slow[1], slow[1:].mean(axis=0)
    return np.array([*smoothed, 3 * (context.soon("temperature") - now), *2 * (week[0] - earlier), 3 * (now - week[0])])


@NONLINEAR.block("temperature")
def temperature_of_day(context: FeatureContext) -> Floats:
    now, yesterday = context.weather("temperature"), context.weather("temperature", 1)
    last_night = context.week("temperature")[1, :, -1]
    return np.array([now.max(axis=1), now.min(axis=1), yesterday.max(axis=1), now.mean(axis=1), last_night])


@NONLINEAR.block("{}")
def variable_now(context: FeatureContext, name: str) -> Floats:
    return np.array([context.weather(name), context.week(name)[1]])


@NONLINEAR.block("{}", course_matters=True)
def variable_courses(context: FeatureContext, name: str) -> Floats:
    return variable_now(context, name)


@NONLINEAR.block("{}")
def variable_earlier(context: FeatureContext, name: str) -> Floats:
    """The last readings of load mean little without the weather that went with them."""
    week = context.week(name)
    return np.array([week[0], week[1:].mean(axis=0), week[1, :, -1:] * _early_hours(context)])


@NONLINEAR.block("{}")
def variable_of_day(context: FeatureContext, name: str) -> Floats:
    yesterday = context.week(name)[1]
    return np.array([context.weather(name).mean(axis=1), yesterday.mean(axis=1), yesterday[:, -1]])


@NONLINEAR.block("{}", course_matters=True)
def load_proxy(context: FeatureContext, name: str) -> Floats:
    proxy = context.proxy(name)
    return np.array([proxy.today, proxy.bias, proxy.errors[:, -1]])


@NONLINEAR.block("{}")
def load_proxy_of_day(context: FeatureContext, name: str) -> Floats:
    proxy = context.proxy(name)
    return np.array([proxy.today.mean(axis=1), proxy.errors[:, -1].mean(axis=1), proxy.errors[:, -1, -1]])


@NONLINEAR.block("calendar")
def daylight(context: FeatureContext) -> Floats:
    return np.array([context.daylight[0], 6 * (context.daylight[0] - context.daylight[7])])


@NONLINEAR.block("solar_output", course_matters=True)
def solar_output(context: FeatureContext) -> Floats:
    output = context.scaled_solar
    return 0.3 * np.array([output[:, -1], output[:, -2], output[:, 1:-1].mean(axis=1)])
