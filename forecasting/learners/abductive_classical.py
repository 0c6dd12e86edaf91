"""The classical GMDH: quadratics in pairs, screened on days kept aside (Abdel-Aal, eqs. 1 and 2)."""

from collections.abc import Sequence

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.learners.abductive import NetworkBuilder
from forecasting.learners.abductive_network import Network

_SURVIVORS = 24
"""Elements that a layer hands on to the next. Set by judgement."""
_USES = 4
"""How many survivors may share a signal. With no limit they are all near copies of the best. Set by judgement."""
_POWERS = np.array([(0, 0), (1, 0), (0, 1), (2, 0), (0, 2), (1, 1)])
"""Of the two signals, in the terms A to F of eq. 1."""
_RIDGE = 1e-7
"""Keeps the normal equations solvable where terms are collinear."""


def regularity(target: Floats, estimate: Floats) -> float:
    """The root of eq. 2."""
    return float(np.sqrt(np.sum((target - estimate) ** 2) / np.sum(target**2)))


def grow_classical_network(names: Sequence[str], values: Floats, target: Floats, layers: int = 4) -> Network:
    """Adds layers while the least regularity falls. ``values`` is (inputs, samples).

    Every third sample forms the selection set, so both sets have all seasons and weekdays.
    """
    builder = NetworkBuilder(names, values, target)
    selection = np.arange(len(target)) % 3 == 2
    if not builder.names or not builder.target[selection].any():
        return builder.network(None)
    best, least = None, 1.0
    pool = list(range(len(builder.names)))
    for _ in range(layers):
        signals = np.array([builder.signals[signal] for signal in pool])
        pairs = np.array(np.triu_indices(len(pool), 1 if len(pool) > 1 else 0))
        gram, cross = _moments(signals[:, ~selection], builder.target[~selection], pairs)
        # The square of a day-type flag repeats the flag.
        flags = np.array([((row == row.min()) | (row == row.max())).all() for row in signals])
        useful = np.ones(cross.shape, bool)
        useful[:, 3:5] = ~flags[pairs.T]
        gram = gram * (useful[:, :, None] & useful[:, None, :]) + _RIDGE * np.eye(len(_POWERS))
        weights = np.linalg.solve(gram, (cross * useful)[:, :, None])[:, :, 0]
        gram, cross = _moments(signals[:, selection], builder.target[selection], pairs)
        excess = np.einsum("pi,pij,pj->p", weights, gram, weights) - 2 * np.einsum("pi,pi->p", weights, cross)
        survivors = []
        for pair in _varied(pairs, np.argsort(excess, kind="stable")):
            first, second = pool[pairs[0, pair]], pool[pairs[1, pair]]
            kept = np.flatnonzero(useful[pair])[1:]
            terms = [(first,) * left + (second,) * right for left, right in _POWERS[kept].tolist()]
            survivors.append(builder.add(weights[pair, 0], terms, weights[pair, kept]))
        scores = [regularity(builder.target[selection], builder.signals[signal][selection]) for signal in survivors]
        if min(scores) >= least - 1e-6:
            break
        best, least, pool = survivors[int(np.argmin(scores))], min(scores), survivors
    return builder.network(best)


def _moments(signals: Floats, target: Floats, pairs: Ints) -> tuple[Floats, Floats]:
    """The normal equations of eq. 1 for every pair, from means of products of powers."""
    powers = [np.ones_like(signals)]
    for _ in range(4):
        powers.append(powers[-1] * signals)
    products = np.zeros((5, 5, pairs.shape[1]))
    for left in range(3):
        for right in range(left, 5 - left):
            table = powers[left] @ powers[right].T
            products[left, right], products[right, left] = table[pairs[0], pairs[1]], table[pairs[1], pairs[0]]
    summed = _POWERS[:, None] + _POWERS[None]
    cross = [((powers[left] * target) @ powers[right].T)[pairs[0], pairs[1]] for left, right in _POWERS]
    return products[summed[..., 0], summed[..., 1]].transpose(2, 0, 1) / len(target), np.array(cross).T / len(target)


def _varied(pairs: Ints, ranking: Ints) -> list[int]:
    uses = [0] * (int(pairs.max()) + 1)
    chosen = []
    for pair, first, second in zip(ranking.tolist(), *pairs[:, ranking].tolist(), strict=True):
        if max(uses[first], uses[second]) < _USES:
            chosen.append(pair)
            uses[first] += 1
            uses[second] += 1
            if len(chosen) == _SURVIVORS:
                break
    return chosen
