"""The scale model: how large an error to expect, from the time of day, the covariates and recent errors.

The half-lives and prior weights here were chosen on the validation years.
"""

from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.smoothing import neighbours, running_mean
from forecasting.uncertainty.covariates import Covariates

PRIOR_DAYS = 4.0
"""How many days of errors it takes to move a covariate's effect halfway."""
LOG_EFFECT_RANGE = (-1.5, 2.5)
"""The covariates together may scale an error by a factor from about a fifth to twelve."""
LARGEST_RATIO = 10
"""An error of more than this many times its expected scale counts as this many."""
_SMALLEST_SCALE = 1e-5
_ITERATIONS, _STEP = 7, 0.7
"""Of the damped Newton iteration."""


@dataclass(frozen=True)
class ScaleModel:
    """The mean absolute error: a level for each slot, times a factor for each covariate."""

    levels: Floats
    effects: Floats

    @classmethod
    def fit(cls, errors: Floats, covariates: Covariates) -> "ScaleModel":
        """A gamma regression with a log link, on (days, slots) of errors with NaN for gaps."""
        days, slots = errors.shape
        known, table = ~np.isnan(errors), covariates.table()
        kernel, sizes = neighbours(slots, min(1.5, 8 / np.sqrt(days))), np.abs(errors[known])
        centre = table[known].mean(axis=0)
        table = table[known] - centre
        penalty = PRIOR_DAYS * slots * np.eye(table.shape[1])
        curvature = table.T @ table + penalty
        effects, ratios = np.zeros(table.shape[1]), np.zeros(errors.shape)
        for _ in range(_ITERATIONS):
            ratios[known] = sizes / np.exp(table @ effects)
            overall = ratios.sum() / known.sum()
            levels = (kernel @ ratios.sum(axis=0) + overall) / (kernel @ known.sum(axis=0) + 1) + _SMALLEST_SCALE
            excess = np.minimum((ratios / levels)[known], 8)
            gradient = table.T @ (excess - excess.mean()) - penalty @ effects
            effects = effects + _STEP * np.linalg.solve(curvature, gradient)
        return cls(levels * np.exp(-centre @ effects), effects)

    def of(self, covariates: Covariates) -> Floats:
        """(samples, slots)."""
        return self.levels * np.exp(np.clip(covariates.times(self.effects), *LOG_EFFECT_RANGE)) * covariates.novelty


def drift(errors: Floats, scales: Floats) -> Floats:
    """(days + 1, slots): for each day and the next, how much larger than ``scales`` the errors before it had been."""
    slots = errors.shape[1]
    ratios = np.concatenate([np.full((1, slots), np.nan), np.minimum(np.abs(errors) / scales, LARGEST_RATIO)])
    known, kernel = ~np.isnan(ratios), neighbours(slots, 1.0)
    ratios, counts = np.where(known, ratios, 0), known.sum(axis=1)
    daily = np.where(2 * counts >= slots, ratios.sum(axis=1) / np.maximum(counts, 1) + 1e-9, np.nan)
    last_weeks = running_mean(daily, half_life=20, prior=1, prior_weight=3)
    last_days = running_mean(daily / last_weeks, half_life=1.5, prior=1, prior_weight=5)
    shares = (ratios @ kernel / daily[:, None] + 1e-3) / (known @ kernel + 1e-3)
    time_of_day = running_mean(shares, half_life=15, prior=1, prior_weight=8)
    return (last_weeks * last_days)[:, None] * time_of_day


def weekday_drift(errors: Floats, scales: Floats) -> Floats:
    """(days, 1): how much larger than ``scales`` the errors of the same weekday had been in the weeks before."""
    ratios, (days, slots) = np.minimum(np.abs(errors) / scales, LARGEST_RATIO), errors.shape
    counts = np.count_nonzero(~np.isnan(ratios), axis=1)
    daily = np.full(7 * (days // 7 + 2), np.nan)
    daily[7 : 7 + days] = np.where(2 * counts >= slots, np.nansum(ratios, axis=1) / np.maximum(counts, 1), np.nan)
    return running_mean(daily.reshape(-1, 7), half_life=5, prior=1, prior_weight=8).reshape(-1, 1)[:days]


def volatility(errors: Floats, scales: Floats) -> Floats:
    """(positions + 1): the same as ``drift`` over the last few hours, for each position and the next."""
    ratios = np.concatenate([[np.nan], np.minimum(np.abs(errors) / scales, 3 * LARGEST_RATIO).ravel()])
    memory = 2 + errors.shape[1] / 24
    return running_mean(ratios, half_life=memory, prior=1, prior_weight=2.2 * memory)
