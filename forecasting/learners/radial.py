"""A radial basis function network whose output weights are solved by pseudo-inverse (Koch et al., eqs. 7 to 10)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist, pdist

from forecasting.core.arrays import Floats
from forecasting.explanations.point import Equation
from forecasting.explanations.sums import less, number, weighted_sum

_CLUSTERING_ROUNDS = 20
"""The most iterations of k-means. Set by judgement."""
_SMALLEST_SINGULAR_VALUE = 1e-4
"""As a share of the largest. Below it, units differ only by noise, and their weights would be huge and opposed.

Set by judgement.
"""


@dataclass(frozen=True)
class RadialNetwork:
    centres: Floats
    """(units, inputs)."""
    width: float
    weights: Floats
    """The bias, and then one for each unit."""

    def predict(self, inputs: Floats) -> Floats:
        return self.weights[0] + gaussians(inputs, self.centres, self.width) @ self.weights[1:]

    def equations(self, names: Sequence[str], prefix: str) -> tuple[list[Equation], str]:
        """One for each unit, and the expression of the output."""
        units = []
        for index, centre in enumerate(self.centres, 1):
            distance = " + ".join(f"{less(name, value)}**2" for name, value in zip(names, centre, strict=True))
            units.append(Equation(f"{prefix}{index}", f"{number(math.e)}**(-({distance})/{number(2 * self.width**2)})"))
        return units, weighted_sum(zip(self.weights, ["", *(unit.name for unit in units)], strict=True))


def gaussians(inputs: Floats, centres: Floats, width: float) -> Floats:
    """(samples, units): eq. 7."""
    return np.exp(-cdist(inputs, centres, "sqeuclidean") / (2 * width**2))


def fit_radial(
    inputs: Floats, target: Floats, units: int, clustered: bool, widening: float, random: np.random.Generator
) -> RadialNetwork:
    """The width is ``widening`` times half of the largest cluster's spread, read as its diameter."""
    centres = inputs[random.choice(len(inputs), min(units, len(inputs)), replace=False)]
    nearest = cdist(inputs, centres).argmin(axis=1)
    for _ in range(_CLUSTERING_ROUNDS if clustered else 0):
        members = nearest == np.arange(len(centres))[:, None]
        sizes = members.sum(axis=1, keepdims=True)
        centres = np.where(sizes > 0, members @ inputs / np.maximum(sizes, 1), centres)
        before, nearest = nearest, cdist(inputs, centres).argmin(axis=1)
        if np.array_equal(before, nearest):
            break
    spread = max(float(pdist(inputs[nearest == unit]).max(initial=0)) for unit in np.unique(nearest))
    width = widening * (spread or 2.0) / 2
    design = np.column_stack([np.ones(len(inputs)), gaussians(inputs, centres, width)])
    # Without its mean, the target loses nothing of its level to the singular values that are dropped.
    weights = np.linalg.pinv(design, _SMALLEST_SINGULAR_VALUE) @ (target - target.mean())
    weights[0] += target.mean()
    return RadialNetwork(centres, width, weights)
