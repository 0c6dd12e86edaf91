"""A forecast as arrays, with samples of its errors that line up from series to series, so that a total can add them."""

from dataclasses import dataclass, replace
from statistics import NormalDist

import numpy as np

from forecasting.core.arrays import Floats, Ints

BAND = (0.05, 0.95)
"""The quantile levels that a sampled curve always has."""
_BAND_IN_DEVIATIONS = 2 * NormalDist().inv_cdf(BAND[1])


@dataclass(frozen=True)
class SampledCurve:
    """All loads are in the series' unit. But for ``errors``, each array ends in an axis of the period's intervals."""

    times: Ints
    load: Floats
    """With the dispatchers' adjustments."""
    model_load: Floats
    """Without them."""
    gain: Floats
    """How much of a change in ``model_load`` reaches ``load``: 1, or 0 where the load is set."""
    readings: Floats
    """The valid readings so far, and NaN elsewhere."""
    levels: tuple[float, ...]
    offsets: Floats
    """(levels, intervals): each quantile less ``load``."""
    paths: Floats
    """(days, intervals): the errors of the last days, at the size to expect here under the right weather."""
    weather: Floats
    """(scenarios, intervals): how each weather scenario moves the load. One row of zeros, if the weather is known."""
    errors: Floats
    """(days, slots): measured less forecast from midnight, out of sample, with NaN for gaps.

    Here and in ``paths`` the last row is the day before that of ``as_of``, whenever the series was last measured.
    """
    floor: float = -np.inf
    """0 for a load that has never been negative."""
    has_event: bool = False
    """Whether the forecast includes the effect of an event."""

    @property
    def deviation(self) -> Floats:
        """The standard deviation of a normal distribution with the same 90% band."""
        low, high = (self.offsets[self.levels.index(level)] for level in BAND)
        return (high - low) / _BAND_IN_DEVIATIONS

    @property
    def nbytes(self) -> int:
        return sum(each.nbytes for each in vars(self).values() if isinstance(each, np.ndarray))

    def widened(self, factor: float | Floats) -> "SampledCurve":
        offsets = np.maximum(self.offsets * factor, np.minimum(self.floor - self.load, 0))
        return replace(self, offsets=offsets, paths=self.paths * factor, weather=self.weather * factor)

    def times_unit(self, factor: float) -> "SampledCurve":
        """In another unit, of which ``factor`` make one of its own."""
        if factor == 1:
            return self
        return replace(
            self,
            load=self.load * factor,
            model_load=self.model_load * factor,
            readings=self.readings * factor,
            offsets=self.offsets * factor,
            paths=self.paths * factor,
            weather=self.weather * factor,
            errors=self.errors * factor,
        )


def rms(samples: Floats) -> Floats:
    """The root mean square along the first axis."""
    found: Floats = np.sqrt(np.square(samples).mean(axis=0))
    return found
