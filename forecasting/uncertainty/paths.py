"""Sample paths: whole days of past errors, from which the quantiles of a peak and of an energy are simulated."""

import numpy as np

from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.core.scale import LoadScale
from forecasting.features.days import AVERAGE, PEAK

MOST_PATHS = 300
FEWEST_PATHS = 40
"""Fewer cannot show the tails of a 90% band."""
LARGEST_STANDARD_ERROR = 8
"""One wild day, added to another day's larger scale, would give a load that never was."""
TOTALS_MARGIN = 1.04
"""The paths are tested on the very days that they come from, which flatters them. Chosen on the validation years."""
_TOTALS_PRIOR_DAYS = 30
_SIMULATED_PATHS = 100
"""For each past day, where many days are simulated at once."""


def spaced(rows: Ints, most: int) -> Ints:
    """Up to ``most`` of the rows, evenly spread."""
    return rows[np.linspace(0, len(rows) - 1, min(most, len(rows))).round().astype(int)]


def as_paths(standard: Floats, widen: float) -> Floats:
    """From (days, slots) of standardised errors with NaN for gaps."""
    centred = np.nan_to_num(standard - np.nanmedian(standard))
    return (centred.clip(-LARGEST_STANDARD_ERROR, LARGEST_STANDARD_ERROR) * widen).astype(np.float32)


def of_day_type(days_off: Bools, off: bool) -> Ints:
    """The paths of working days or of days off, whose errors are correlated differently; all, if those are few."""
    chosen = np.flatnonzero(days_off == off)
    return chosen if len(chosen) >= FEWEST_PATHS else np.arange(len(days_off))


def simulated_days(
    scale: LoadScale, forecasts: Floats, scales: Floats, paths: Floats, days_off: Bools, off: Bools
) -> Floats:
    """(days, paths, slots) of load. ``days_off`` says which paths are from days off, and ``off`` which days are."""
    types = [of_day_type(days_off, each) for each in (False, True)]
    some = paths[np.array([spaced(each, min(_SIMULATED_PATHS, *map(len, types))) for each in types])][off.astype(int)]
    return scale.back(scale.forward(forecasts)[:, None].astype(np.float32) + scales[:, None].astype(np.float32) * some)


def fit_totals(
    scale: LoadScale, forecasts: Floats, errors: Floats, scales: Floats, paths: Floats, days_off: Bools, widen: float
) -> Floats:
    """(2, 2): for AVERAGE and PEAK, the shift and the stretch that make simulated totals cover the real ones."""
    real = scale.back(scale.forward(forecasts) + np.nan_to_num(errors))
    simulated = simulated_days(scale, forecasts, scales, paths, days_off, days_off)
    fitted, weight = np.empty((2, 2)), len(real) / (len(real) + _TOTALS_PRIOR_DAYS)
    for column, total in ((AVERAGE, np.mean), (PEAK, np.max)):
        low, middle, high = np.quantile(total(simulated, axis=2), [0.05, 0.5, 0.95], axis=1, method="weibull")
        width = high - low + 1e-6 * scale.unit
        shift = np.median((total(real, axis=1) - middle) / width)
        miss = total(real, axis=1) - middle - shift * width
        half_width = np.where(miss > 0, high - middle, middle - low) + 1e-6 * scale.unit
        stretch = np.quantile(np.abs(miss) / half_width, 0.9, method="weibull") * widen * TOTALS_MARGIN
        fitted[column] = weight * shift, 1 + weight * (np.clip(stretch, 0.1, 3) - 1)
    return fitted
