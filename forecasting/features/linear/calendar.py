"""Terms from the calendar and from the utility's events."""

import numpy as np
from numpy.typing import ArrayLike

from forecasting.core.arrays import Floats
from forecasting.features.context import FeatureContext, annual_waves
from forecasting.features.linear.registry import LINEAR

_TOMORROW = -1
"""Its row in ``Calendar.around``, whose other rows count days back."""


def _stacked(*terms: ArrayLike) -> Floats:
    return 2 * np.vstack(terms, dtype=np.float32)


@LINEAR.block("calendar", "the day of the week")
def weekday(context: FeatureContext) -> Floats:
    return _stacked(context.calendar.weekday == np.arange(7)[:, None], context.calendar.day_off)


@LINEAR.block("calendar", "a holiday, and which")
def holiday(context: FeatureContext) -> Floats:
    today = context.calendar
    which = today.holiday_name == np.array(context.preprocessing.holidays, np.str_)[:, None]
    return _stacked(today.holiday & ~today.weekend, today.holiday, which & ~today.weekend)


@LINEAR.block("calendar", "a holiday tomorrow or in the last week, or a bridge day")
def holiday_near(context: FeatureContext) -> Floats:
    today, around = context.calendar, context.calendar.around
    eve, midweek_holiday = around.holiday[_TOMORROW], around.holiday & ~around.weekend
    return _stacked(
        eve,
        eve & ~today.weekend,
        midweek_holiday[1] & ~today.weekend,
        midweek_holiday[[1, 2, 7, 8]],
        midweek_holiday[1:8].sum(axis=0),
        today.bridge,
    )


@LINEAR.block("calendar", "a clock change in the last week")
def clock_change(context: FeatureContext) -> Floats:
    offsets = context.calendar.around.clock_offset
    return _stacked(offsets[0] - offsets[1], offsets[0] - offsets[1:8].mean(axis=0))


@LINEAR.block("calendar", "the days from 24 December to 2 January")
def year_end(context: FeatureContext) -> Floats:
    around = context.calendar.around
    today, working = around.year_end[0], (around.year_end >= 0) & ~around.day_off
    which = (today == np.arange(10)[:, None]) & ~context.calendar.weekend
    return _stacked(which, today >= 0, working[[0, 1, 7]], 3 * working[1:8].mean(axis=0))


@LINEAR.block("calendar", "the week of the year, on working days")
def season_detail(context: FeatureContext) -> Floats:
    fifth_to_twelfth_harmonic = annual_waves(context, 12)[8:]
    return _stacked(0.25 * fifth_to_twelfth_harmonic * ~context.calendar.day_off)


@LINEAR.block("calendar", "the time of year")
def season(context: FeatureContext) -> Floats:
    waves, off = annual_waves(context, 4), context.calendar.around.day_off
    return _stacked(waves, waves[:4] * off[0], waves[:2] * off[1])


@LINEAR.block("calendar", "the time of year, from Friday to Sunday")
def season_weekend(context: FeatureContext) -> Floats:
    friday_to_sunday = context.calendar.weekday == np.arange(4, 7)[:, None]
    return _stacked(0.5 * (annual_waves(context, 1)[:, None] * friday_to_sunday).reshape(6, -1))


@LINEAR.block("events", "the event {}, now and in the last week", label="event: {}")
def event(context: FeatureContext, name: str) -> Floats:
    cover = context.event(name)
    on_day_off = cover[0] * context.calendar.day_off[:, None]
    return 4 * np.array([cover[0], on_day_off, cover[1], cover[7], cover[1:].mean(axis=0)])
