"""The backbone's inputs: load, calendar and weather terms for a linear model of each interval."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from forecasting.core.arrays import Floats
from forecasting.features.context import FeatureContext, annual_waves, hinges, in_steps
from forecasting.features.level import UsualLevel


@dataclass(frozen=True)
class Block:
    """Terms that share a penalty. A factor on them says how strong an effect to expect before seeing data."""

    name: str
    driver: str
    words: str
    values: Floats
    """(terms, samples, slots), or (terms, samples) where every slot has the same."""


def linear_terms(context: FeatureContext, level: UsualLevel) -> list[Block]:
    """Those that every slot shares come first."""
    found = [*_load(context, level), *_calendar(context), *_events(context)]
    for variable in context.design.variables:
        found += _temperature(context) if variable == "temperature" else _other_weather(context, variable)
    return sorted(found, key=lambda block: block.values.ndim)


def _load(context: FeatureContext, level: UsualLevel) -> Iterator[Block]:
    def block(name: str, words: str, *terms: Floats) -> Block:
        return Block(name, "recent_load", words, np.array(terms, np.float32))

    one, two, seven, eight = map(context.departure, (1, 2, 7, 8))
    off, like = context.calendar.around.day_off[:, :, None], context.like_days
    hour = context.samples.settings.clock.per_hour
    yield block("load_yesterday", "load at the same time yesterday", one)
    yield block("load_two_days_back", "load at the same time two days back", two)
    yield block("load_last_week", "load at the same time seven and eight days back", seven, eight)
    yield block("load_like_days", "load at the same time on the last like days, working or off", like)
    switched = 0.5 * one * (off[0] != off[1])
    yield block("load_by_day_type", "earlier load, where a day off is involved", switched, 0.5 * like * off[0])
    shape = 0.3 * (context.base - context.level[:, None])
    yield block("load_shape", "last week's load at this time, against its average", shape)
    yield block("load_level", "last week's average load, against the usual", 0.5 * level.passing_departure(context))
    yield block("last_readings", "the last readings of yesterday", one[:, -1], one[:, -2], one[:, -hour - 2])
    yield block("earlier_nights", "the last readings two and eight days back", two[:, -1], eight[:, -1])
    profile = 0.5 * in_steps(one, 12)
    yield Block("yesterday_profile", "recent_load", "yesterday's load in steps of two hours", profile)
    if context.design.seasonal:
        # Friday, Saturday, Sunday and Monday each follow the days before in their own way.
        kinds = np.float32(0.3) * (context.calendar.weekday == np.array([[4], [5], [6], [0]]))
        courses = np.array([one, like, seven, shape / 0.3], np.float32)[:, None] * kinds[1:, :, None]
        yield Block("load_by_weekday", "recent_load", "earlier load, around the weekend", np.concatenate(courses))
        ends = np.array([one[:, -1], one.mean(axis=1)], np.float32)[:, None] * kinds
        yield Block("yesterday_by_weekday", "recent_load", "yesterday's load, around the weekend", np.concatenate(ends))


def _calendar(context: FeatureContext) -> Iterator[Block]:
    def block(name: str, words: str, *terms: ArrayLike) -> Block:
        return Block(name, "calendar", words, 2 * np.vstack(terms, dtype=np.float32))

    today, around = context.calendar, context.calendar.around
    holiday, off, weekday = around.holiday, around.day_off, ~today.weekend
    lost = holiday & ~around.weekend
    named = today.holiday_name == np.array(context.design.holidays, np.str_)[:, None]
    yield block("weekday", "the day of the week", today.weekday == np.arange(7)[:, None], off[0])
    yield block("holiday", "a holiday, and which", lost[0], holiday[0], named & weekday)
    yield block(
        "holiday_near",
        "a holiday tomorrow or in the last week, or a bridge day",
        *(
            holiday[-1],
            holiday[-1] & weekday,
            lost[1] & weekday,
            lost[[1, 2, 7, 8]],
            lost[1:8].sum(axis=0),
            today.bridge,
        ),
    )
    offsets = around.clock_offset
    changes = offsets[0] - offsets[1], offsets[0] - offsets[1:8].mean(axis=0)
    yield block("clock_change", "a clock change in the last week", *changes)
    if context.design.seasonal:
        ends = around.year_end
        closed = (ends >= 0) & ~off
        yield block(
            "year_end",
            "the days from 24 December to 2 January",
            *(
                (ends[0] == np.arange(10)[:, None]) & weekday,
                ends[0] >= 0,
                closed[[0, 1, 7]],
                3 * closed[1:8].mean(axis=0),
            ),
        )
        waves, fine = np.split(annual_waves(context, 12), [8])
        yield block("season_detail", "the week of the year, on working days", 0.25 * fine * ~off[0])
        yield block("season", "the time of year", waves, waves[:4] * off[0], waves[:2] * off[1])
        ends_of_week = waves[:2, None] * (today.weekday == np.arange(4, 7)[:, None])
        yield block("season_weekend", "the time of year, from Friday to Sunday", 0.5 * ends_of_week.reshape(6, -1))


def _events(context: FeatureContext) -> Iterator[Block]:
    for name in context.design.events:
        cover = context.event(name)
        terms = [cover[0], cover[0] * context.calendar.day_off[:, None], cover[1], cover[7], cover[1:].mean(axis=0)]
        yield Block(f"event: {name}", "events", f"the event {name}, now and in the last week", 4 * np.array(terms))


def _temperature(context: FeatureContext) -> Iterator[Block]:
    def block(name: str, words: str, *terms: Floats) -> Block:
        return Block(name, "temperature", words, np.concatenate(terms))

    knots, now = context.design.knots.astype(np.float32), context.weather("temperature")
    # Terms that matter less make do with every other knot.
    sparse, few = (knots[1::2], slice(None, None, 2)) if len(knots) > 1 else (knots, slice(None))
    week, slow_week = hinges(context.week("temperature"), knots), context.week("temperature", 10)
    slow, built_up = hinges(slow_week, sparse), context.weather("temperature", 0, 48)
    of_day, average = hinges(np.array([now.max(axis=1), now.mean(axis=1)]), knots), week[:, 1:].mean(axis=1)
    yield block("temperature", "the temperature at the time", hinges(now, knots), week[:, 0])
    building = hinges(slow_week[0], knots), hinges(built_up, sparse)
    yield block("temperature_built_up", "the temperature over the last hours and days", *building)
    yield block("temperature_of_day", "the day's highest and average temperature", of_day[:, 0], of_day[:, 1])
    earlier = week[:, 1], slow[:, 1], week[few, 2], week[few, 7], average, slow[:, 1:].mean(axis=1)
    yield block("temperature_before", "the temperature that went with the earlier load", *earlier)
    night = week[:, 1, :, -1], week[:, 1].mean(axis=2)
    yield block("temperature_last_night", "yesterday's last and average temperature", *night)
    off = np.float32(0.5) * context.calendar.around.day_off[:2, :, None]
    yield block("temperature_day_off", "the temperature on a day off", week[few, 0] * off[0], week[few, 1] * off[1])
    if len(knots) == 1:
        return

    # The way that the temperature moves tells of cloud, wind and damp air, which may not be measured.
    soon, heat = context.soon("temperature"), [0, 4]
    yield block("temperature_soon", "the temperature two hours later", hinges(soon, sparse))
    course = in_steps(np.array([now, np.maximum(now - knots[3], 0)]), 12).reshape(-1, len(now))
    yield block("temperature_course", "the day's temperature in steps of two hours", course)
    yesterday = in_steps(week[heat, 1] - average[heat], 4).reshape(-1, len(now))
    yield block("temperature_course_before", "yesterday's temperature against last week's, by part of day", yesterday)
    nights = context.week("temperature")[:2].min(axis=2, keepdims=True)
    spell = week[4, :2] * nights, week[4, :2] * np.array([built_up, context.weather("temperature", 1, 48)])
    yield block("heat_spell", "heat after a warm night or warm days", *spell)
    if context.design.seasonal:
        waves = 0.5 * annual_waves(context, 2)[:, :, None]
        crossed = [waves * each for each in (week[0, 0], slow_week[0], week[0, 1], average[0])]
        yield block(
            "temperature_season", "the temperature at this time of year", *crossed, 2 * waves[:2] * (soon - week[0, 0])
        )


def _other_weather(context: FeatureContext, variable: str) -> Iterator[Block]:
    words, now, week = variable.replace("_", " "), context.weather(variable), context.week(variable)
    terms = [now, week[0], context.weather(variable, 0, 8), week[1], week[7], week[1:].mean(axis=0)]
    if "temperature" in context.design.variables:
        terms += list(0.5 * week[:2] * context.week("temperature")[:2])
    yield Block(variable, variable, f"the {words}, now and with the earlier load", np.array(terms))
    if variable == "wind_speed":
        # Turbines give little in a light wind.
        strong = np.maximum(week - np.float32(0.3), 0)
        terms = [strong[0], strong[1], strong[1:].mean(axis=0), context.soon(variable)]
        yield Block("strong_wind", variable, "strong wind, now and with the earlier load", np.array(terms))
    if context.design.seasonal:
        daily = [now.mean(axis=1), week[1].mean(axis=1), week[1, :, -1]]
        yield Block(f"{variable}_of_day", variable, f"the average {words} of the day and of yesterday", np.array(daily))
