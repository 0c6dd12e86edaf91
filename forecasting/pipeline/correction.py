"""The within-day correction: corrects the rest of today's curve from the errors seen so far."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy.linalg import solve_triangular

from forecasting.core.arrays import Bools, Floats
from forecasting.core.smoothing import neighbours

HUBER_THRESHOLD = 1.5
"""Residuals beyond this multiple of the mean absolute residual count less."""
TODAY_PENALTY, EARLIER_PENALTY = 0.3, 3.0
"""Ridge penalties, in samples' worth, on today's errors and on last week's. Chosen on the validation years."""
_POOLING_HOUR_DAYS, _WIDEST_POOLING_HOURS = 300, 6.0
"""Few days cannot fix a regression for each slot, so slots within the first over the days share their data."""
_SHARED_DAYS = 4
"""Every slot also gets this many days' worth of all the others."""


@dataclass(frozen=True)
class Correction:
    """For each slot, a regression of the curve's error on today's earlier errors and on those of the last week."""

    today: Floats
    """(slots, terms)."""
    earlier: Floats
    """(slots, terms)."""

    @classmethod
    def fit(cls, errors: Floats, valid: Bools) -> "Correction":
        """From (days, slots) of out-of-sample errors on consecutive days, with 0 where there are none."""
        slots, lags = errors.shape[1], _lags(errors.shape[1])
        terms = np.concatenate([errors @ lags.transpose(0, 2, 1), _earlier(errors)]).transpose(2, 1, 0)
        usable = (valid & np.roll(valid, 1, axis=1)).T
        kernel = _pooling(slots, days=max(usable.sum() / slots, 1))
        penalties = np.diag([TODAY_PENALTY] * len(lags) + [EARLIER_PENALTY] * (terms.shape[2] - len(lags)))
        weights = usable.astype(float)
        for _ in range(3):
            fitted = _pooled_ridge(terms, errors.T, weights, kernel, penalties)
            weights = _huber_weights(errors.T - (terms @ fitted)[..., 0], usable)
        return cls(fitted[:, : len(lags), 0], fitted[:, len(lags) :, 0])

    @cached_property
    def _links(self) -> Floats:
        """(slots, slots): the weight of each earlier error of the day."""
        return np.einsum("sk,kst->st", self.today, _lags(len(self.today)))

    @cached_property
    def response(self) -> Floats:
        """(slots, slots): how an innovation in each slot (column) carries into each later one (row)."""
        return solve_triangular(np.eye(len(self.today)) - self._links, np.eye(len(self.today)), lower=True)

    def expected(self, errors: Floats) -> Floats:
        """(days, slots): what earlier days alone add to the error expected on each day."""
        return np.einsum("kds,sk->ds", _earlier(errors), self.earlier)

    def expected_after(self, errors: Floats) -> Floats:
        """(slots): the same for the day that follows these."""
        return self.expected(np.vstack([errors[-7:], np.zeros(len(self.today))]))[-1]

    def innovations(self, errors: Floats) -> Floats:
        """(days, slots): the errors of forecasts for one interval ahead."""
        return errors - errors @ self._links.T - self.expected(errors)

    def rest_of_day(self, so_far: Floats, expected: Floats) -> Floats:
        """(samples, slots left): the errors to expect, given (samples, slots elapsed) and their ``expected``."""
        elapsed = so_far.shape[1]
        drive = so_far @ self._links[elapsed:, :elapsed].T + expected[..., elapsed:]
        return drive @ self.response[elapsed:, elapsed:].T


def _pooling(slots: int, days: float) -> Floats:
    """(slots, slots): how much of each slot's data (column) goes into each slot's regression (row)."""
    nearby = neighbours(slots, min(_WIDEST_POOLING_HOURS, _POOLING_HOUR_DAYS / days))
    return nearby * 0.5 + 0.5 * np.eye(slots) + _SHARED_DAYS / days / slots


def _pooled_ridge(terms: Floats, targets: Floats, weights: Floats, kernel: Floats, penalties: Floats) -> Floats:
    """(slots, terms, 1), from (slots, days, terms) and (slots, days)."""
    slots, _, count = terms.shape
    weighted = (terms * weights[..., None]).transpose(0, 2, 1)
    grams = (kernel @ (weighted @ terms).reshape(slots, -1)).reshape(slots, count, count)
    moments = kernel @ (weighted @ targets[..., None])[..., 0]
    variance = np.einsum("skk->s", grams) / count / (kernel @ weights.sum(axis=1) + 1e-9) + 1e-14
    return np.linalg.solve(grams + variance[:, None, None] * penalties, moments[..., None])


def _huber_weights(residuals: Floats, usable: Bools) -> Floats:
    """(slots, days) in [0, 1] that limit the pull of outlying days."""
    sizes = np.abs(residuals) * usable
    limit = (
        HUBER_THRESHOLD * sizes.sum(axis=1, keepdims=True) / np.maximum(usable.sum(axis=1, keepdims=True), 1) + 1e-12
    )
    return usable * limit / np.maximum(sizes, limit)


@lru_cache(maxsize=8)
def _lags(slots: int) -> Floats:
    """(terms, slots, slots): the last three errors of the day, and their mean over one hour, four, and the day."""
    back = np.arange(slots)[:, None] - np.arange(slots)
    means = [np.where(back > 0, 0.5 ** (np.abs(back) * 24 / slots / hours), 0) for hours in (1, 4, 1000)]
    return np.array(
        [
            back == 1,
            back == 2,
            back == 3,
            *(each / np.maximum(each.sum(axis=1, keepdims=True), 1e-12) for each in means),
        ]
    )


def _earlier(errors: Floats) -> Floats:
    """(terms, days, slots): the errors around the same time 1, 2 and 7 days back, and their 7-day mean."""
    days, padded = len(errors), np.zeros((len(errors) + 7, errors.shape[1] + 3))
    padded[7:, 2:-1] = errors
    before = [padded[7 - back : 7 - back + days] for back in range(1, 8)]
    around = [
        (before[0], (0, 1, 2, 3)),
        (before[1], (1, 2)),
        (before[6], (1, 2, 3)),
        (np.mean(before, axis=0), (0, 1, 2, 3)),
    ]
    return np.array([table[:, shift : shift + errors.shape[1]] for table, shifts in around for shift in shifts])
