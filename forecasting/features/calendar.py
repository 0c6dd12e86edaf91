"""Weekdays, seasons and public holidays."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

import holidays
import numpy as np
from numpy.typing import NDArray

from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.core.clock import DAY, HOUR, YEAR, Clock, day_number
from forecasting.series import SeriesSettings

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_AROUND = np.array([*range(9), -1])
_BLOCK = 1024


@dataclass(frozen=True)
class Calendar:
    """Facts about some local days; each array has the shape of ``days``."""

    settings: SeriesSettings
    days: Ints
    extra_holidays: Mapping[int, str] = field(default_factory=dict)

    def shifted(self, days: int) -> "Calendar":
        return Calendar(self.settings, self.days + days, self.extra_holidays)

    @cached_property
    def around(self) -> "Calendar":
        """With a first axis added: row ``n`` is ``n`` days back, from 0 to 8, and row -1 is tomorrow."""
        return Calendar(self.settings, self.days - _AROUND[:, None], self.extra_holidays)

    @property
    def weekday(self) -> Ints:
        """Monday is 0."""
        return (self.days + 3) % 7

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
        names = self._looked_up("holiday_name")
        if not self.extra_holidays:
            return names
        extra = np.array([self.extra_holidays.get(day, "") for day in self.days.ravel().tolist()], np.str_)
        return np.where(names != "", names, extra.reshape(names.shape))

    @cached_property
    def holiday(self) -> Bools:
        return self.holiday_name != "" if self.extra_holidays else self._looked_up("holiday")

    @cached_property
    def weekend(self) -> Bools:
        """Saturday and Sunday, or the country's own weekend."""
        return self._looked_up("weekend")

    @cached_property
    def day_off(self) -> Bools:
        return self.holiday | self.weekend

    @property
    def bridge(self) -> Bools:
        """A lone working day between two days off."""
        off = self.around.day_off
        return ~off[0] & off[1] & off[-1]

    def _looked_up(self, fact: str) -> NDArray[Any]:
        almanac, index = self._place
        return almanac[fact][index]

    @cached_property
    def _place(self) -> tuple[Mapping[str, NDArray[Any]], Ints]:
        low, high = (int(self.days.min()) // _BLOCK, int(self.days.max()) // _BLOCK) if self.days.size else (0, 0)
        settings = self.settings
        return _almanac(settings.clock, settings.country, settings.subdivision, low, high), self.days - low * _BLOCK


@lru_cache(maxsize=256)
def _almanac(
    clock: Clock, country: str | None, subdivision: str | None, low: int, high: int
) -> dict[str, NDArray[Any]]:
    """Every fact for some blocks of days."""
    days = np.arange(low * _BLOCK, (high + 1) * _BLOCK)
    months = days.astype("datetime64[D]").astype("datetime64[M]")
    year, month = months.astype(np.int64) // 12 + 1970, months.astype(np.int64) % 12 + 1
    day = days - months.astype("datetime64[D]").astype(np.int64) + 1
    names: dict[int, str] = {}
    for each in range(year[0], year[-1] + 1) if country else ():
        names |= _holidays(country, subdivision, each)
    holiday_name = np.array([names.get(each, "") for each in days.tolist()], np.str_)
    year_end = np.where(month == 12, day - 24, np.where(month == 1, day + 7, -1))
    noons = days * DAY + DAY // 2
    return {
        "year": year,
        "month": month,
        "year_end": np.where((year_end >= 0) & (year_end <= 9), year_end, -1),
        "clock_offset": clock.offsets(noons - clock.offsets(noons)) / HOUR,
        "holiday_name": holiday_name,
        "holiday": holiday_name != "",
        "weekend": np.isin((days + 3) % 7, list(holidays.country_holidays(country).weekend) if country else [5, 6]),
    }


@lru_cache(maxsize=4096)
def _holidays(country: str, subdivision: str | None, year: int) -> dict[int, str]:
    # Models know holidays by name, so the language must not follow the machine's locale.
    plain = holidays.country_holidays(country)
    language = "en_US" if "en_US" in plain.supported_languages else plain.default_language
    table = holidays.country_holidays(country, subdiv=subdivision, years=year, language=language)
    return {day_number(day): re.sub(r" \(.*", "", name.split("; ")[0]) for day, name in table.items()}
