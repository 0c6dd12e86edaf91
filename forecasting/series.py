"""What a series is: its clock, its units and its holidays."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache, cached_property

import holidays

from forecasting.calendars.published import Region, school_subdivisions
from forecasting.core.clock import Clock
from forecasting.core.temperature import to_fahrenheit
from forecasting.core.timezones import timezone_names
from forecasting.core.variables import VARIABLES, WEATHER_VARIABLES, variable_named
from forecasting.errors import InvalidInput

RESOLUTIONS = (5, 10, 15, 30, 60)
WATTS = {"W": 1.0, "kW": 1e3, "MW": 1e6, "GW": 1e9}
"""The load units that convert into each other. Any other unit is only a label."""
MAX_INPUTS = 20
_INPUT_NAME = re.compile(r"[a-z][a-z0-9_]{0,39}")
_RESERVED_NAMES = (
    *("timestamp", "issued_at", "clock", "weekday", "holiday", "last_load", "load_yesterday", "load_last_week"),
    *("baseline", "recent_load", "calendar", "events", "recent_errors", "unseen_load", "todays_errors", "floor"),
    *("median_of_peak", "mean_of_energy", "measured_so_far", "todays_readings", "whole_day", "saturation"),
    "month_peak_probability",
    *("start", "end", "value", "model_value", "peak_time", "average_load", "exceedance_probability"),
    *("solar_output", "level_shift", "recent_days", "adjustments", "other"),
)
"""Columns of uploads and of forecasts, and names in explanations."""


@dataclass(frozen=True)
class SeriesSettings:
    timezone: str
    resolution_minutes: int = 60
    unit: str = "MW"
    temperature_unit: str = "C"
    country: str | None = None
    subdivision: str | None = None
    latitude: float | None = None
    longitude: float | None = None
    inputs: tuple[str, ...] = ()
    """Further numeric variables, such as a price, that are read and learnt like weather."""
    school_holidays: bool = False
    """Whether models learn the effect of the school holidays of ``country`` and ``subdivision``."""

    def __post_init__(self) -> None:
        if self.resolution_minutes not in RESOLUTIONS:
            raise InvalidInput(f"resolution_minutes must be 5, 10, 15, 30 or 60, not {self.resolution_minutes!r}.")
        if self.temperature_unit not in ("C", "F"):
            raise InvalidInput(f"temperature_unit must be C or F, not {self.temperature_unit[:20]!r}.")
        if not (0 < len(self.unit) <= 32 and self.unit.isprintable()):
            raise InvalidInput("unit must be 1 to 32 printable characters, such as MW.")
        self._check_timezone()
        self._check_holidays()
        check_coordinates(self.latitude, self.longitude)
        self._check_inputs()

    @cached_property
    def clock(self) -> Clock:
        return Clock(self.timezone, self.resolution_minutes * 60)

    @property
    def region(self) -> Region:
        return Region(self.country, self.subdivision)

    @property
    def coordinates(self) -> tuple[float, float] | None:
        return None if self.latitude is None or self.longitude is None else (self.latitude, self.longitude)

    @property
    def weather_variables(self) -> tuple[str, ...]:
        """All that it can hold beside load: the weather variables, then its own inputs."""
        return (*WEATHER_VARIABLES, *self.inputs)

    @property
    def energy_unit(self) -> str:
        return f"{self.unit}h" if self.unit in WATTS else f"{self.unit}·h"

    @property
    def degree(self) -> float:
        """How many of the series' degrees make one degree Celsius."""
        return 1.8 if self.temperature_unit == "F" else 1.0

    def unit_of(self, variable: str) -> str:
        own = {"load": self.unit, "temperature": f"°{self.temperature_unit}"}
        return own.get(variable) or variable_named(variable).unit

    def limits(self, variable: str) -> tuple[float, float]:
        """The lowest and the highest possible reading, in the series' units."""
        low, high = variable_named(variable).limits
        if variable == "temperature" and self.temperature_unit == "F":
            return to_fahrenheit(low), to_fahrenheit(high)
        return low, high

    def _check_timezone(self) -> None:
        check_timezone(self.timezone)
        winter, summer = (datetime(2025, month, 15, tzinfo=self.clock.zone).utcoffset() for month in (1, 7))
        if ((summer or timedelta()) - (winter or timedelta())).total_seconds() % self.clock.step:
            raise InvalidInput(
                f"The clock in {self.timezone} changes by part of an interval. Use a finer resolution_minutes."
            )

    def _check_inputs(self) -> None:
        if isinstance(self.inputs, str):
            raise InvalidInput('inputs must be a list of names, such as ["price"].')
        object.__setattr__(self, "inputs", tuple(self.inputs))
        if len(self.inputs) > MAX_INPUTS:
            raise InvalidInput(f"A series has at most {MAX_INPUTS} inputs, not {len(self.inputs)}.")
        for name in self.inputs:
            if not _INPUT_NAME.fullmatch(name):
                raise InvalidInput(
                    f"The input {name[:60]!r} must be 1 to 40 small letters, digits and underscores, from a letter on."
                )
            if name in VARIABLES or name in _RESERVED_NAMES:
                raise InvalidInput(
                    f"An input cannot be named {name}, which already has a meaning. Choose another name."
                )
            if self.inputs.count(name) > 1:
                raise InvalidInput(f"inputs lists {name} twice.")

    def _check_holidays(self) -> None:
        if self.country is None:
            if self.subdivision is not None:
                raise InvalidInput("subdivision needs a country.")
            if self.school_holidays:
                raise InvalidInput("school_holidays needs a country.")
            return
        subdivisions = _countries().get(self.country)
        if subdivisions is None:
            raise InvalidInput(f"country {self.country[:20]!r} has no holiday calendar. Use an ISO code, such as US.")
        if self.subdivision is not None and self.subdivision not in subdivisions:
            choice = f"Use one of {', '.join(subdivisions)}." if subdivisions else "Leave it out."
            raise InvalidInput(f"subdivision {self.subdivision[:20]!r} is unknown in {self.country}. {choice}")
        if self.school_holidays:
            self._check_school_holidays(self.country)

    def _check_school_holidays(self, country: str) -> None:
        known = school_subdivisions(country)
        if not known:
            raise InvalidInput(f"No school holidays are known for {country}. Enter them as events instead.")
        if self.subdivision is None and None not in known:
            raise InvalidInput(f"school_holidays in {country} needs a subdivision: {', '.join(map(str, known))}.")


def check_timezone(name: str, what: str = "timezone") -> None:
    if name not in timezone_names():
        raise InvalidInput(f"{what} {name[:60]!r} is unknown. Use an IANA name, such as Europe/Paris.")


def check_coordinates(latitude: float | None, longitude: float | None) -> None:
    if latitude is None and longitude is None:
        return
    if latitude is None or longitude is None:
        raise InvalidInput("Give latitude and longitude together, or neither.")
    if not (-90 <= latitude <= 90 and -180 <= longitude <= 180):
        raise InvalidInput(
            f"latitude must lie from -90 to 90 and longitude from -180 to 180, not {latitude}, {longitude}."
        )


@cache
def _countries() -> dict[str, list[str]]:
    return holidays.list_supported_countries()
