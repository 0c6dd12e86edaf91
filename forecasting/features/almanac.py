"""Every calendar fact for whole blocks of days, worked out once, so that a forecast only looks them up."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from forecasting.calendars.published import PUBLIC_HOLIDAYS, Region, published, weekends
from forecasting.calendars.rules import CalendarRules
from forecasting.core.arrays import Bools, Ints
from forecasting.core.clock import DAY, HOUR, Clock
from forecasting.events import Event
from forecasting.series import SeriesSettings

Facts = Mapping[str, NDArray[Any]]

BLOCK = 1024
MARGIN = 7
"""Days on either side of the blocks, since a day's place in the working week depends on its neighbours."""
_MONDAY, _TUESDAY, _THURSDAY, _SUNDAY = 0, 1, 3, 6


@dataclass(frozen=True)
class Almanac:
    """The published calendar under some rules, with the days that the utility's events change."""

    rules: CalendarRules = field(default_factory=CalendarRules)
    holidays: Mapping[int, str] = field(default_factory=dict)
    """The days that an event makes a holiday, with its name."""
    working_days: frozenset[int] = frozenset()
    _found: dict[tuple[SeriesSettings, int, int], Facts] = field(default_factory=dict, compare=False, init=False)

    @classmethod
    def of(cls, rules: CalendarRules, events: Iterable[Event], clock: Clock, within: range) -> "Almanac":
        """With the events of the days ``within``."""
        holidays: dict[int, str] = {}
        working: set[int] = set()
        for event in sorted(events, key=lambda event: (event.name, event.start)):
            if event.kind in ("holiday", "working_day"):
                covered = event.days(clock)
                days = range(max(covered.start, within.start), min(covered.stop, within.stop))
                if event.kind == "holiday":
                    holidays |= dict.fromkeys(days, event.name)
                else:
                    working.update(days)
        return cls(rules, holidays, frozenset(working))

    def facts(self, settings: SeriesSettings, low: int, high: int) -> Facts:
        """For the blocks ``low`` to ``high``. Entry 0 is ``MARGIN`` days before the first block."""
        key, rules = (settings, low, high), self.rules
        if key not in self._found:
            shared = _shared(settings.clock, settings.region, rules.name, low, high)
            own = self.holidays or self.working_days or rules != CalendarRules(rules.name)
            self._found[key] = {**shared, **self._days_off(settings.region, shared)} if own else shared
        return self._found[key]

    def _days_off(self, region: Region, facts: Facts) -> Facts:
        days, names, worked = facts["day"], dict(self.holidays), set(self.working_days)
        for year in range(facts["year"][0], facts["year"][-1] + 1):
            names |= self.rules.holidays(region, year)
            worked |= published(self.rules.name, region, year).worked
        names = {day: name for day, name in names.items() if day not in self.working_days}
        holiday_name = np.array([names.get(day, "") for day in days.tolist()], np.str_)
        holiday, usual = holiday_name != "", facts["usual_weekend"]
        at_work = np.isin(days, [*worked]) & usual & ~holiday
        weekday = (days + 3) % 7
        place = weekday if self.rules.name == PUBLIC_HOLIDAYS else _from_weekend(weekday, usual)
        return {
            "holiday_name": holiday_name,
            "holiday": holiday,
            "weekend": usual & ~at_work,
            "working_weekend": at_work,
            "place_in_week": _around_work(place, at_work, holiday | usual & ~at_work),
        }


@lru_cache(maxsize=256)
def _shared(clock: Clock, region: Region, rules: str, low: int, high: int) -> Facts:
    days = np.arange(low * BLOCK - MARGIN, (high + 1) * BLOCK + MARGIN)
    months = days.astype("datetime64[D]").astype("datetime64[M]")
    year, month = months.astype(np.int64) // 12 + 1970, months.astype(np.int64) % 12 + 1
    day = days - months.astype("datetime64[D]").astype(np.int64) + 1
    year_end = np.where(month == 12, day - 24, np.where(month == 1, day + 7, -1))
    noons = days * DAY + DAY // 2
    facts = {
        "day": days,
        "year": year,
        "month": month,
        "year_end": np.where((year_end >= 0) & (year_end <= 9), year_end, -1),
        "clock_offset": clock.offsets(noons - clock.offsets(noons)) / HOUR,
        "usual_weekend": np.array(weekends(rules, region, range(days[0], days[-1] + 1))),
    }
    return {**facts, **Almanac(CalendarRules(rules))._days_off(region, facts)}


def _from_weekend(weekday: Ints, weekend: Bools) -> Ints:
    """The weekday, turned so that the last day of the coming weekend is Sunday."""
    ends = np.flatnonzero(weekend[:-1] & ~weekend[1:])
    # Of a weekend in two parts, such as Friday and Sunday, the Sunday ends the week.
    ends = ends[(weekday[ends] == _SUNDAY) | ~np.isin(ends + _SUNDAY - weekday[ends], ends)]
    if not len(ends):
        return weekday
    coming = ends[np.minimum(np.searchsorted(ends, np.arange(len(weekday))), len(ends) - 1)]
    return (weekday + _SUNDAY - weekday[coming]) % 7


def _around_work(place: Ints, at_work: Bools, off: Bools) -> Ints:
    """A working weekend day takes the place of a weekday, and the day after it no longer follows a day off."""
    after_work = np.roll(at_work, 1) & (place == _MONDAY)
    return np.select([at_work & np.roll(off, 1), at_work, after_work], [_MONDAY, _THURSDAY, _TUESDAY], place)
