"""Weekdays, seasons and public holidays."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import holidays
import numpy as np
from numpy.typing import NDArray

from forecasting.arrays import Bools, Floats, Ints
from forecasting.clock import day_date, day_number
from forecasting.series import SeriesSettings

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
YEAR = 365.2425


@dataclass(frozen=True)
class Calendar:
    """Facts about some local days; each array has one entry a day."""

    settings: SeriesSettings
    days: Ints
    extra_holidays: Mapping[int, str] = field(default_factory=dict)

    def shifted(self, days: int) -> "Calendar":
        return Calendar(self.settings, self.days + days, self.extra_holidays)

    @cached_property
    def weekday(self) -> Ints:
        """Monday is 0."""
        return (self.days + 3) % 7

    @cached_property
    def month(self) -> Ints:
        """January is 1."""
        return self._months.astype(np.int64) % 12 + 1

    @cached_property
    def year(self) -> Ints:
        return self._months.astype(np.int64) // 12 + 1970

    @cached_property
    def day_of_month(self) -> Ints:
        return self.days - self._months.astype("datetime64[D]").astype(np.int64) + 1

    @cached_property
    def season(self) -> Floats:
        """The angle of the year, in radians from 1 January."""
        return 2 * np.pi * (self.days / YEAR % 1)

    @cached_property
    def holiday_name(self) -> NDArray[np.str_]:
        """Empty on other days. A day off in lieu has the name of its holiday."""
        names = dict(self.extra_holidays)
        if self.settings.country and len(self.days):
            for year in range(day_date(self.days.min()).year, day_date(self.days.max()).year + 1):
                names |= _holidays(self.settings.country, self.settings.subdivision, year)
        return np.array([names.get(day, "") for day in self.days.tolist()], dtype=np.str_)

    @cached_property
    def holiday(self) -> Bools:
        return self.holiday_name != ""

    @cached_property
    def weekend(self) -> Bools:
        """Saturday and Sunday, or the country's own weekend."""
        return _weekend(self.settings.country)[self.weekday]

    @cached_property
    def day_off(self) -> Bools:
        return self.holiday | self.weekend

    @cached_property
    def bridge(self) -> Bools:
        """A lone working day between two days off."""
        return ~self.day_off & self.shifted(-1).day_off & self.shifted(1).day_off

    @cached_property
    def year_end(self) -> Ints:
        """0 on 24 December up to 9 on 2 January, and -1 on other days."""
        day = np.where(self.month == 12, self.day_of_month - 24, np.where(self.month == 1, self.day_of_month + 7, -1))
        return np.where((day >= 0) & (day <= 9), day, -1)

    @cached_property
    def _months(self) -> NDArray[np.datetime64]:
        return self.days.astype("datetime64[D]").astype("datetime64[M]")


@lru_cache(maxsize=4096)
def _holidays(country: str, subdivision: str | None, year: int) -> dict[int, str]:
    # Models know holidays by name, so the language must not follow the machine's locale.
    plain = holidays.country_holidays(country)
    language = "en_US" if "en_US" in plain.supported_languages else plain.default_language
    table = holidays.country_holidays(country, subdiv=subdivision, years=year, language=language)
    return {day_number(day): re.sub(r" \(.*", "", name.split("; ")[0]) for day, name in table.items()}


@lru_cache(maxsize=512)
def _weekend(country: str | None) -> Bools:
    return np.isin(np.arange(7), list(holidays.country_holidays(country).weekend) if country else [5, 6])
