"""Terms from the weather. Earlier weather is among them, since the earlier load that the model reads depends on it."""

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.features.context import FeatureContext, annual_waves, hinges, in_steps
from forecasting.features.linear.registry import LINEAR

SLOW_HOURS, BUILT_UP_HOURS = 10, 48
"""Half-lives for the heat that buildings store over hours and over days. Chosen on the validation years."""
STRONG_WIND = 0.3
"""In standard deviations above the mean. Turbines give little in a lighter wind."""
_LINEAR_TERM, _WARM_HINGE = 0, 4
"""Rows of ``hinges`` with all six knots: the temperature itself, and its excess over its 70% quantile."""
_WARM_KNOT = _WARM_HINGE - 1


def _fewer_knots(context: FeatureContext) -> Floats:
    """Terms that matter less make do with every other knot."""
    return context.knots[1::2] if len(context.knots) > 1 else context.knots


def _fewer_hinges(context: FeatureContext) -> Floats:
    """``hinged_week`` at those knots."""
    return context.hinged_week[::2] if len(context.knots) > 1 else context.hinged_week


@LINEAR.block("temperature", "the temperature at the time")
def temperature(context: FeatureContext) -> Floats:
    return np.concatenate([hinges(context.weather("temperature"), context.knots), context.hinged_week[:, 0]])


@LINEAR.block("temperature", "the temperature over the last hours and days")
def temperature_built_up(context: FeatureContext) -> Floats:
    hours, days = context.week("temperature", SLOW_HOURS)[0], context.weather("temperature", 0, BUILT_UP_HOURS)
    return np.concatenate([hinges(hours, context.knots), hinges(days, _fewer_knots(context))])


@LINEAR.block("temperature", "the day's highest and average temperature")
def temperature_of_day(context: FeatureContext) -> Floats:
    now = context.weather("temperature")
    return np.concatenate([hinges(now.max(axis=1), context.knots), hinges(now.mean(axis=1), context.knots)])


@LINEAR.block("temperature", "the temperature that went with the earlier load")
def temperature_before(context: FeatureContext) -> Floats:
    slow, fewer = hinges(context.week("temperature", SLOW_HOURS), _fewer_knots(context)), _fewer_hinges(context)
    yesterday, last_week = context.hinged_week[:, 1], context.hinged_last_week
    return np.concatenate([yesterday, slow[:, 1], fewer[:, 2], fewer[:, 7], last_week, slow[:, 1:].mean(axis=1)])


@LINEAR.block("temperature", "yesterday's last and average temperature")
def temperature_last_night(context: FeatureContext) -> Floats:
    yesterday = context.hinged_week[:, 1]
    return np.concatenate([yesterday[:, :, -1], yesterday.mean(axis=2)])


@LINEAR.block("temperature", "the temperature on a day off")
def temperature_day_off(context: FeatureContext) -> Floats:
    fewer, off = _fewer_hinges(context), np.float32(0.5) * context.calendar.around.day_off[:2, :, None]
    return np.concatenate([fewer[:, 0] * off[0], fewer[:, 1] * off[1]])


@LINEAR.block("temperature", "the temperature two hours later")
def temperature_soon(context: FeatureContext) -> Floats:
    """The way that the temperature moves tells of cloud, wind and damp air, which may not be measured."""
    return hinges(context.soon("temperature"), _fewer_knots(context))


@LINEAR.block("temperature", "the day's temperature in steps of two hours")
def temperature_course(context: FeatureContext) -> Floats:
    now = context.weather("temperature")
    warmth = np.maximum(now - context.knots[_WARM_KNOT], 0)
    return in_steps(np.array([now, warmth]), 12).reshape(-1, len(now))


@LINEAR.block("temperature", "yesterday's temperature against last week's, by part of day")
def temperature_course_before(context: FeatureContext) -> Floats:
    rows = [_LINEAR_TERM, _WARM_HINGE]
    change = context.hinged_week[rows, 1] - context.hinged_last_week[rows]
    return in_steps(change, 4).reshape(-1, len(context.level))


@LINEAR.block("temperature", "heat after a warm night or warm days")
def heat_spell(context: FeatureContext) -> Floats:
    warmth = context.hinged_week[_WARM_HINGE, :2]
    nights = context.week("temperature")[:2].min(axis=2, keepdims=True)
    built_up = np.array([context.weather("temperature", back, BUILT_UP_HOURS) for back in (0, 1)])
    return np.concatenate([warmth * nights, warmth * built_up])


@LINEAR.block("temperature", "the temperature at this time of year")
def temperature_season(context: FeatureContext) -> Floats:
    waves, week = 0.5 * annual_waves(context, 2)[:, :, None], context.week("temperature")
    temperatures = week[0], context.week("temperature", SLOW_HOURS)[0], week[1], context.hinged_last_week[_LINEAR_TERM]
    rise = context.soon("temperature") - week[0]
    return np.concatenate([*(waves * each for each in temperatures), 2 * waves[:2] * rise])


@LINEAR.block("{}", "the {}, now and with the earlier load", label="{}")
def variable(context: FeatureContext, name: str) -> Floats:
    week = context.week(name)
    terms = [context.weather(name), week[0], context.weather(name, 0, 8), week[1], week[7], week[1:].mean(axis=0)]
    if "temperature" in context.preprocessing.variables:
        terms += list(0.5 * week[:2] * context.week("temperature")[:2])
    return np.array(terms)


@LINEAR.block("{}", "strong wind, now and with the earlier load")
def strong_wind(context: FeatureContext, name: str) -> Floats:
    strong = np.maximum(context.week(name) - np.float32(STRONG_WIND), 0)
    return np.array([strong[0], strong[1], strong[1:].mean(axis=0), context.soon(name)])


@LINEAR.block("{}", "the average {} of the day and of yesterday", label="{}_of_day")
def variable_of_day(context: FeatureContext, name: str) -> Floats:
    yesterday = context.week(name)[1]
    return np.array([context.weather(name).mean(axis=1), yesterday.mean(axis=1), yesterday[:, -1]])
