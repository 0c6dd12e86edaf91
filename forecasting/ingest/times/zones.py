"""Time zones by name, abbreviation or offset, and what a time on their clocks stands for."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache

import numpy as np

from forecasting.core.arrays import Bools, Ints
from forecasting.core.clock import DAY, HOUR, Clock
from forecasting.core.timezones import timezone_named, timezone_names

_REGIONS: dict[str, tuple[dict[str, float], str]] = {
    # The zone that keeps them: its abbreviations with their hours east of UTC, and its names for both together.
    "UTC": ({"UTC": 0, "GMT": 0, "Z": 0}, ""),
    "Europe/London": ({"BST": 1}, "GMT/BST"),
    "Europe/Lisbon": ({"WET": 0, "WEST": 1}, "WET/WEST"),
    "Europe/Brussels": ({"CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2}, "CET/CEST MEZ/MESZ"),
    "Europe/Helsinki": ({"EET": 2, "EEST": 3}, "EET/EEST"),
    "Europe/Moscow": ({"MSK": 3}, ""),
    "America/St_Johns": ({"NST": -3.5, "NDT": -2.5}, ""),
    "America/Halifax": ({"AST": -4, "ADT": -3}, "AST/ADT"),
    "America/New_York": ({"EST": -5, "EDT": -4}, "EST/EDT EPT ET"),
    "America/Chicago": ({"CST": -6, "CDT": -5}, "CST/CDT CPT CT"),
    "America/Denver": ({"MST": -7, "MDT": -6}, "MST/MDT MPT MT"),
    "America/Los_Angeles": ({"PST": -8, "PDT": -7}, "PST/PDT PPT PT"),
    "America/Anchorage": ({"AKST": -9, "AKDT": -8}, ""),
    "Pacific/Honolulu": ({"HST": -10}, ""),
    "America/Sao_Paulo": ({"BRT": -3}, ""),
    "Africa/Johannesburg": ({"SAST": 2}, ""),
    "Asia/Kolkata": ({"IST": 5.5}, ""),
    "Asia/Singapore": ({"SGT": 8, "HKT": 8}, ""),
    "Asia/Tokyo": ({"JST": 9, "KST": 9}, ""),
    "Australia/Perth": ({"AWST": 8}, ""),
    "Australia/Adelaide": ({"ACST": 9.5, "ACDT": 10.5}, "ACST/ACDT"),
    "Australia/Sydney": ({"AEST": 10, "AEDT": 11}, "AEST/AEDT AET"),
    "Pacific/Auckland": ({"NZST": 12, "NZDT": 13}, "NZST/NZDT NZT"),
}
ABBREVIATIONS = {
    name: (int(hours * HOUR), region) for region, (names, _) in _REGIONS.items() for name, hours in names.items()
}
PREVAILING = {name: region for region, (_, names) in _REGIONS.items() for name in names.split()}
_OFFSET = re.compile(r"(?:UTC|GMT)? ?([-+\u2212]) ?(?!\d{3}$)(\d\d?)(?::?([0-5]\d))?", re.IGNORECASE | re.ASCII)


@dataclass(frozen=True)
class Passes:
    """When each of some clock times happened. ``second`` differs from ``first`` only in a repeated hour."""

    first: Ints
    second: Ints
    skipped: Bools

    @property
    def repeated(self) -> Bools:
        return self.first != self.second


@dataclass(frozen=True)
class Zone:
    name: str
    fixed: int | None = None
    """Seconds east of UTC, for a zone that is just an offset."""

    @classmethod
    def at(cls, offset: int) -> "Zone":
        hours, minutes = divmod(abs(offset) // 60, 60)
        return cls(f"UTC{'-' if offset < 0 else '+'}{hours:02d}:{minutes:02d}" if offset else "UTC", offset)

    def offsets(self, times: Ints) -> Ints:
        return Clock(self.name, HOUR).offsets(times) if self.fixed is None else np.full(len(times), self.fixed)

    def passes(self, walls: Ints) -> Passes:
        """``walls`` are times on this zone's clock, counted in seconds as if it were UTC."""
        before, after = self.offsets(walls - DAY), self.offsets(walls + DAY)
        early, late = walls - before, walls - after
        holds_early, holds_late = self.offsets(early) == before, self.offsets(late) == after
        first = np.where(holds_late & ~holds_early, late, early)
        return Passes(first, np.where(holds_late, late, first), ~holds_early & ~holds_late)

    def standard(self, time: int) -> "Zone":
        """The offset that it keeps in winter, around a time."""
        return Zone.at(int(self.offsets(time + np.arange(-2, 3) * 90 * DAY).min()))

    def abbreviation(self, name: str) -> int:
        """The offset that an abbreviation stands for. Its own come first: CST in Shanghai is not Chicago's."""
        if self.fixed is None:
            for month in (1, 7):
                moment = datetime(2025, month, 15, tzinfo=timezone_named(self.name))
                # Australians long wrote EST for AEST.
                if moment.tzname() in (name, f"A{name}" if self.name.startswith("Australia/") else name):
                    return int((moment.utcoffset() or timedelta()).total_seconds())
        return ABBREVIATIONS[name][0]


def named_zone(text: str) -> Zone | None:
    """From an IANA name, an offset such as UTC+10, or an abbreviation."""
    # A + that was not escaped in a URL arrives as a space.
    name = re.sub(r"(?i)^(etc/gmt|utc|gmt|) (?=\d)", r"\1+", text.rstrip()).strip().upper()
    if match := _OFFSET.fullmatch(name):
        offset = int(match[2]) * HOUR + int(match[3] or 0) * 60
        return Zone.at(offset if match[1] == "+" else -offset) if offset <= 14 * HOUR else None
    if name in PREVAILING:
        return Zone(PREVAILING[name])
    if name in _iana() and name not in ("UTC", "GMT"):
        return Zone(_iana()[name])
    return Zone.at(ABBREVIATIONS[name][0]) if name in ABBREVIATIONS else None


@cache
def _iana() -> dict[str, str]:
    return {name.upper(): name for name in timezone_names()}
