"""A network as a person reads it: one polynomial, each input's effect, and the change for one more unit of it."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.explanations.point import Equation
from forecasting.learners.abductive_network import Network, NetworkBank
from forecasting.learners.abductive_polynomial import polynomial
from forecasting.methods.daily.gmdh.inputs import FLAGS

BASELINE = "baseline"
_STEP = 1e-3
"""Of an input's standard deviation, on either side, over which its slope is measured."""


@dataclass(frozen=True)
class ReadableNetwork:
    """Inputs and results are in the series' own units, and in the load of the forecast's year."""

    network: Network
    loads: Collection[str]
    """The inputs that the growth factor multiplies."""
    factor: float = 1.0

    def polynomial(self, values: Floats | None = None) -> Equation | None:
        flags = np.flatnonzero(self._is_flag).tolist()
        point = None if values is None else values.tolist()
        expression = polynomial(self.network, flags, self._gains.tolist(), self.factor, point)
        return None if expression is None else Equation("Load", expression)

    def contributions(self, values: Floats) -> dict[str, float]:
        """The result with every input at its mean in training, and what each input's departure from that adds.

        An input's effect is the mean of two: with the inputs moved to their values in order, and in reverse order.
        """
        means = np.array([scale.mean for scale in self.network.normalisers]) / self._gains
        in_order = np.arange(len(values))[:, None] < np.arange(len(values) + 1)
        moved = np.where(np.hstack([in_order, in_order[::-1]]), values[:, None], means[:, None])
        forward, backward = self._results(moved).reshape(2, -1)
        effects = (np.diff(forward) + np.diff(backward)[::-1]) / 2
        return {BASELINE: float(forward[0]), **dict(zip(self.network.inputs, effects.tolist(), strict=True))}

    def sensitivities(self, values: Floats) -> dict[str, float]:
        """The slope at these values. For a flag it is the change from 0 to 1."""
        steps = _STEP * np.array([scale.std or 1.0 for scale in self.network.normalisers])
        low, high = np.where(self._is_flag, 0, values - steps), np.where(self._is_flag, 1, values + steps)
        own = np.eye(len(values), dtype=bool)
        below, above = (self._results(np.where(own, edge[:, None], values[:, None])) for edge in (low, high))
        return dict(zip(self.network.inputs, ((above - below) / (high - low)).tolist(), strict=True))

    @property
    def _is_flag(self) -> list[bool]:
        return [name in FLAGS for name in self.network.inputs]

    @property
    def _gains(self) -> Floats:
        return np.array([self.factor if name in self.loads else 1.0 for name in self.network.inputs])

    def _results(self, values: Floats) -> Floats:
        """``values`` is (inputs, samples)."""
        return NetworkBank([self.network]).predict(values * self._gains[:, None])[0] / self.factor
