"""Long festivals, such as the Spring Festival or Eid, around which load sinks and recovers over days or weeks."""

from collections import Counter

import numpy as np

from forecasting.cleaning.runs import runs
from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.features.calendar import Calendar

FEWEST_HOLIDAYS = 3
FEWEST_DAYS_OFF = 5
"""A long festival is a run of so many days off, with so many holidays among them. Both are set by judgement."""
KNOTS = np.array([-21, -14, -10, -7, -4, -2, 0, 2, 4, 7, 10, 14, 21])
"""The days from a festival's start at which its effect may bend. Chosen on the validation years."""
_APART = 30
"""Days of one name that lie further apart belong to different occurrences."""


def long_festivals(calendar: Calendar) -> tuple[str, ...]:
    """A name for each festival that is long in most years of these consecutive days, the turn of the year aside."""
    names, breaks = calendar.holiday_name, []
    for start, end in zip(*runs(calendar.day_off), strict=True):
        held = names[start:end][calendar.holiday[start:end]].tolist()
        if end - start >= FEWEST_DAYS_OFF and len(held) >= FEWEST_HOLIDAYS and (calendar.year_end[start:end] < 0).all():
            breaks.append(held)
    found = []
    for name, _ in Counter(name for held in breaks for name in held).most_common():
        starts = _starts(calendar.days[names == name])
        # A name such as "Bank Holiday" serves several festivals a year, and so marks none.
        yearly = (np.diff(starts) > 300).all() and name not in calendar.almanac.holidays.values()
        if yearly and 2 * sum(name in held for held in breaks) > len(starts):
            found.append(name)
            breaks = [held for held in breaks if name not in held]
    return tuple(found)


def days_from_start(calendar: Calendar, name: str) -> Floats:
    """From the first day of the nearest occurrence, negative before it, and held within the knots."""
    reach = int(KNOTS[-1]) + _APART
    span = np.arange(calendar.days.min() - reach, calendar.days.max() + reach)
    starts = _starts(span[Calendar(calendar.settings, span, calendar.almanac).holiday_name == name])
    offsets = calendar.days[:, None] - np.append(starts, span[0])
    nearest = offsets[np.arange(len(offsets)), np.abs(offsets).argmin(axis=1)]
    return np.clip(nearest, KNOTS[0], KNOTS[-1]).astype(float)


def proper_holidays(calendar: Calendar, festivals: tuple[str, ...]) -> Bools:
    """The holidays that were not moved, outside the long festivals, whose days have terms of their own."""
    days = Calendar(calendar.settings, calendar.days.ravel(), calendar.almanac)
    proper = days.holiday & ~days.moved
    for name in festivals if proper.any() else ():
        proper &= nearness(days_from_start(days, name)) < 1
    return proper.reshape(calendar.days.shape)


def stages(offsets: Floats) -> Floats:
    """(inner knots, days): piecewise linear terms, each 1 at its knot and 0 from the knots beside it on."""
    return np.array([np.interp(offsets, KNOTS, peak) for peak in np.eye(len(KNOTS))[1:-1]])


def nearness(offsets: Floats) -> Floats:
    """1 in the festival's first days, and 0 from two weeks before and after."""
    return np.interp(offsets, [-14, -2, 4, 14], [0, 1, 1, 0])


def _starts(days: Ints) -> Ints:
    return days[np.diff(days, prepend=days[:1] - 2 * _APART) > _APART]
