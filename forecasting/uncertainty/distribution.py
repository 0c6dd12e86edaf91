"""A distribution, from a sample of it."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit

from forecasting.core.arrays import Floats

_POINTS = 41


@dataclass(frozen=True)
class Distribution:
    """Its quantiles as far out as the sample reaches, with exponential tails beyond."""

    logits: Floats
    values: Floats

    @classmethod
    def of(cls, sample: Floats) -> "Distribution":
        ordered = np.sort(sample[~np.isnan(sample)])
        edge = float(np.clip(np.log(len(ordered) / 2), 1, 5.3))
        logits = np.linspace(-edge, edge, _POINTS)
        # The i-th of n values is the i/(n+1) quantile of a further draw, so a small sample does not under-cover.
        values = np.interp(expit(logits) * (len(ordered) + 1) - 1, np.arange(len(ordered)), ordered)
        reach, far = _POINTS // 4, 40.0
        low, high = (
            far * (values[end] - values[inner]) / (logits[reach] - logits[0])
            for end, inner in ((0, reach), (-1, -1 - reach))
        )
        return cls(
            np.array([-edge - far, *logits, edge + far]), np.array([values[0] + low, *values, values[-1] + high])
        )

    def quantiles(self, levels: Floats) -> Floats:
        return np.interp(logit(levels), self.logits, self.values)

    def above(self, threshold: float) -> float:
        """The probability of a value above it."""
        return float(expit(-np.interp(threshold, self.values, self.logits)))

    @property
    def median(self) -> float:
        return float(self.values[len(self.values) // 2])

    def centred(self, stretch: float = 1.0) -> "Distribution":
        return Distribution(self.logits, (self.values - self.median) * stretch)
