"""Corrects the rest of today's curve from the errors seen so far."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy.linalg import solve_triangular

from forecasting.core.arrays import Bools, Floats
from forecasting.core.smoothing import neighbours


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
        days = max(usable.sum() / slots, 1)
        # Few days cannot fix a regression for each slot, so neighbouring slots lend their evidence.
        kernel = neighbours(slots, min(6.0, 300 / days)) * 0.5 + 0.5 * np.eye(slots) + 4 / days / slots
        weights, count = usable.astype(float), terms.shape[2]
        for _ in range(3):
            weighted = (terms * weights[..., None]).transpose(0, 2, 1)
            grams = (kernel @ (weighted @ terms).reshape(slots, -1)).reshape(slots, count, count)
            moments = kernel @ (weighted @ errors.T[..., None])[..., 0]
            variance = np.einsum("skk->s", grams) / count / (kernel @ weights.sum(axis=1) + 1e-9) + 1e-14
            penalty = variance[:, None, None] * np.diag([0.3] * len(lags) + [3.0] * (count - len(lags)))
            fitted = np.linalg.solve(grams + penalty, moments[..., None])
            left = np.abs(errors.T - (terms @ fitted)[..., 0]) * usable
            limit = 1.5 * left.sum(axis=1, keepdims=True) / np.maximum(usable.sum(axis=1, keepdims=True), 1) + 1e-12
            weights = usable * limit / np.maximum(left, limit)
        return cls(fitted[:, : len(lags), 0], fitted[:, len(lags) :, 0])

    @cached_property
    def _links(self) -> Floats:
        """(slots, slots): the weight of each earlier error of the day."""
        return np.einsum("sk,kst->st", self.today, _lags(len(self.today)))

    @cached_property
    def response(self) -> Floats:
        """(slots, slots): how a surprise in each slot (column) carries into each later one (row)."""
        return solve_triangular(np.eye(len(self.today)) - self._links, np.eye(len(self.today)), lower=True)

    def expected(self, errors: Floats) -> Floats:
        """(days, slots): what earlier days alone add to the error expected on each day."""
        return np.einsum("kds,sk->ds", _earlier(errors), self.earlier)

    def innovations(self, errors: Floats) -> Floats:
        """(days, slots): the errors of forecasts for one interval ahead."""
        return errors - errors @ self._links.T - self.expected(errors)

    def rest_of_day(self, so_far: Floats, expected: Floats) -> Floats:
        """(samples, slots left): the errors to expect, given (samples, slots elapsed) and their ``expected``."""
        elapsed = so_far.shape[1]
        drive = so_far @ self._links[elapsed:, :elapsed].T + expected[..., elapsed:]
        return drive @ self.response[elapsed:, elapsed:].T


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
