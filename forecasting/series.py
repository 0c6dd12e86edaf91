"""What a series is: its clock, its units and its holidays."""

import zoneinfo
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache, cached_property

import holidays

from forecasting.core.clock import Clock
from forecasting.core.variables import WEATHER
from forecasting.errors import InvalidInput

RESOLUTIONS = (5, 10, 15, 30, 60)
WATTS = {"W": 1.0, "kW": 1e3, "MW": 1e6, "GW": 1e9}
"""The load units that convert into each other. Any other unit is only a label."""


@dataclass(frozen=True)
class SeriesSettings:
    timezone: str
    resolution_minutes: int = 60
    unit: str = "MW"
    temperature_unit: str = "C"
    country: str | None = None
    subdivision: str | None = None

    def __post_init__(self) -> None:
        if self.resolution_minutes not in RESOLUTIONS:
            raise InvalidInput(f"resolution_minutes must be 5, 10, 15, 30 or 60, not {self.resolution_minutes!r}.")
        if self.temperature_unit not in ("C", "F"):
            raise InvalidInput(f"temperature_unit must be C or F, not {self.temperature_unit[:20]!r}.")
        if not (0 < len(self.unit) <= 32 and self.unit.isprintable()):
            raise InvalidInput("unit must be 1 to 32 printable characters, such as MW.")
        self._check_timezone()
        self._check_holidays()

    @cached_property
    def clock(self) -> Clock:
        return Clock(self.timezone, self.resolution_minutes * 60)

    @property
    def energy_unit(self) -> str:
        return f"{self.unit}h" if self.unit in WATTS else f"{self.unit}·h"

    @property
    def degree(self) -> float:
        """How many of the series' degrees make one degree Celsius."""
        return 1.8 if self.temperature_unit == "F" else 1.0

    def unit_of(self, variable: str) -> str:
        own = {"load": self.unit, "temperature": f"°{self.temperature_unit}"}
        return own.get(variable) or WEATHER[variable].unit

    def limits(self, variable: str) -> tuple[float, float]:
        """The lowest and the highest possible reading, in the series' units."""
        low, high = WEATHER[variable].limits
        if variable == "temperature" and self.temperature_unit == "F":
            return low * 1.8 + 32, high * 1.8 + 32
        return low, high

    def _check_timezone(self) -> None:
        if self.timezone not in _timezones():
            raise InvalidInput(f"timezone {self.timezone[:60]!r} is unknown. Use an IANA name, such as Europe/Paris.")
        winter, summer = (datetime(2025, month, 15, tzinfo=self.clock.zone).utcoffset() for month in (1, 7))
        if ((summer or timedelta()) - (winter or timedelta())).total_seconds() % self.clock.step:
            raise InvalidInput(
                f"The clock in {self.timezone} changes by part of an interval. Use a finer resolution_minutes."
            )

    def _check_holidays(self) -> None:
        if self.country is None:
            if self.subdivision is not None:
                raise InvalidInput("subdivision needs a country.")
            return
        subdivisions = _countries().get(self.country)
        if subdivisions is None:
            raise InvalidInput(f"country {self.country[:20]!r} has no holiday calendar. Use an ISO code, such as US.")
        if self.subdivision is not None and self.subdivision not in subdivisions:
            choice = f"Use one of {', '.join(subdivisions)}." if subdivisions else "Leave it out."
            raise InvalidInput(f"subdivision {self.subdivision[:20]!r} is unknown in {self.country}. {choice}")


@cache
def _timezones() -> frozenset[str]:
    # "localtime" would tie a series to the machine that happens to serve it.
    return frozenset(zoneinfo.available_timezones() - {"localtime", "Factory"})


@cache
def _countries() -> dict[str, list[str]]:
    return holidays.list_supported_countries()
