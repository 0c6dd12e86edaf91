"""Which customary days, such as Carnival or a bank holiday, a load treats as days off."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from forecasting.calendars.published import published
from forecasting.core.arrays import Floats
from forecasting.features.days import Days

LEAST_SHARE = 0.5
"""A day counts as off if its load is nearer to that of the days off around it than to that of the working days."""
LEAST_DEVIATIONS = 3.0
"""And if ordinary working days come so near only by a chance of this many standard deviations. Set by judgement."""
_AROUND = np.array([*range(-7, 0), *range(1, 8)])


def with_customary_days(days: Days) -> Days:
    """With those as holidays that were days off in this load. The turn of the year has inputs of its own."""
    calendar, rules = days.calendar, days.almanac.rules
    occurrences: dict[str, list[int]] = defaultdict(list)
    for year in np.unique(calendar.year).tolist():
        for day, name in published(rules.name, days.settings.region, year).customary.items():
            if 0 <= (row := day - days.first_day) < len(days) and calendar.year_end[row] < 0:
                occurrences[name].append(row)
    if not occurrences or np.isnan(shares := _shares_off(days)).all():
        return days
    spread, off = 1.4826 * np.nanmedian(np.abs(shares)), []
    for name, rows in sorted(occurrences.items()):
        own = shares[rows][~np.isnan(shares[rows])]
        if len(own) and np.median(own) > max(LEAST_SHARE, LEAST_DEVIATIONS * spread / np.sqrt(len(own))):
            off.append(name)
    return replace(days, almanac=replace(days.almanac, rules=replace(rules, customary=tuple(off))))


def _shares_off(days: Days) -> Floats:
    """For each working day, where its curve lies from the working days around it (0) to the days off (1), or NaN."""
    whole, off = days.measured.mean(axis=1) >= 0.9, days.calendar.day_off
    shares = np.full(len(days), np.nan)
    for row in np.flatnonzero(whole & ~off).tolist():
        near = row + _AROUND[(row + _AROUND >= 0) & (row + _AROUND < len(days))]
        working, resting = near[whole[near] & ~off[near]], near[whole[near] & off[near]]
        if len(working) and len(resting):
            usual = np.median(days.load[working], axis=0)
            step = np.median(days.load[resting], axis=0) - usual
            if step.any():
                shares[row] = (days.load[row] - usual) @ step / (step @ step)
    return shares
