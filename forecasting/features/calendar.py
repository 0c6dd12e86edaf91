"""Weekdays, seasons and public holidays."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from forecasting.calendars.published import MOVED, school_holidays
from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.core.clock import YEAR
from forecasting.features.almanac import BLOCK, MARGIN, Almanac, Facts
from forecasting.series import SeriesSettings

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_AROUND = np.array([*range(9), -1])
SCHOOL_HOLIDAY_SHARE = 0.25
"""About this share of the year is school holidays, in the countries that the holidays package has them for."""


@dataclass(frozen=True)
class Calendar:
    """Facts about some local days; each array has the shape of ``days``."""

    settings: SeriesSettings
    days: Ints
    almanac: Almanac = field(default_factory=Almanac)

    def shifted(self, days: int) -> "Calendar":
        return Calendar(self.settings, self.days + days, self.almanac)

    @cached_property
    def around(self) -> "Calendar":
        """With a first axis added: row ``n`` is ``n`` days back, from 0 to 8, and row -1 is tomorrow."""
        return Calendar(self.settings, self.days - _AROUND[:, None], self.almanac)

    @property
    def weekday(self) -> Ints:
        """Monday is 0."""
        return (self.days + 3) % 7

    @cached_property
    def place_in_week(self) -> Ints:
        """The weekday that it acts as: 0 after the weekend and 6 at its end, whichever days those are."""
        return self._looked_up("place_in_week")

    @property
    def month(self) -> Ints:
        """January is 1."""
        return self._looked_up("month")

    @property
    def year(self) -> Ints:
        return self._looked_up("year")

    @property
    def year_end(self) -> Ints:
        """0 on 24 December up to 9 on 2 January, and -1 on other days."""
        return self._looked_up("year_end")

    @property
    def clock_offset(self) -> Floats:
        """Hours east of UTC, at noon."""
        return self._looked_up("clock_offset")

    @property
    def season(self) -> Floats:
        """The angle of the year, in radians from 1 January."""
        return 2 * np.pi * (self.days / YEAR % 1)

    @cached_property
    def holiday_name(self) -> NDArray[np.str_]:
        """Empty on other days. A day off in lieu has the name of its holiday."""
        return self._looked_up("holiday_name")

    @cached_property
    def holiday(self) -> Bools:
        return self._looked_up("holiday")

    @property
    def moved(self) -> Bools:
        """A day off that was added to a holiday to make a longer break."""
        return self.holiday_name == MOVED

    @cached_property
    def weekend(self) -> Bools:
        """Saturday and Sunday, or the country's own weekend, unless it is worked."""
        return self._looked_up("weekend")

    @property
    def working_weekend(self) -> Bools:
        return self._looked_up("working_weekend")

    @cached_property
    def school_holiday(self) -> Floats:
        """1 or 0, and ``SCHOOL_HOLIDAY_SHARE`` in a year whose school holidays are not known."""
        found, years = np.empty(self.days.shape, np.float32), self.year
        for year in np.unique(years).tolist():
            known, own = school_holidays(self.settings.region, year), years == year
            found[own] = np.isin(self.days[own], [*known]) if known else SCHOOL_HOLIDAY_SHARE
        return found

    @cached_property
    def day_off(self) -> Bools:
        return self.holiday | self.weekend

    @property
    def bridge(self) -> Bools:
        """A lone working day between two days off."""
        off = self.around.day_off
        return ~off[0] & off[1] & off[-1]

    def _looked_up(self, fact: str) -> NDArray[Any]:
        facts, index = self._place
        return facts[fact][index]

    @cached_property
    def _place(self) -> tuple[Facts, Ints]:
        low, high = (int(self.days.min()) // BLOCK, int(self.days.max()) // BLOCK) if self.days.size else (0, 0)
        return self.almanac.facts(self.settings, low, high), self.days - low * BLOCK + MARGIN
