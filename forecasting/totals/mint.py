"""Minimum-trace reconciliation (MinT) of one total with its members.

Wickramasuriya, Athanasopoulos and Hyndman (2019), "Optimal forecast reconciliation for hierarchical and grouped time
series through trace minimization", JASA 114(526). With the one constraint u'y = 0, where u = (1, -1, ..., -1), it moves
the forecasts by -Wu / (u'Wu) times the gap u'y. W is the errors' covariance, and only Wu is ever computed.
"""

from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import TINY, Floats

FOLDS = 4
"""Blocks of consecutive days, each of which is forecast with the weights of the others."""
FEWEST_DAYS = 20
"""Fewer leave a fold under five days. Set by judgement."""
LEAST_GAIN = 0.02
"""The share of the total's error that MinT must save. On eight weeks, less is often luck. Set by judgement."""


@dataclass(frozen=True)
class Validation:
    """Mean absolute errors on held-out days: the total's, and the sum of the members' own."""

    days: int
    bottom_up: float
    mint: float
    members_bottom_up: float
    members_mint: float

    @property
    def favours_mint(self) -> bool:
        return self.mint < (1 - LEAST_GAIN) * self.bottom_up and self.members_mint <= self.members_bottom_up


def mint_weights(errors: Floats) -> Floats:
    """The share of the gap (the total's own forecast less its members' sum) that each member takes.

    ``errors`` is (samples, 1 + members), out of sample, with those of the total's own model first.
    """
    centred = errors - errors.mean(axis=0)
    signs = np.concatenate([[1.0], -np.ones(errors.shape[1] - 1)])
    intensity = shrinkage(centred)
    moves = intensity * np.square(centred).sum(axis=0) * signs + (1 - intensity) * (centred @ signs) @ centred
    weights: Floats = -moves[1:] / (moves @ signs + TINY)
    return weights


def shrinkage(centred: Floats) -> float:
    """How far to shrink correlations towards 0, by Schäfer and Strimmer (2005), "A shrinkage approach to large-scale
    covariance matrix estimation and implications for functional genomics", SAGMB 4(1), target D.
    """
    count, standard = len(centred), centred / (centred.std(axis=0) + TINY)
    squares = np.square(standard)
    # Both Gram matrices have the same norm, so the cost stays linear in the longer side.
    gram = standard.T @ standard if standard.shape[1] <= count else standard @ standard.T
    correlations = (np.square(gram).sum() - np.square(squares.sum(axis=0)).sum()) / count**2
    products = (np.square(squares.sum(axis=1)).sum() - np.square(squares).sum()) / count
    return float(np.clip((products - correlations) / (count - 1) / (correlations + TINY), 0, 1))


def cross_validated(errors: Floats) -> tuple[Validation, Floats]:
    """From (days, hours, 1 + members) without gaps. Also gives, for each day, the sum of the weights that it got."""
    gaps = errors[..., 1:].sum(axis=2) - errors[..., 0]
    reconciled, shares = errors[..., 1:].copy(), np.empty(len(errors))
    for fold in np.array_split(np.arange(len(errors)), FOLDS):
        weights = mint_weights(np.delete(errors, fold, axis=0).reshape(-1, errors.shape[2]))
        reconciled[fold] -= gaps[fold, :, None] * weights
        shares[fold] = weights.sum()
    both = errors[..., 1:], reconciled
    totals = [float(np.abs(each.sum(axis=2)).mean()) for each in both]
    members = [float(np.abs(each).sum(axis=2).mean()) for each in both]
    return Validation(len(errors), *totals, *members), shares
