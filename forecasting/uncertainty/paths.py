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
PEAK_SHRINKAGE = 0.75
"""How far the paths' median peak lies above the top of the curve varies from day to day more than the real gap does.
So this share of it is replaced by a fitted share of the band's width. Chosen on the validation years of seven loads."""
RECENT_DAYS, RECENT_HALF_LIFE_DAYS, RECENT_PRIOR_DAYS = 28, 14, 8
"""Of ``recent_stretch``. Chosen on the validation years, where following the totals' bias as well did harm."""
_USUAL_MISS, _LARGEST_MISS = 0.46, 3
"""In half widths of the 90% band. The mean is 0.48 for a normal distribution, and 0.43 for a Laplace one."""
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
    scale: LoadScale, forecasts: Floats, scales: Floats, paths: Floats, days_off: Bools, off: Bools, floor: float
) -> Floats:
    """(days, paths, slots) of load. ``days_off`` says which paths are from days off, and ``off`` which days are."""
    types = [of_day_type(days_off, each) for each in (False, True)]
    some = paths[np.array([spaced(each, min(_SIMULATED_PATHS, *map(len, types))) for each in types])][off.astype(int)]
    centres = scale.forward(np.maximum(forecasts, floor))[:, None].astype(np.float32)
    return np.maximum(scale.back(centres + scales[:, None].astype(np.float32) * some), floor)


def fit_totals(real: Floats, forecasts: Floats, simulated: Floats, scale: LoadScale, widen: float) -> Floats:
    """(2, 4): for AVERAGE and PEAK, what makes the totals of ``simulated_days`` fit those of the ``real`` days.

    That is a shift of their median, a stretch about it, a shift of their mean, and a shrinkage of the median towards
    the total of the ``forecasts``. Shifts are in widths of the band.
    """
    fitted, weight = np.empty((2, 4)), len(real) / (len(real) + _TOTALS_PRIOR_DAYS)
    for column, total in ((AVERAGE, np.mean), (PEAK, np.max)):
        outcomes, samples = total(real, axis=1), total(simulated, axis=2)
        low, middle, high = np.quantile(samples, [0.05, 0.5, 0.95], axis=1, method="weibull")
        width = high - low + 1e-6 * scale.unit
        shrinkage = weight * PEAK_SHRINKAGE * (column == PEAK)
        moved = shrinkage * (total(forecasts, axis=1) - middle)
        shift = np.median((outcomes - middle - moved) / width)
        miss = outcomes - middle - moved - shift * width
        half_width = np.where(miss > 0, high - middle, middle - low) + 1e-6 * scale.unit
        stretch = np.quantile(np.abs(miss) / half_width, 0.9, method="weibull") * widen * TOTALS_MARGIN
        stretch = 1 + weight * (np.clip(stretch, 0.1, 3) - 1)
        # With few days the shift falls back on the one that only makes up for the shrinkage.
        shift = weight * shift - (1 - weight) * np.median(moved / width)
        mean = middle + moved + (samples.mean(axis=1) - middle) * stretch
        fitted[column] = shift, stretch, weight * (outcomes - mean).sum() / width.sum(), shrinkage
    return fitted


def recent_stretch(
    real: Floats, forecasts: Floats, simulated: Floats, ages: Ints, fitted: Floats, scale: LoadScale
) -> Floats:
    """(2,): for AVERAGE and PEAK, how much wider than ``fitted`` the bands of the recent days should have been.

    The size of each interval's error is followed already. This follows how the errors of a day add up, which changes
    too, as when a car park's users thin out. ``ages`` are in days.
    """
    weights, found = 0.5 ** (ages / RECENT_HALF_LIFE_DAYS), np.empty(2)
    for column, total in ((AVERAGE, np.mean), (PEAK, np.max)):
        (shift, stretch, _, shrinkage), samples = fitted[column], total(simulated, axis=2)
        low, middle, high = np.quantile(samples, [0.05, 0.5, 0.95], axis=1, method="weibull")
        width = high - low + 1e-6 * scale.unit
        miss = total(real, axis=1) - middle - shrinkage * (total(forecasts, axis=1) - middle) - shift * width
        half_width = stretch * np.where(miss > 0, high - middle, middle - low) + 1e-6 * scale.unit
        sizes = np.minimum(np.abs(miss) / half_width, _LARGEST_MISS) / _USUAL_MISS
        found[column] = (weights @ sizes + RECENT_PRIOR_DAYS) / (weights.sum() + RECENT_PRIOR_DAYS)
    return found
