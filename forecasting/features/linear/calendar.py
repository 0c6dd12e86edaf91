"""Terms from the calendar and from the utility's events."""

import numpy as np
from numpy.typing import ArrayLike

from forecasting.calendars.published import MOVED
from forecasting.core.arrays import Floats
from forecasting.features.blocks import BlockName, named
from forecasting.features.context import FeatureContext, annual_waves
from forecasting.features.festivals import days_from_start, nearness, proper_holidays, stages
from forecasting.features.linear.registry import LINEAR
from forecasting.features.preprocessing import Preprocessing

_TOMORROW = -1
"""Its row in ``Calendar.around``, whose other rows count days back."""


def regional_blocks(fitted: Preprocessing) -> list[BlockName]:
    """Those that only some calendars need. The nonlinear members have blocks of the same names."""
    names = [BlockName("festival", name) for name in fitted.festivals]
    names += named("working_weekend") if fitted.working_weekends else []
    names += named("arranged_break") if MOVED in fitted.holidays else []
    return names + (named("school_holidays") if fitted.school_holidays else [])


def _stacked(*terms: ArrayLike) -> Floats:
    return 2 * np.vstack(terms, dtype=np.float32)


@LINEAR.block("calendar", "the day of the week")
def weekday(context: FeatureContext) -> Floats:
    return _stacked(context.calendar.place_in_week == np.arange(7)[:, None], context.calendar.day_off)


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
    friday_to_sunday = context.calendar.place_in_week == np.arange(4, 7)[:, None]
    return _stacked(0.5 * (annual_waves(context, 1)[:, None] * friday_to_sunday).reshape(6, -1))


@LINEAR.block("calendar", "a working weekend day, now and in the last week")
def working_weekend(context: FeatureContext) -> Floats:
    """Not everyone works on such a day, so its load may keep some of its weekday's."""
    around = context.calendar.around
    worked, after_day_off = around.working_weekend, around.day_off[1]
    on_sunday = worked & (around.weekday == 6)
    return _stacked(
        worked[[0, 1, 7, _TOMORROW]], on_sunday[[0, 1, 7]], worked[0] & after_day_off, worked[1:8].mean(axis=0)
    )


@LINEAR.block("calendar", "the holiday itself within a longer break, now and in the last week")
def arranged_break(context: FeatureContext) -> Floats:
    """The holiday itself counts on a weekend too, and the days added to it count for less."""
    around = context.calendar.around
    proper = proper_holidays(around, context.preprocessing.festivals)
    return 2 * _stacked(proper[[0, 1, 2, 7, 8, _TOMORROW]], proper[1:8].mean(axis=0), around.moved[:2])


@LINEAR.block("calendar", "the days and weeks around {}", label="festival: {}")
def festival(context: FeatureContext, name: str) -> Floats:
    """Near it, the days of the week differ less than they usually do."""
    today, offsets = context.calendar, days_from_start(context.calendar, name)
    kinds = np.vstack([today.place_in_week == np.array([[0], [5], [6]]), today.holiday])
    return _stacked(2 * stages(offsets), nearness(offsets) * kinds)


@LINEAR.block("calendar", "school holidays, now and in the last week")
def school_holidays(context: FeatureContext) -> Floats:
    around = context.calendar.around
    closed, working = around.school_holiday, around.school_holiday * ~around.day_off
    return _stacked(closed[[0, _TOMORROW]], working[[0, 1, 2, 7]], working[1:8].mean(axis=0))


@LINEAR.block("events", "the event {}, now and in the last week", label="event: {}")
def event(context: FeatureContext, name: str) -> Floats:
    cover = context.event(name)
    on_day_off = cover[0] * context.calendar.day_off[:, None]
    return 4 * np.array([cover[0], on_day_off, cover[1], cover[7], cover[1:].mean(axis=0)])
