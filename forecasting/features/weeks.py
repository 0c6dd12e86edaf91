"""Weekly average load, and what a weekly predictor sees. A week runs from local Monday and is counted from 1970."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import YEAR
from forecasting.features.almanac import Almanac
from forecasting.features.calendar import Calendar
from forecasting.features.days import Days
from forecasting.series import SeriesSettings

WEEKS_A_YEAR = YEAR / 7
RECENT_WEEKS = 8
"""How many weeks back a predictor may look."""
MOST_HARMONICS = 8
LAGS = ("load_1", "load_2", "load_3", "load_4")
DAYS_OFF = ("holidays", "year_end_days")

_WHOLE_WEEK = 0.75
"""The share of a week that must be measured for its average, with the gaps filled, to count as measured."""


def week_of(day: int) -> int:
    return (day + 3) // 7


def monday_of(week: int) -> int:
    return 7 * week - 3


def harmonic_names(count: int) -> tuple[str, ...]:
    return tuple(f"{wave}{number}" for number in range(1, count + 1) for wave in ("cos", "sin"))


def meaning(name: str, settings: SeriesSettings) -> str:
    if name in LAGS:
        back = LAGS.index(name) + 1
        when = "the week before" if back == 1 else f"{back} weeks before"
        return f"average load {when}, itself a forecast if that week was not over ({settings.unit})"
    if name in harmonic_names(MOST_HARMONICS):
        wave = "cosine" if name.startswith("cos") else "sine"
        return f"{wave} of {name[3:]} × the angle of the year at midweek, from 1 January"
    return {
        "week": "weeks since the first that the model learned from",
        "holidays": "public holidays on the week's working days",
        "year_end_days": "working days of the week from 24 December to 2 January",
        "last_excess": f"load above the other terms in the week before ({settings.unit})",
        "recent_excess": f"average load above the other terms in the {RECENT_WEEKS} weeks before ({settings.unit})",
    }[name]


@dataclass(frozen=True)
class Weeks:
    """Consecutive weeks; row 0 is ``first``."""

    settings: SeriesSettings
    first: int
    load: Floats
    """Each week's average, NaN where it was not measured."""
    almanac: Almanac = field(default_factory=Almanac)
    """Without events, since a forecast reaches past those that it is given."""

    @classmethod
    def of(cls, days: Days, first: int, end: int) -> "Weeks":
        """The weeks from ``first`` up to ``end``. They are averaged over real time: 167, 168 or 169 hours."""
        clock, count = days.settings.clock, end - first
        day, slot = clock.locate(clock.intervals(monday_of(first), 7 * count))
        rows, weeks = day - days.first_day, (day - monday_of(first)) // 7
        inside = (rows >= 0) & (rows < len(days))
        cells = rows[inside], slot[inside]
        intervals = np.maximum(np.bincount(weeks, minlength=count), 1)
        total, measured, present = (
            np.bincount(weeks[inside], values, minlength=count)
            for values in (days.load[cells], days.measured[cells], None)
        )
        whole = (present == intervals) & (measured >= _WHOLE_WEEK * intervals)
        return cls(days.settings, first, np.where(whole, total / intervals, np.nan), Almanac(days.almanac.rules))

    @classmethod
    def for_training(cls, days: Days) -> "Weeks":
        """From RECENT_WEEKS before the first measured week, so that every week has a past, to the last one."""
        first = week_of(days.first_day) - RECENT_WEEKS
        found = cls.of(days, first, week_of(days.first_day + len(days)))
        if not len(rows := found.measured_rows):
            return found
        start = int(rows[0]) - RECENT_WEEKS
        return cls(days.settings, first + start, found.load[start : rows[-1] + 1], found.almanac)

    def __len__(self) -> int:
        return len(self.load)

    @cached_property
    def measured_rows(self) -> Ints:
        return np.flatnonzero(np.isfinite(self.load))

    @cached_property
    def filled(self) -> Floats:
        """``load`` with each gap held at the last measured week, so that no input comes from a later one."""
        latest = np.searchsorted(self.measured_rows, np.arange(len(self)), side="right") - 1
        return self.load[self.measured_rows[np.maximum(latest, 0)]]

    def following_measured(self, rows: Ints) -> Ints:
        """Those of the rows that have recent load to go by, or all of them if that leaves under half."""
        kept = rows[np.isfinite(self.load[rows - 1]) & (rows >= self.measured_rows[0] + len(LAGS))]
        return kept if 2 * len(kept) >= len(rows) else rows

    def samples(self, rows: Ints) -> "WeekSamples":
        return WeekSamples(self, rows, self.filled[rows[:, None] + np.arange(-RECENT_WEEKS, 0)])

    def fact(self, name: str) -> Floats:
        """A calendar input for every row: a harmonic, or one of DAYS_OFF."""
        return self._days_off[name] if name in DAYS_OFF else self._harmonics[name]

    @cached_property
    def _harmonics(self) -> dict[str, Floats]:
        angle = 2 * np.pi * (monday_of(self.first) + 7 * np.arange(len(self)) + 3.5) / YEAR
        waves = (wave(number * angle) for number in range(1, MOST_HARMONICS + 1) for wave in (np.cos, np.sin))
        return dict(zip(harmonic_names(MOST_HARMONICS), waves, strict=True))

    @cached_property
    def _days_off(self) -> dict[str, Floats]:
        calendar = Calendar(self.settings, monday_of(self.first) + np.arange(7 * len(self)), self.almanac)
        kinds = calendar.holiday & ~calendar.weekend, (calendar.year_end >= 0) & ~calendar.day_off
        return {name: kind.reshape(-1, 7).sum(axis=1, dtype=float) for name, kind in zip(DAYS_OFF, kinds, strict=True)}


@dataclass(frozen=True)
class WeekSamples:
    """Weeks to forecast, each with the load of the weeks before it. Past the first week, that is a forecast too."""

    weeks: Weeks
    """For the calendar only."""
    rows: Ints
    past: Floats
    """(samples, RECENT_WEEKS); the last is the week before."""

    def inputs(self, names: tuple[str, ...]) -> dict[str, Floats]:
        return {
            name: self.past[:, -1 - LAGS.index(name)] if name in LAGS else self.weeks.fact(name)[self.rows]
            for name in names
        }

    def following(self, load: Floats) -> "WeekSamples":
        """The next week's samples, given this week's load. Those that would leave the calendar are dropped."""
        kept = self.rows + 1 < len(self.weeks)
        return WeekSamples(self.weeks, self.rows[kept] + 1, np.column_stack([self.past[:, 1:], load])[kept])
