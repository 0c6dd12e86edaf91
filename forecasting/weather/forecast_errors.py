"""How wrong a weather forecast is likely to be."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.clock import DAY
from forecasting.core.grid import Grid
from forecasting.history import WeatherIssue
from forecasting.series import SeriesSettings
from forecasting.weather.layers import sampled, span_of

DEFAULT_HOURS = 12.0
"""How long an error lasts, unless the stored issues say otherwise."""
FEWEST_DAYS = 7
"""Days of measurements that issues must have met before their errors replace the default."""
_MOST_ISSUES = 28
_LEADS = 10
_HALF_LIFE_DAYS = 30
"""Errors change with the season, so older ones count less. Set by judgement."""
_MEMORY_LEADS = 24


@dataclass(frozen=True)
class ForecastErrors:
    factors: Floats
    """For each day of lead, the size of the errors against the default."""
    hours: float

    def size(self, variable: str, settings: SeriesSettings, lead: Floats, deviation: Floats) -> Floats:
        """The standard error at these leads (days), where the weather's own deviation is ``deviation``."""
        return _default(variable, settings, lead, deviation) * np.interp(lead, np.arange(_LEADS) + 0.5, self.factors)


def _default(variable: str, settings: SeriesSettings, lead: Floats, deviation: Floats) -> Floats:
    """1.2 °C and 0.3 °C more a day; for other variables, about half of their deviation and rising."""
    if variable == "temperature":
        return np.minimum((1.2 + 0.3 * lead) * settings.degree, 0.9 * deviation)
    return np.minimum(0.5 + 0.07 * lead, 0.9) * deviation


def learn_errors(
    variable: str,
    settings: SeriesSettings,
    issues: Sequence[WeatherIssue],
    grid: Grid,
    measured: Floats,
    deviation: Floats,
) -> ForecastErrors:
    """From a sample of past issues. ``measured`` and ``deviation`` have an entry for each real interval."""
    known = np.flatnonzero(~np.isnan(measured))
    last = grid.times[known[-1]] if len(known) else grid.start
    past = [issue for issue in issues if issue.readings.get(variable) and grid.start <= issue.issued_at < last]
    squares, counts, met = np.zeros(_LEADS), np.zeros(_LEADS), np.zeros(len(measured), bool)
    lag, carried = 3 * grid.clock.per_hour, 0.0
    for issue in past[:: -(len(past) // _MOST_ISSUES + 1)]:
        part = span_of(issue.readings[variable], grid)
        lead = (grid.times[part] - issue.issued_at) / DAY
        errors = sampled(issue.readings[variable], grid, part, settings.limits(variable)) - measured[part]
        scored = ~np.isnan(errors) & (lead >= 0)
        errors = np.where(scored, errors, 0) / _default(variable, settings, np.abs(lead), deviation[part])
        days = np.clip(lead, 0, _LEADS - 1).astype(int)
        squares += np.bincount(days, errors**2, _LEADS)
        counts += np.bincount(days, scored, _LEADS)
        carried += float(errors[lag:] @ errors[:-lag]) * len(errors) / max(len(errors) - lag, 1)
        met[part] |= scored
    if met.sum() < FEWEST_DAYS * grid.clock.slots:
        return ForecastErrors(np.ones(_LEADS), DEFAULT_HOURS)
    prior = 3 * grid.clock.slots
    factors = np.sqrt((squares + prior * squares.sum() / counts.sum()) / (counts + prior))
    return ForecastErrors(factors, _lasting(carried / max(squares.sum(), 1e-12)))


def errors_left(
    variable: str, settings: SeriesSettings, residuals: Floats, hours_ahead: Floats, lead: Floats, deviation: Floats
) -> tuple[Floats, float]:
    """The standard error of a corrected forecast at each interval, and how many hours an error lasts.

    ``residuals`` is (hours ahead, days) with NaN for gaps. Where it has few days, the default error makes up the rest.
    """
    known, errors = ~np.isnan(residuals), np.nan_to_num(residuals)
    age = 0.5 ** (np.arange(residuals.shape[1])[::-1] / _HALF_LIFE_DAYS)
    squares, days = (np.convolve(each @ age, np.ones(3) / 3, "same") for each in (errors**2, known))
    squares, days = (np.interp(hours_ahead, np.arange(len(each)), each) for each in (squares, days))
    prior_days = FEWEST_DAYS * 0.5 ** (days / FEWEST_DAYS)
    sizes = np.sqrt((squares + prior_days * _default(variable, settings, lead, deviation) ** 2) / (days + prior_days))
    early, late = errors[:_MEMORY_LEADS][:-3], errors[:_MEMORY_LEADS][3:]
    if known[:_MEMORY_LEADS].any(axis=0).sum() < FEWEST_DAYS:
        return sizes, DEFAULT_HOURS
    return sizes, _lasting((early * late).sum() / max(np.sqrt((early**2).sum() * (late**2).sum()), 1e-12))


def _lasting(correlation: float) -> float:
    """The hours over which an error falls by e, from its correlation with that three hours later."""
    return float(-3 / np.log(np.clip(correlation, 1e-3, 0.95)))
