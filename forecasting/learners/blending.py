"""Weights for a combination of forecasts, from their out-of-sample errors."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.smoothing import neighbours

_PRIOR_DAYS = 200
"""How many days of errors the prior weights are worth. Chosen on the validation years."""
_STORED_DAYS = 200
"""The most days that training counts for when later days update the weights. Set by judgement."""
_HUBER_THRESHOLD = 1.5
"""Residuals beyond this multiple of the mean absolute residual count less. Set by judgement."""
_POOLING_HOURS = 1.5
"""The width of the kernel over which neighbouring slots pool their errors. Set by judgement."""
_EXCLUDING_PENALTY = 1e9
"""So large that it holds a weight at zero."""


@dataclass(frozen=True)
class Blend:
    """Least squares for each slot, with no weight negative and all adding up to 1. Member 0 takes the remainder."""

    prior: Floats
    """The weights of the other members."""
    products: Floats
    """(slots, members, members): the mean products of their differences from member 0, with the target's last."""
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
        # The normal equations, with a ridge penalty that shrinks the weights towards the prior.
        shrinkage = _PRIOR_DAYS / self.days * np.einsum("skk->sk", self.products)[:, :count] + 1e-12
        left = self.products[:, :count, :count] + shrinkage[..., None] * np.eye(count)
        right = self.products[:, :count, count] + shrinkage * self.prior
        found = np.linalg.solve(left, right[..., None])[..., 0]
        if (dropped := found < 0).any():
            # Solved again without the members whose weight came out negative.
            penalised = left + _EXCLUDING_PENALTY * (left * dropped[..., None]) * np.eye(count)
            found = np.linalg.solve(penalised, right[..., None])[..., 0]
        found = np.maximum(found, 0)
        found /= np.maximum(found.sum(axis=1, keepdims=True), 1)
        return np.concatenate([np.maximum(1 - found.sum(axis=1), 0)[None], found.T])

    def combine(self, forecasts: Floats) -> Floats:
        return np.einsum("mds,ms->ds", forecasts, self.weights)


def _products(forecasts: Floats, targets: Floats, prior: Floats) -> Floats:
    known = ~np.isnan(targets)
    differences = np.where(known, np.concatenate([forecasts[1:], targets[None]]) - forecasts[0], 0).T
    residuals = np.abs(differences[..., -1] - differences[..., :-1] @ prior)
    limit = _HUBER_THRESHOLD * residuals.mean(axis=1, keepdims=True) + 1e-12
    # A few outlying days must not decide the blend.
    huber_weights = limit / np.maximum(residuals, limit)
    products = (differences * huber_weights[..., None]).transpose(0, 2, 1) @ differences / len(targets)
    slots = len(products)
    kernel = neighbours(slots, _POOLING_HOURS)
    return (kernel / kernel.sum(axis=1, keepdims=True) @ products.reshape(slots, -1)).reshape(products.shape)
