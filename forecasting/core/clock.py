"""A series' intervals and local days.

Inside the package a time is whole seconds since 1970 UTC, a day is a local date counted from 1970-01-01,
and a slot is an interval's place on the local clock face (0 starts at midnight).
"""

from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from functools import cached_property, lru_cache
from typing import TypeVar
from zoneinfo import ZoneInfo

import numpy as np

from forecasting.core.arrays import Ints
from forecasting.core.timezones import timezone_named
from forecasting.errors import InvalidInput

HOUR = 3600
DAY = 24 * HOUR
YEAR = 365.2425
"""In days."""
EPOCH = date(1970, 1, 1)
EARLIEST = int(datetime(1950, 1, 1, tzinfo=UTC).timestamp())
LATEST = int(datetime(2200, 1, 1, tzinfo=UTC).timestamp())

Moment = datetime | date | str
_Time = TypeVar("_Time", int, Ints)
_BLOCK = 512 * DAY


def day_number(day: date) -> int:
    return (day - EPOCH).days


def day_date(day: int) -> date:
    return EPOCH + timedelta(days=int(day))


@dataclass(frozen=True)
class Clock:
    timezone: str
    step: int
    """Seconds in an interval."""

    @cached_property
    def zone(self) -> ZoneInfo:
        return timezone_named(self.timezone)

    @property
    def slots(self) -> int:
        return DAY // self.step

    @property
    def per_hour(self) -> int:
        return HOUR // self.step

    @cached_property
    def phase(self) -> int:
        """Intervals follow the local clock, so India's hours start at half past in UTC."""
        return -_offset(self.zone, int(datetime(2025, 1, 1, tzinfo=UTC).timestamp())) % self.step

    def floor(self, time: _Time) -> _Time:
        """The start of the interval that holds ``time``."""
        return time - (time - self.phase) % self.step

    def ceil(self, time: _Time) -> _Time:
        """The first interval boundary at or after ``time``."""
        return time + (self.phase - time) % self.step

    def offsets(self, times: Ints) -> Ints:
        """Seconds east of UTC at each time."""
        if not times.size:
            return np.zeros(times.shape, np.int64)
        blocks = range(int(times.min()) // _BLOCK, int(times.max()) // _BLOCK + 1)
        changes = np.array([change for block in blocks for change in _changes(self.zone, block)])
        return changes[np.searchsorted(changes[:, 0], times, side="right") - 1, 1]

    def locate(self, times: Ints) -> tuple[Ints, Ints]:
        """The day and the slot of each time. Both passes of a repeated hour share their slots."""
        days, seconds = np.divmod(times + self.offsets(times), DAY)
        return days, seconds // self.step

    def day_of(self, time: int) -> int:
        return (time + _offset(self.zone, time)) // DAY

    def day_start(self, day: int) -> int:
        """Local midnight or, where the clock skips midnight, the moment that it does."""
        midnight = datetime.combine(day_date(day), datetime.min.time(), self.zone)
        return self.ceil(int(midnight.timestamp()))

    def first_day_from(self, time: int) -> int:
        """The first day that starts at or after ``time``."""
        day = self.day_of(time)
        return day if self.day_start(day) >= time else day + 1

    def intervals(self, first_day: int, days: int = 1) -> Ints:
        """The start of every interval in whole local days."""
        return np.arange(self.day_start(first_day), self.day_start(first_day + days), self.step)

    def local(self, time: int) -> datetime:
        return datetime.fromtimestamp(int(time), self.zone)

    def text(self, time: int) -> str:
        return self.local(time).isoformat()

    def slot_text(self, slot: int) -> str:
        return "{:02d}:{:02d}".format(*divmod(slot * self.step // 60, 60))

    def time(self, moment: Moment, name: str = "time") -> int:
        """Reads a moment. A bare date is local midnight, and a time with no offset is on the local clock."""
        parsed = _parse(moment, name) if isinstance(moment, str) else moment
        if not 1950 < parsed.year < 2199:
            raise InvalidInput(f"{name} must lie in the years 1951 to 2198, not in {parsed.year}.")
        if not isinstance(parsed, datetime):
            return self.day_start(day_number(parsed))
        if parsed.tzinfo is None:
            first, second = (parsed.replace(tzinfo=self.zone, fold=fold) for fold in (0, 1))
            if first.utcoffset() != second.utcoffset():
                raise InvalidInput(
                    f"{name} {parsed.isoformat()} is skipped or repeated by a clock change in {self.timezone}. "
                    "Add its UTC offset."
                )
            parsed = first
        return int(parsed.timestamp() // 1)


def _parse(text: str, name: str) -> date | datetime:
    for parser in (date.fromisoformat, datetime.fromisoformat):
        try:
            return parser(text.upper())
        except ValueError:
            continue
    raise InvalidInput(
        f"{name} {text[:60]!r} is not a date or a time. Write it as 2026-03-05 or 2026-03-05T09:00:00+01:00."
    )


def _offset(zone: ZoneInfo, time: int) -> int:
    return int((datetime.fromtimestamp(time, zone).utcoffset() or timedelta()).total_seconds())


@lru_cache(maxsize=4096)
def _changes(zone: ZoneInfo, block: int) -> tuple[tuple[int, int], ...]:
    """Each (time, offset from then on) in a block of days. zoneinfo does not list them, so they are bisected."""
    start = block * _BLOCK
    found = [(start, _offset(zone, start))]
    for high in range(start + DAY, start + _BLOCK + 1, DAY):
        if _offset(zone, high) == found[-1][1]:
            continue
        low = high - DAY
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if _offset(zone, middle) == found[-1][1] else (low, middle)
        found.append((high, _offset(zone, high)))
    return tuple(found)
