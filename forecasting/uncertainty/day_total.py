"""A day's peak or average load under each of some sample paths, and the distribution that follows."""

from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.uncertainty.distribution import Distribution

UNCALIBRATED = np.array([0.0, 1.0, 0.0, 0.0])
_BAND = np.array([0.05, 0.95])


@dataclass(frozen=True)
class DayTotal:
    distribution: Distribution
    samples: Floats
    """One for each path. Like ``distribution``, they are calibrated, and may lie under ``least``."""
    least: float
    """What the total cannot be under, such as the highest load that was measured."""
    mean: float

    @classmethod
    def of(cls, path_totals: Floats, curve_total: float, calibration: Floats, least: float) -> "DayTotal":
        """``curve_total`` is that of the forecast curve itself, and ``calibration`` a row of ``fit_totals``."""
        found, (shift, stretch, mean_shift, shrinkage) = Distribution.of(path_totals), calibration
        width = float(np.ptp(found.quantiles(_BAND)))
        centre = found.median + shrinkage * (curve_total - found.median) + shift * width
        values, samples = (centre + (each - found.median) * stretch for each in (found.values, path_totals))
        mean = max(float(samples.mean() + (mean_shift - shift) * width), least)
        return cls(Distribution(found.logits, values), samples, least, mean)

    @property
    def median(self) -> float:
        return max(self.distribution.median, self.least)

    def quantiles(self, levels: Floats) -> Floats:
        return np.maximum(self.distribution.quantiles(levels), self.least)

    def above(self, threshold: float) -> float:
        """The probability of a total above it."""
        return 1.0 if threshold < self.least else self.distribution.above(threshold)
