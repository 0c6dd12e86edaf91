"""Days off that no calendar lists, inferred from the load: local holidays, or every second Friday.

A working day whose curve has the shape of a weekend is taken for a holiday, so that the days after it are not forecast
from it as if it were normal. One that recurs, by the year or by the fortnight, is also expected again.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.core.clock import day_date
from forecasting.core.scale import LoadScale
from forecasting.features.calendar import Calendar

SEEN, YEARLY, FORTNIGHTLY = "Unlisted day off", "Unlisted yearly day off", "Fortnightly day off"
"""Their names as holidays."""
REFERENCE_DAYS = 5
"""A day is compared with the median of this many working days before it."""
LIKENESS = 0.55, 1.7
"""The range of a day off, where 0 is the reference and 1 a usual weekend day."""
LEAST_LEVEL = 0.45
"""The same, judged by its level and not by its shape."""
SIGNIFICANCE, NOISIEST = 4.0, 0.125
"""A day off must also be this many standard deviations from the reference. Where one of those is more than the second,
as on a load that follows the weather more than the week, nothing is inferred. Chosen on the validation years."""
FIRST_HOUR = 6
"""Before this hour, a day off cannot be told from a working day."""
LONGEST_RUN = 2
"""More working days in a row than this are a change in the load, and no holiday."""
FEWEST_WORKING_DAYS = 60


@dataclass(frozen=True)
class DaysOff:
    scale: LoadScale
    weekend: Floats
    """By the hour: a usual weekend day less a usual working day, on the load's scale."""
    spread: Floats
    """For 0 to 24 hours of a day: the standard deviation of working days' likeness to a weekend."""
    yearly: tuple[str, ...]
    """The dates that have recurred, as ``_yearly_keys`` writes them."""

    @classmethod
    def fit(cls, load: Floats, calendar: Calendar) -> "DaysOff | None":
        """From (days, slots) with NaN for gaps. None where days off cannot be told from the load."""
        scale = LoadScale.fit(load)
        hourly = _hourly(scale, load)
        whole = ~np.isnan(hourly).any(axis=1)
        working, weekends = np.flatnonzero(whole & ~calendar.day_off), whole & calendar.weekend
        if len(working) < FEWEST_WORKING_DAYS or not weekends.any():
            return None
        weekend = np.median(hourly[weekends], axis=0) - np.median(hourly[working], axis=0)
        departures, spread = _departures(hourly, working), np.full(25, np.inf)
        for hours in range(FIRST_HOUR, 25):
            if np.ptp(weekend[:hours]) > 0.05 * np.ptp(weekend):
                spread[hours] = 1.4826 * np.median(np.abs(_likeness(departures[:, :hours], weekend[:hours])[0]))
        if not spread[24] <= NOISIEST:
            return None
        seen = cls(scale, weekend, spread, ())._seen(load, calendar, len(load), 0)
        return cls(scale, weekend, spread, _recurring(calendar.days[working[REFERENCE_DAYS:]], calendar.days[seen]))

    def of(self, load: Floats, calendar: Calendar, today: int, elapsed: int) -> dict[int, str]:
        """The name of each such day, given the load up to the slot ``elapsed`` of the row ``today``."""
        seen, days = self._seen(load, calendar, today, elapsed), calendar.days
        expected = np.full(len(days), "", object)
        before = {back: np.concatenate([np.zeros(back, bool), seen])[: len(days)] for back in (7, 14, 21, 28, 42)}
        alternating = (before[14].astype(int) + before[28] + before[42] >= 2) & ~before[7] & ~before[21]
        expected[alternating & ~calendar.day_off] = FORTNIGHTLY
        if self.yearly:
            expected[[not _yearly_keys(day).isdisjoint(self.yearly) for day in days.tolist()]] = YEARLY
        # Once a day is over, its load has the last word.
        names = np.where(expected == "", SEEN, expected)
        found = seen | ((expected != "") & (np.arange(len(days)) >= today) & ~calendar.holiday)
        return dict(zip(days[found].tolist(), names[found].tolist(), strict=True))

    def _seen(self, load: Floats, calendar: Calendar, today: int, elapsed: int) -> Bools:
        """For each row, whether it is a working day that looked like a day off."""
        hourly, hours = _hourly(self.scale, load), elapsed * 24 // load.shape[1]
        working = np.flatnonzero(~np.isnan(hourly[:today]).any(axis=1) & ~calendar.day_off[:today])
        under_way = hours >= FIRST_HOUR and not calendar.day_off[today]
        working = np.append(working, today) if under_way else working
        seen = np.zeros(len(load), bool)
        if len(working) <= REFERENCE_DAYS:
            return seen
        departures = _departures(hourly, working)
        found = self._looks_off(departures)
        if under_way:
            found[-1] = self._looks_off(departures[-1:, :hours])[0]
        too_long = np.convolve(found, np.ones(LONGEST_RUN + 1))[: len(found)] > LONGEST_RUN
        for back in range(LONGEST_RUN + 1):
            found[np.flatnonzero(too_long) - back] = False
        seen[working[REFERENCE_DAYS:]] = found
        return seen

    def _looks_off(self, departures: Floats) -> Bools:
        hours = departures.shape[1]
        if not np.isfinite(self.spread[hours]):
            return np.zeros(len(departures), bool)
        shape, level = _likeness(departures, self.weekend[:hours])
        return (
            (shape > max(LIKENESS[0], SIGNIFICANCE * float(self.spread[hours])))
            & (shape < LIKENESS[1])
            & (level > LEAST_LEVEL)
            & (level < LIKENESS[1])
        )


def _hourly(scale: LoadScale, load: Floats) -> Floats:
    return scale.forward(load).reshape(len(load), 24, -1).mean(axis=2)


def _departures(hourly: Floats, working: Ints) -> Floats:
    """For each of these rows but the first few: its load less its reference."""
    earlier = np.lib.stride_tricks.sliding_window_view(hourly[working[:-1]], REFERENCE_DAYS, axis=0)
    return hourly[working[REFERENCE_DAYS:]] - np.sort(earlier, axis=2)[..., REFERENCE_DAYS // 2]


def _likeness(departures: Floats, weekend: Floats) -> tuple[Floats, Floats]:
    """The least-squares factor on the weekend's departure, with a free level and without."""
    shape = weekend - weekend.mean()
    return departures @ shape / (shape @ shape), departures @ weekend / (weekend @ weekend)


def _yearly_keys(day: int) -> set[str]:
    """A date, such as 11-28, and its weekday's place in the month, counted from either end."""
    date = day_date(day)
    keys = {f"{date:%m-%d}", f"{date:%m} weekday {date.weekday()} number {(date.day + 6) // 7}"}
    return keys | {f"{date:%m} weekday {date.weekday()} last"} if day_date(day + 7).month != date.month else keys


def _recurring(working: Ints, seen: Ints) -> tuple[str, ...]:
    """The keys that were days off in at least two of every three years in which they could have been.

    A date must have recurred once. A weekday's place recurs by chance more easily, so it must have twice.
    """
    off = set(seen.tolist())
    # Days of a fortnightly pattern would fill the calendar with dates that recur by chance.
    off -= {day for day in off if day - 14 in off or day + 14 in off}
    outcomes = defaultdict(list)
    for day in working.tolist():
        for key in _yearly_keys(day):
            outcomes[key].append(day in off)
    return tuple(
        sorted(key for key, each in outcomes.items() if sum(each) >= max(2 + ("weekday" in key), 2 / 3 * len(each)))
    )
