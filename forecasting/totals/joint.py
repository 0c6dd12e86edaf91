"""The uncertainty of a sum of forecasts, from the errors that they made on the same days.

Adding quantiles assumes that all members err together. Adding their errors day by day, and their response to the
weather scenario by scenario, shows how much cancels. The sum's quantiles are the members' summed quantiles, narrowed
by that.
"""

import numpy as np

from forecasting.core.arrays import TINY, Floats, Ints
from forecasting.core.clock import HOUR
from forecasting.core.sampled_curve import SampledCurve, rms
from forecasting.pipeline.fitted import RECENT_DAYS

POOLING_HOURS = 3
"""Eight weeks cannot fix a correlation for each interval, so those this near share theirs. Set by judgement."""
MOST_MISSING = 0.25
"""The sum has an error at an interval while the members without one make this share of the usual error at most."""


class JointErrors:
    """Running sums, so that the memory does not grow with the members."""

    def __init__(self, times: Ints, levels: tuple[float, ...], slots: int) -> None:
        self.times, self.levels = times, levels
        self._offsets = np.zeros((len(levels), len(times)))
        self._paths = np.zeros((RECENT_DAYS, len(times)))
        self._weather = np.zeros((1, len(times)))
        self._model_sizes, self._whole_sizes = np.zeros((2, len(times)))
        self._errors, self._missing = np.zeros((2, RECENT_DAYS, slots))
        self._usual = 0.0

    def add(self, curve: SampledCurve) -> None:
        self._offsets += curve.offsets
        self._paths += curve.paths
        self._weather = self._weather + curve.weather
        self._model_sizes += rms(curve.paths)
        self._whole_sizes += np.hypot(rms(curve.paths), rms(curve.weather))
        known = np.isfinite(curve.errors)
        usual = float(np.abs(curve.errors[known]).mean() if known.any() else rms(curve.paths).mean())
        self._errors += np.where(known, curve.errors, 0)
        self._missing += usual * ~known
        self._usual += usual

    def blend(self, own: SampledCurve, share: Floats, error_share: float) -> None:
        """Turns the sum into one that has moved this ``share`` of the way to ``own``, at each interval."""
        self._offsets = self._offsets + share * (own.offsets - self._offsets)
        self._paths = self._paths + share * (own.paths - self._paths)
        self._weather = self._weather + share * (own.weather - self._weather)
        self._model_sizes += share * (rms(own.paths) - self._model_sizes)
        self._whole_sizes += share * (np.hypot(rms(own.paths), rms(own.weather)) - self._whole_sizes)
        self._errors += error_share * np.nan_to_num(own.errors - self._errors)

    @property
    def errors(self) -> Floats:
        return np.where(self._missing <= MOST_MISSING * self._usual, self._errors, np.nan)

    def spread(self, step: int) -> tuple[Floats, Floats, Floats]:
        """The sum's offsets, paths and weather, as a sampled curve holds them."""
        found = rms(self._paths)
        kept = np.sqrt(_pooled(np.square(found), step) / (_pooled(np.square(self._model_sizes), step) + TINY))
        size = kept * self._model_sizes
        narrowing = np.hypot(size, rms(self._weather)) / (self._whole_sizes + TINY)
        return self._offsets * narrowing, self._paths * size / (found + TINY), self._weather


def _pooled(values: Floats, step: int) -> Floats:
    reach = POOLING_HOURS * HOUR // step
    return np.convolve(values, np.bartlett(2 * reach + 3)[1:-1])[reach:-reach]
