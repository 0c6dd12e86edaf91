"""The whole analysis of a history."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime

import numpy as np

from forecasting.core.clock import day_date
from forecasting.drivers.correlations import (
    FEWEST_PAIRS,
    Composite,
    Correlation,
    Lag,
    autocorrelation,
    composite,
    correlations,
)
from forecasting.drivers.daily import LOADS, Daily, varies
from forecasting.drivers.growth import Trend, Year, trend, years
from forecasting.drivers.temperature import FEWEST_DAYS, TemperatureResponse, temperature_response
from forecasting.errors import NotEnoughData, Notice
from forecasting.features.cleaned_days import training_days
from forecasting.history import History


@dataclass(frozen=True)
class MeasuredDay:
    date: date
    day_off: bool
    mean_temperature: float
    peak_load: float


@dataclass(frozen=True)
class Drivers:
    """Each mapping has the keys ``average_load`` and ``peak_load``."""

    start: datetime
    end: datetime
    days: int
    correlations: tuple[Correlation, ...]
    autocorrelation: tuple[Lag, ...]
    composite_correlation: Mapping[str, Composite | None]
    temperature_response: Mapping[str, TemperatureResponse | None]
    growth: Mapping[str, Trend | None]
    years: tuple[Year, ...]
    warnings: tuple[Notice, ...]
    measured_days: tuple[MeasuredDay, ...] = field(default=(), repr=False)
    """The analysed days that have a temperature, to draw load against it."""


def analyse_drivers(history: History, days: str = "all") -> Drivers:
    """From valid readings only. ``days`` is ``all``, ``working`` or ``off``; autocorrelation always takes all."""
    if (span := history.load_span) is None:
        raise NotEnoughData("There is no load to analyse in this period. Upload some, or widen the period.")
    grid = training_days(replace(history, issues=()))
    daily = Daily.of(history, grid, days)
    responses = {name: temperature_response(daily, name) for name in LOADS}
    found = correlations(daily, responses["average_load"])
    growth = {name: trend(daily, name, responses[name]) for name in LOADS}
    return Drivers(
        history.settings.clock.local(span[0]),
        history.settings.clock.local(span[1]),
        int(daily.chosen.sum()),
        found,
        autocorrelation(grid),
        {name: composite(found, name) for name in LOADS},
        responses,
        growth,
        years(daily),
        tuple(_warnings(daily, growth["average_load"])),
        _measured_days(daily),
    )


def _measured_days(daily: Daily) -> tuple[MeasuredDay, ...]:
    calendar, temperature, peaks = daily.calendar, daily.temperature, daily.loads["peak_load"]
    return tuple(
        MeasuredDay(
            day_date(calendar.days[row]), bool(calendar.day_off[row]), float(temperature[row]), float(peaks[row])
        )
        for row in np.flatnonzero(daily.chosen & np.isfinite(temperature))
    )


def _warnings(daily: Daily, growth: Trend | None) -> Iterator[Notice]:
    """Why figures are missing."""
    load = daily.loads["average_load"][daily.chosen]
    if len(load) < FEWEST_DAYS or growth is None:
        yield Notice(
            "short_history",
            f"The period has {len(load)} days of valid load. Correlations need {FEWEST_PAIRS}, the temperature "
            f"response {FEWEST_DAYS}, and the growth trend 18 months.",
        )
    if len(load) > 1 and not varies(load):
        yield Notice("constant_load", "The day's average load never changes, so nothing correlates with it.")
    if "temperature" not in daily.weather:
        yield Notice(
            "no_temperature",
            "The period has too little temperature. Upload it for the temperature response and the composite factor.",
        )
