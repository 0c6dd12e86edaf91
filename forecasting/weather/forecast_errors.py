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
    return ForecastErrors(factors, float(-3 / np.log(np.clip(carried / max(squares.sum(), 1e-12), 1e-3, 0.95))))
