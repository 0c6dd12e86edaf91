"""Goes on learning a linear model from new days, without the days that trained it.

Training leaves the weights uncertain in known directions. That uncertainty, and a level that drifts, make a Gaussian
process on the errors, whose posterior is the model that a refit would give.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.linalg.blas import dtrsv
from scipy.linalg.lapack import dpotrf

from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.core.smoothing import neighbours
from forecasting.learners.ridge import Table

_PERIODS = 12
"""The parts of the day that each learn on their own."""
EXTRA_PENALTY = 2.0
"""Added to each term's penalty. It keeps a model of few days from following every new one. Set by judgement."""
RECENT_DAY_WEIGHT = 1.4
"""Recent days count for this much more than training days. Chosen on the validation years."""
_DRIFT, _DRIFT_DAYS = 0.03, 30
"""The variance of the level of working days, or of days off, against an error's; and how long the level lasts.

Both were chosen on the validation years.
"""


@dataclass(frozen=True)
class OnlineUpdate:
    """The change that some days make to a linear model."""

    shifts: Floats
    """(terms, slots), to add to the weights."""
    offsets: Floats
    """(slots)."""
    days: Ints
    off: Bools
    dual_weights: Floats
    """(days, slots)."""

    def correction(self, table: Table, days: Ints, off: Bools) -> Floats:
        """(samples, slots)."""
        return table.times(self.shifts) + self.offsets + _drift(days, off, self.days, self.off) @ self.dual_weights


@dataclass(frozen=True)
class Updater:
    means: Floats
    """(terms, slots), in training."""
    root: Floats
    """Upper triangular. Times its transpose, the covariance of the weights in units of an error's variance."""
    limits: Floats
    """(slots): larger errors are cut to this, so that one wild day moves the model little."""

    @classmethod
    def fit(cls, table: Table, weights: Floats, penalties: Floats, errors: Floats) -> "Updater":
        means = table.by_slot.mean(axis=1)
        terms = np.tensordot(_averaging(len(means)).T, table.by_slot - means[:, None], 1)
        terms = (terms * np.sqrt(weights)[:, None]).reshape(-1, terms.shape[2])
        precision = (terms.T @ terms / _PERIODS + np.diag(penalties + EXTRA_PENALTY)) / RECENT_DAY_WEIGHT
        root = np.triu(np.linalg.inv(np.linalg.cholesky(precision)).T)
        return cls(means.T.copy(), root.astype(np.float32), 3 * np.nanmean(np.abs(errors), axis=0))

    def learn(self, table: Table, days: Ints, off: Bools, errors: Floats) -> tuple[OnlineUpdate, Floats]:
        """The update from these days, and (days, slots) of what the days before each would have corrected on it."""
        (count, slots), split = errors.shape, len(table.shared)
        averaging = _averaging(slots)
        errors = (np.clip(np.nan_to_num(errors), -self.limits, self.limits) @ _smoothing(slots)).T.copy()
        # The root is triangular, so what the shared terms add is worked out once for all periods.
        shared: Floats = (table.shared.T - self.means[:split, 0]) @ self.root[:split]
        own: Floats = (table.own.reshape(-1, slots) @ averaging).reshape(len(table.own), -1, _PERIODS)
        own = (own.T - (self.means[split:] @ averaging).T[:, None]).reshape(_PERIODS * count, -1)
        shared, own = (
            shared[:, :split],
            (own @ self.root[split:, split:]).reshape(_PERIODS, count, -1) + shared[:, split:],
        )
        covariance = own @ own.transpose(0, 2, 1) + (shared @ shared.T + _drift(days, off, days, off) + np.eye(count))
        innovations, dual_weights = np.empty((2, _PERIODS, count))
        for period in range(_PERIODS):
            lower = dpotrf(covariance[period].T, lower=True, overwrite_a=True, clean=False)[0]
            standard = dtrsv(lower, errors[period], lower=True)
            innovations[period] = standard * lower.diagonal()
            dual_weights[period] = dtrsv(lower, standard, lower=True, trans=1)
        single = dual_weights.astype(np.float32)
        shifts = np.concatenate([single @ shared, (single[:, None] @ own)[:, 0]], axis=1) @ self.root.T
        shifts, dual_weights, corrections = (
            each.T.repeat(slots // _PERIODS, axis=1) for each in (shifts, dual_weights, errors - innovations)
        )
        return OnlineUpdate(shifts, -(shifts * self.means).sum(axis=0), days, off, dual_weights), corrections


@lru_cache
def _averaging(slots: int) -> Floats:
    """(slots, periods)."""
    return (np.eye(_PERIODS, dtype=np.float32) * _PERIODS / slots).repeat(slots // _PERIODS, axis=0)


@lru_cache
def _smoothing(slots: int) -> Floats:
    """The same, reaching a little into the periods on either side."""
    kernel = neighbours(slots, 0.7)
    return kernel / kernel.sum(axis=0) @ _averaging(slots)


def _drift(days: Ints, off: Bools, others: Ints, others_off: Bools) -> Floats:
    return _DRIFT * np.exp(-np.abs(days[:, None] - others) / _DRIFT_DAYS) * (off[:, None] == others_off)
