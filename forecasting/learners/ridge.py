"""A robust ridge regression for each slot, in which neighbouring slots can pool their samples."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg.lapack import dposv

from forecasting.core.arrays import Floats, Ints
from forecasting.core.smoothing import neighbours

_PENALTIES = (0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0)
"""The factors on all penalties that cross-validation chooses from. Set by judgement."""
_POOLING_HOURS = (0.0, 0.4, 0.8, 1.6, 3.2, 6.4)
"""The widths of the kernel over neighbouring slots that cross-validation chooses from. Set by judgement."""
_INITIAL_PENALTY = 2.0
"""The penalty that suits terms scaled to the size of their likely effect. Set by judgement."""
_HUBER_THRESHOLD = 1.5
"""Residuals beyond this multiple of the mean absolute residual count in proportion, not squared. Set by judgement."""
_INITIAL_POOLING_HOURS = 0.8
"""The pooling of the fits that come before cross-validation has chosen one. Set by judgement."""
_SEARCH_START = (_PENALTIES.index(0.3), _POOLING_HOURS.index(0.4))
"""Where the search of the grid begins. Set by judgement."""
_VALIDATION_SLOTS, _EVIDENCE_SLOTS = 6, 12
"""For speed, cross-validation and the groups' penalties use only about so many slots of the day. Set by judgement."""
_EVIDENCE_ROUNDS = 3
"""Rounds of MacKay's updates. Set by judgement."""
_PRIOR_TERMS = 1.5
"""Pseudo-terms at a group's present penalty, which slow its change where the data says little. Set by judgement."""
_GROUP_PENALTY_RANGE = (0.02, 1e4)
"""The limits of a group's penalty. Set by judgement."""
_JITTER = 2e-6
"""The share added to a diagonal. It outweighs single-precision rounding, so the matrix stays positive definite."""


@dataclass(frozen=True)
class Table:
    """The terms of a linear model."""

    shared: Floats
    """(terms, samples): the same for every slot."""
    own: Floats
    """(terms, samples, slots)."""

    def times(self, weights: Floats) -> Floats:
        """(samples, slots), for weights (terms, slots) with the shared terms first."""
        split, single = len(self.shared), weights.astype(self.own.dtype, copy=False)
        return self.shared.T @ single[:split] + np.einsum("kcs,ks->cs", self.own, single[split:])

    def last(self) -> "Table":
        return Table(self.shared[:, -1:], self.own[:, -1:])

    @cached_property
    def by_slot(self) -> Floats:
        """(slots, samples, all terms)."""
        shared, (own, samples, slots) = len(self.shared), self.own.shape
        terms = np.empty((slots, samples, shared + own), np.float32)
        terms[:, :, :shared], terms[:, :, shared:] = self.shared.T, self.own.T
        return terms


@dataclass(frozen=True)
class Ridge:
    intercepts: Floats
    """(slots)."""
    weights: Floats
    """(terms, slots), shared terms first."""
    means: Floats
    """(terms, slots), in training."""
    penalties: Floats
    """(terms)."""
    pooling_hours: float
    """The pooling across slots that validation chose. It is a record only, since the weights already include it."""

    def predict(self, table: Table) -> Floats:
        """(samples, slots)."""
        return self.intercepts + table.times(self.weights)


def fit_ridge(table: Table, targets: Floats, weights: Floats, folds: Ints, groups: Ints) -> tuple[Ridge, Floats]:
    """The model, and (folds, samples, slots) of the predictions of models that each did not see one fold.

    ``targets`` is (samples, slots) with NaN for gaps, and ``groups`` numbers the terms that share a penalty. The
    overall penalty and the pooling are those with the least held-out error.
    """
    weight: Floats = (~np.isnan(targets.T) * weights).astype(np.float32)
    # The target rides along as the last column, so one product gives both sides of the normal equations.
    data = np.concatenate([table.by_slot, np.nan_to_num(targets.T)[..., None]], axis=2, dtype=np.float32)
    slots, centres, share = np.arange(len(data)), _centre(data, weight), _shares(weight)

    weight = weight * _huber_weights(data, weight)
    centres += _centre(data, weight)
    means, offsets = centres[:, :-1], centres[:, -1].astype(float)

    # Each fold trains on the Gram matrices of all the other folds.
    members = [np.flatnonzero(folds == fold) for fold in np.unique(folds)]
    grams = [_grams(data[:, rows], weight[:, rows]) for rows in members]
    total = np.sum(grams, axis=0)
    for gram in grams:
        np.subtract(total, gram, out=gram)

    sample = _evenly_spaced(slots, _VALIDATION_SLOTS)
    parts = [data[np.ix_(sample, rows)] for rows in members]
    evidence_grams = _pooled(total, _INITIAL_POOLING_HOURS, _evenly_spaced(slots, _EVIDENCE_SLOTS))
    relevance = _group_penalties(evidence_grams, float(weight.sum(axis=1).mean()), groups)

    def held_out_error(penalty: float, hours: float) -> float:
        predicted = np.empty((len(sample), data.shape[1]))
        for gram, part, rows in zip(grams, parts, members, strict=True):
            fitted = _solve(_pooled(gram, hours, sample), penalty * relevance)
            predicted[:, rows] = (part[:, :, :-1] @ fitted[..., None])[..., 0]
        return float((np.abs(predicted - data[sample, :, -1]) * share[sample]).sum())

    penalty, hours = _search(held_out_error)
    penalties = penalty * relevance
    fitted = _solve(_pooled(total, hours, slots), penalties).T.copy()
    ridge = Ridge(offsets - (fitted * means.T).sum(axis=0), fitted, means.T.copy(), penalties, hours)
    by_fold = np.array([_solve(_pooled(gram, hours, slots), penalties) for gram in grams])
    return ridge, (data[:, :, :-1] @ by_fold.transpose(1, 2, 0) + offsets[:, None, None]).T


def _huber_weights(data: Floats, weight: Floats) -> Floats:
    """(slots, samples): weights in (0, 1] that limit the pull of the samples that a first fit misses by far."""
    grams = _pooled(_grams(data, weight), _INITIAL_POOLING_HOURS, np.arange(len(data)))
    first_fit = _solve(grams, np.full(data.shape[2] - 1, _INITIAL_PENALTY))
    residuals = np.abs(data[:, :, -1] - (data[:, :, :-1] @ first_fit[..., None])[..., 0])
    limit = _HUBER_THRESHOLD * (residuals * _shares(weight)).sum(axis=1, keepdims=True) + 1e-12
    return (limit / np.maximum(residuals, limit)).astype(np.float32)


def _evenly_spaced(slots: Ints, count: int) -> Ints:
    """The middle slot of each of ``count`` equal parts of the day."""
    return slots[len(slots) // (2 * count) :: len(slots) // count]


def _shares(weight: Floats) -> Floats:
    return weight / np.maximum(weight.sum(axis=1, keepdims=True), 1e-9)


def _centre(data: Floats, weight: Floats) -> Floats:
    """Takes each slot's weighted means off ``data``, and returns them."""
    means = _shares(weight)[:, None] @ data
    data -= means
    return means[:, 0]


def _grams(data: Floats, weight: Floats) -> Floats:
    """(slots, columns, columns): each slot's weighted Gram matrix."""
    grams = np.empty((len(data), data.shape[2], data.shape[2]), np.float32)
    for slot, rows in enumerate(data):
        weighted = rows * np.sqrt(weight[slot])[:, None]
        grams[slot] = weighted.T @ weighted
    return grams


def _pooled(grams: Floats, hours: float, chosen: Ints) -> Floats:
    """For the chosen slots, the kernel-weighted mean of the Gram matrices of the slots within about ``hours``."""
    if not hours:
        return grams[chosen]
    kernel = neighbours(len(grams), hours)[chosen]
    # The first slots follow the last readings closely and each in its own way, so they share less.
    narrow = np.minimum(1, (chosen + 0.5) * 24 / len(grams) / (2 * hours))
    kernel = kernel ** (1 / narrow[:, None] ** 2)
    kernel = (kernel / kernel.sum(axis=1, keepdims=True) * (kernel > 1e-4)).astype(np.float32)
    return (kernel @ grams.reshape(len(grams), -1)).reshape(len(chosen), *grams.shape[1:])


def _solve(grams: Floats, penalty: Floats) -> Floats:
    """(slots, terms): the ridge solution for each slot, by Cholesky factorisation."""
    fitted = np.empty((len(grams), grams.shape[1] - 1), np.float32)
    for slot, gram in enumerate(grams):
        left = gram[:-1, :-1].astype(float)
        left.flat[:: len(left) + 1] += penalty + _JITTER * left.diagonal()
        _, fitted[slot], failed = dposv(left.T, gram[-1, :-1], lower=True, overwrite_a=True)
        if failed:
            fitted[slot] = np.linalg.lstsq(gram[:-1, :-1] + penalty * np.eye(len(left)), gram[-1, :-1])[0]
    return fitted


def _group_penalties(grams: Floats, samples: float, groups: Ints) -> Floats:
    """A penalty for each term, by MacKay's evidence updates: a group that explains little is held down more."""
    grams = grams.astype(float)
    left, moments, squares = grams[:, :-1, :-1], grams[:, -1, :-1], grams[:, -1, -1]
    jitter = _JITTER * np.einsum("skk->sk", left)
    penalties = np.full(groups.max() + 1, _INITIAL_PENALTY)
    for _ in range(_EVIDENCE_ROUNDS):
        penalty = penalties[groups]
        inverse = np.linalg.inv(left + (penalty + jitter)[..., None] * np.eye(len(groups)))
        fitted = (inverse @ moments[..., None])[..., 0]
        effective_terms = 1 - penalty * np.einsum("skk->sk", inverse)
        residual = squares - (fitted * (moments + penalty * fitted)).sum(axis=1)
        noise = np.maximum(residual, 1e-4 * squares + 1e-18) / np.maximum(samples - effective_terms.sum(axis=1), 1)
        size = np.bincount(groups, (fitted**2 / noise[:, None]).mean(axis=0)) + _PRIOR_TERMS / penalties
        penalties = np.clip(
            (np.bincount(groups, effective_terms.mean(axis=0)) + _PRIOR_TERMS) / size, *_GROUP_PENALTY_RANGE
        )
    return penalties[groups]


def _search(error: Callable[[float, float], float]) -> tuple[float, float]:
    """A greedy descent on the grid of penalties and poolings."""
    tried: dict[tuple[int, int], float] = {}
    best = _SEARCH_START
    while True:
        row, column = best
        for place in (best, (row + 1, column), (row - 1, column), (row, column + 1), (row, column - 1)):
            if place not in tried and 0 <= place[0] < len(_PENALTIES) and 0 <= place[1] < len(_POOLING_HOURS):
                tried[place] = error(_PENALTIES[place[0]], _POOLING_HOURS[place[1]])
        if (best := min(tried, key=tried.__getitem__)) == (row, column):
            return _PENALTIES[row], _POOLING_HOURS[column]
