"""The scale on which load is modelled and errors are measured."""

from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats


@dataclass(frozen=True)
class LoadScale:
    """Logarithmic where load stays well above zero, since effects and errors then grow with it; else linear."""

    logarithmic: bool
    unit: float
    """The load below which the logarithm goes on as a straight line or, on a linear scale, the load that maps to 1."""

    @classmethod
    def fit(cls, load: Floats) -> "LoadScale":
        load = load[~np.isnan(load)]
        low, middle = np.quantile(load, [0.001, 0.5])
        if low > 0.25 * middle > 0:
            return cls(True, float(low / 2))
        # Five standard deviations make a unit, so that values vary about as much as logarithms of load do.
        return cls(False, float(5 * load.std() or abs(middle) or 1))

    def forward(self, load: Floats) -> Floats:
        ratio = load / self.unit
        return np.log(np.maximum(ratio, 1)) + np.minimum(ratio, 1) if self.logarithmic else ratio

    def in_load(self, difference: Floats | float, load: Floats) -> Floats:
        """A small difference on this scale, in the load's unit, near these loads."""
        return difference * (np.maximum(load, self.unit) if self.logarithmic else np.full(load.shape, self.unit))

    def back(self, scaled: Floats) -> Floats:
        if not self.logarithmic:
            return scaled * self.unit
        return (np.exp(np.clip(scaled - 1, 0, 50)) + np.minimum(scaled - 1, 0)) * self.unit
