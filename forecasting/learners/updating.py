"""Goes on learning a linear model from new days, without the days that trained it.

Training leaves the weights uncertain in known directions. That uncertainty, and a level that drifts, make a Gaussian
process on the errors, whose posterior is the model that a refit would give.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg.blas import dtrsv
from scipy.linalg.lapack import dpotrf

from forecasting.arrays import Bools, Floats, Ints
from forecasting.learners.ridge import Table
from forecasting.smoothing import neighbours

_PERIODS = 12
"""The parts of the day that each learn on their own."""
_DOUBT = 1.4
"""Recent days count for this much more than training days."""
_DRIFT, _DRIFT_DAYS = 0.03, 30
"""The variance of the level of working days, or of days off, against an error's; and how long the level lasts."""


@dataclass(frozen=True)
class Lesson:
    """What some days taught, for each period."""

    shifts: Floats
    """(periods, terms)."""
    days: Ints
    off: Bools
    evidence: Floats
    """(periods, days)."""

    def correction(self, terms: Floats, days: Ints, off: Bools) -> Floats:
        """(cases, slots), for terms from ``Updater.centred``."""
        periods = np.arange(len(terms)) * _PERIODS // len(terms)
        drift = self.evidence @ _drift(self.days, self.off, days, off)
        return ((terms @ self.shifts[periods, :, None])[..., 0] + drift[periods]).T


@dataclass(frozen=True)
class Updater:
    means: Floats
    """(slots, terms), in training."""
    root: Floats
    """(terms, terms): times its transpose, the covariance of the weights in units of an error's variance."""
    limits: Floats
    """(slots): larger errors are cut to this, so that one wild day teaches little."""

    @classmethod
    def fit(cls, table: Table, weights: Floats, errors: Floats) -> "Updater":
        means = table.by_slot.mean(axis=1)
        terms = _by_period(table.by_slot - means[:, None]) * np.sqrt(weights, dtype=np.float32)[:, None]
        terms = terms.reshape(-1, terms.shape[2])
        strengths, directions = np.linalg.eigh((terms.T @ terms).astype(float) / _PERIODS)
        root = directions * np.sqrt(_DOUBT / (np.maximum(strengths, 0) + 3))
        return cls(means, root.astype(np.float32), 3 * np.nanmean(np.abs(errors), axis=0))

    def centred(self, table: Table) -> Floats:
        """(slots, cases, terms)."""
        return table.by_slot - self.means[:, None]

    def learn(self, terms: Floats, days: Ints, off: Bools, errors: Floats) -> tuple[Lesson, Floats]:
        """The lesson of these days, and (days, slots) of what the days before each would have corrected on it."""
        count, slots = errors.shape
        kernel = neighbours(slots, 0.7)
        errors = np.clip(np.nan_to_num(errors), -self.limits, self.limits) @ (kernel / kernel.sum(axis=0))
        errors = _by_period(errors.T)
        whitened = (_by_period(terms).reshape(_PERIODS * count, -1) @ self.root).reshape(_PERIODS, count, -1)
        covariance = whitened @ whitened.transpose(0, 2, 1) + _drift(days, off, days, off) + np.eye(count)
        surprises, evidence = np.empty((2, _PERIODS, count))
        for period in range(_PERIODS):
            lower = dpotrf(covariance[period].T, lower=True, overwrite_a=True, clean=False)[0]
            standard = dtrsv(lower, errors[period], lower=True)
            surprises[period], evidence[period] = (
                standard * lower.diagonal(),
                dtrsv(lower, standard, lower=True, trans=1),
            )
        shifts = (evidence.astype(np.float32)[:, None] @ whitened)[:, 0] @ self.root.T
        return Lesson(shifts, days, off, evidence), np.repeat(errors - surprises, slots // _PERIODS, axis=0).T


def _by_period(by_slot: Floats) -> Floats:
    return by_slot.reshape(_PERIODS, -1, *by_slot.shape[1:]).mean(axis=1)


def _drift(days: Ints, off: Bools, others: Ints, others_off: Bools) -> Floats:
    return _DRIFT * np.exp(-np.abs(days[:, None] - others) / _DRIFT_DAYS) * (off[:, None] == others_off)
