"""Weights for a combination of forecasts, from their out-of-sample errors."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.smoothing import neighbours

_PRIOR_DAYS = 200
"""How many days of evidence the prior weights are worth."""
_STORED_DAYS = 200
"""The most that training is worth against the days that follow it."""


@dataclass(frozen=True)
class Blend:
    """Least squares for each slot, with no weight negative and all adding up to 1. Member 0 takes the remainder."""

    prior: Floats
    """The weights of the other members."""
    products: Floats
    """(slots, members, members): the mean products of their leads over member 0, with the target's lead last."""
    days: float

    @classmethod
    def fit(cls, forecasts: Floats, targets: Floats, prior: Floats) -> "Blend":
        """``forecasts`` is (members, days, slots), and ``targets`` (days, slots) with NaN for gaps."""
        return cls(prior, _products(forecasts, targets, prior), len(targets))

    def updated(self, forecasts: Floats, targets: Floats) -> "Blend":
        share = len(targets) / (len(targets) + min(self.days, _STORED_DAYS))
        products = (1 - share) * self.products + share * _products(forecasts, targets, self.prior)
        return Blend(self.prior, products, self.days + len(targets))

    @cached_property
    def weights(self) -> Floats:
        """(members, slots)."""
        count = len(self.prior)
        pull = _PRIOR_DAYS / self.days * np.einsum("skk->sk", self.products)[:, :count] + 1e-12
        left = self.products[:, :count, :count] + pull[..., None] * np.eye(count)
        right = self.products[:, :count, count] + pull * self.prior
        found = np.linalg.solve(left, right[..., None])[..., 0]
        if (dropped := found < 0).any():
            found = np.linalg.solve(left + 1e9 * (left * dropped[..., None]) * np.eye(count), right[..., None])[..., 0]
        found = np.maximum(found, 0)
        found /= np.maximum(found.sum(axis=1, keepdims=True), 1)
        return np.concatenate([np.maximum(1 - found.sum(axis=1), 0)[None], found.T])

    def combine(self, forecasts: Floats) -> Floats:
        return np.einsum("mds,ms->ds", forecasts, self.weights)


def _products(forecasts: Floats, targets: Floats, prior: Floats) -> Floats:
    known = ~np.isnan(targets)
    leads = np.where(known, np.concatenate([forecasts[1:], targets[None]]) - forecasts[0], 0).T
    misses = np.abs(leads[..., -1] - leads[..., :-1] @ prior)
    limit = 1.5 * misses.mean(axis=1, keepdims=True) + 1e-12
    # Huber's weights, so that a few wild days do not choose the blend.
    products = (leads * (limit / np.maximum(misses, limit))[..., None]).transpose(0, 2, 1) @ leads / len(targets)
    slots = len(products)
    kernel = neighbours(slots, 1.5)
    return (kernel / kernel.sum(axis=1, keepdims=True) @ products.reshape(slots, -1)).reshape(products.shape)
