"""How load changes from year to year: as measured, and as a trend with the weather taken out."""

from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.clock import YEAR
from forecasting.core.score import nears_zero
from forecasting.drivers.daily import Daily, earlier
from forecasting.drivers.temperature import TREND_DAYS, TemperatureResponse, calendar_terms

_YEAR_LAG_DAYS = 364
"""The same weekday a year before."""
_FEWEST_PAIRS = 28
"""The fewest days that must also have been measured a year before. Set by judgement."""


@dataclass(frozen=True)
class Trend:
    load_per_year: float
    percent_per_year: float | None
    """Of the mean load; None unless load stays well above zero."""
    weather_corrected: bool


@dataclass(frozen=True)
class Year:
    year: int
    days: int
    average_load: float
    peak_load: float
    change_percent: float | None
    """Of average load, against the same days of the year before, so that a part of a year compares fairly."""


def trend(daily: Daily, name: str, response: TemperatureResponse | None) -> Trend | None:
    """Corrected for the weather where the days with a temperature are enough for that."""
    return (response and _fitted(daily, name, response)) or _fitted(daily, name, None)


def _fitted(daily: Daily, name: str, response: TemperatureResponse | None) -> Trend | None:
    rows = daily.chosen & np.isfinite(daily.temperature) if response else daily.chosen
    days, load, season = daily.calendar.days[rows], daily.loads[name][rows], daily.calendar.season[rows]
    # The span alone would pass one winter and a later summer, whose difference is no growth.
    if np.isin(days - _YEAR_LAG_DAYS, days).sum() < _FEWEST_PAIRS or np.ptp(days) < TREND_DAYS:
        return None
    waves = [wave(number * season) for number in (1, 2) for wave in (np.cos, np.sin)]
    weather = [response.load(daily.temperature[rows]) / (load.std() or 1)] if response else []
    design = np.column_stack([(days - days.mean()) / YEAR, calendar_terms(daily, rows), *waves, *weather])
    slope = float(np.linalg.lstsq(design, load - load.mean(), rcond=1e-9)[0][0])
    return Trend(slope, _percent(slope, load), response is not None)


def years(daily: Daily) -> tuple[Year, ...]:
    average = np.where(daily.chosen, daily.loads["average_load"], np.nan)
    before = earlier(average, _YEAR_LAG_DAYS)
    found = []
    for year in np.unique(daily.calendar.year[daily.chosen]):
        rows = daily.chosen & (daily.calendar.year == year)
        pairs = rows & np.isfinite(before)
        change = _percent((average - before)[pairs].mean(), before[pairs]) if pairs.sum() >= _FEWEST_PAIRS else None
        peak = float(daily.loads["peak_load"][rows].max())
        found.append(Year(int(year), int(rows.sum()), float(average[rows].mean()), peak, change))
    return tuple(found)


def _percent(change: float, load: Floats) -> float | None:
    return None if load.mean() <= 0 or nears_zero(load) else float(100 * change / load.mean())
