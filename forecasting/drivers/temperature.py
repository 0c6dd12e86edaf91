"""Load per degree: a line for heating and one for cooling, with a flat range of comfort between them."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from forecasting.core.arrays import Bools, Floats
from forecasting.core.clock import YEAR
from forecasting.drivers.daily import Daily, varies

FEWEST_DAYS = 28
"""The fewest days that a temperature response is fitted to. Set by judgement."""
TREND_DAYS = 540
"""In a shorter span, growth cannot be told from the seasons. Set by judgement."""
_FEWEST_BEYOND = 10
"""The fewest days beyond a threshold for its line to be fitted. Set by judgement."""
_THRESHOLDS = 41
"""How many thresholds are tried, evenly over the range of temperature. Set by judgement."""
_DAYS_A_SAMPLE = 3
"""The residuals of neighbouring days are correlated, so this many count as one independent sample. Set by judgement."""
_HEATING, _COOLING = -1, 1


@dataclass(frozen=True)
class Slope:
    threshold: float
    """The day's average temperature below which heating sets in, or above which cooling does."""
    load_per_degree: float
    """For each degree beyond the threshold, colder or warmer. Always positive."""
    days: int
    """How many were beyond it."""


@dataclass(frozen=True)
class TemperatureResponse:
    heating: Slope | None
    cooling: Slope | None
    explained: float
    """The share of the variance left by the calendar and growth that the two lines account for."""

    def load(self, temperature: Floats) -> Floats:
        """The load that these average temperatures add."""
        lines = ((self.heating, _HEATING), (self.cooling, _COOLING))
        return sum(
            (line.load_per_degree * _beyond(temperature, line.threshold, side) for line, side in lines if line),
            np.zeros(len(temperature)),
        )


def calendar_terms(daily: Daily, rows: Bools) -> Floats:
    """(days, terms): each weekday, holidays, and the turn of the year."""
    calendar = daily.calendar
    return np.column_stack([np.eye(7)[calendar.weekday], calendar.holiday, calendar.year_end >= 0])[rows]


def temperature_response(daily: Daily, name: str) -> TemperatureResponse | None:
    """Tries each pair of thresholds, and keeps a line only where it improves the Bayesian information criterion."""
    rows = daily.chosen & np.isfinite(daily.temperature)
    load, temperature, days = daily.loads[name][rows], daily.temperature[rows], daily.calendar.days[rows]
    if len(load) < FEWEST_DAYS or not (varies(load) and varies(temperature)):
        return None
    others = calendar_terms(daily, rows)
    if np.ptp(days) >= TREND_DAYS:
        others = np.column_stack([others, (days - days.mean()) / YEAR])
    lines = [
        (side, float(threshold))
        for side in (_HEATING, _COOLING)
        for threshold in np.unique(np.linspace(temperature.min(), temperature.max(), _THRESHOLDS).round(1))
        if np.count_nonzero(_beyond(temperature, threshold, side)) >= _FEWEST_BEYOND
    ]
    columns = np.column_stack([*(_beyond(temperature, threshold, side) for side, threshold in lines), load])
    # Regressing out the calendar and growth first leaves one or two coefficients to fit for each choice of lines.
    columns -= others @ np.linalg.lstsq(others, columns, rcond=1e-9)[0]
    products = columns.T @ columns
    total, samples = products[-1, -1], len(load) / _DAYS_A_SAMPLE
    best, least = TemperatureResponse(None, None, 0.0), total
    if total <= 1e-18 * (load @ load):
        return best
    for chosen in _choices(lines):
        slopes = np.linalg.lstsq(products[np.ix_(chosen, chosen)], products[chosen, -1], rcond=1e-9)[0]
        residual_squares = max(total - slopes @ products[chosen, -1], 1e-12 * total)
        # A line costs two parameters: its threshold and its slope.
        if (slopes > 0).all() and (criterion := residual_squares * samples ** (2 * len(chosen) / samples)) < least:
            found = {
                side: Slope(threshold, float(slope), int(np.count_nonzero(_beyond(temperature, threshold, side))))
                for (side, threshold), slope in zip((lines[index] for index in chosen), slopes, strict=True)
            }
            best, least = (
                TemperatureResponse(found.get(_HEATING), found.get(_COOLING), float(1 - residual_squares / total)),
                criterion,
            )
    return best


def _beyond(temperature: Floats, threshold: float, side: int) -> Floats:
    return np.maximum(side * (temperature - threshold), 0)


def _choices(lines: list[tuple[int, float]]) -> Iterator[list[int]]:
    """Each line alone, and each heating line with each cooling line that starts no lower."""
    yield from ([index] for index in range(len(lines)))
    for (first, (first_side, low)), (second, (second_side, high)) in product(enumerate(lines), repeat=2):
        if first_side < second_side and low <= high:
            yield [first, second]
