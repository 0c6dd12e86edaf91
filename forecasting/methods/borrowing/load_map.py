"""From a borrower's load to the size and the unit of its lender's, and back."""

from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.scale import LoadScale
from forecasting.pipeline.fitted import FittedPipeline


@dataclass(frozen=True)
class LoadMap:
    """The lender's load is ``offset + factor * load``."""

    offset: float
    factor: float
    scale: LoadScale
    """For the borrower's load. A difference on it means what it means on the lender's scale."""

    @classmethod
    def fit(cls, load: Floats, lender: FittedPipeline) -> "LoadMap":
        """From (days, slots) with NaN for gaps, against the last weeks of the lender's training.

        A ratio matches the means. Where a load nears zero or passes it, its mean says little of its size, so an
        offset and a factor match the standard deviations too.
        """
        own, theirs, scale = load[~np.isnan(load)], lender.tail[~np.isnan(lender.tail)], lender.scale
        proportional = (
            LoadScale.fit(own).logarithmic if scale.logarithmic else own.min() >= 0 and lender.load_range.low >= 0
        )
        if proportional and theirs.mean() > 0:
            factor = float(theirs.mean() / own.mean())
            return cls(0.0, factor, LoadScale(scale.logarithmic, scale.unit / factor))
        factor = float(theirs.std() / own.std())
        unit = float(theirs.mean()) if scale.logarithmic else scale.unit
        return cls(float(theirs.mean() - factor * own.mean()), factor, LoadScale(False, unit / factor))

    def forward(self, load: Floats) -> Floats:
        return self.offset + self.factor * load

    def back(self, load: Floats) -> Floats:
        return (load - self.offset) / self.factor
