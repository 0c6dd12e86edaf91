"""The uncertainty of one forecast: quantiles for each interval, and whole paths."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from forecasting.core.arrays import Floats, Ints
from forecasting.core.scale import LoadScale
from forecasting.uncertainty.distribution import Distribution
from forecasting.uncertainty.residuals import Residuals

KEPT_SHARE = 0.5
"""Of a hot hour's excess over the record. Two such days of the validation years kept a quarter and three quarters."""


def saturated(load: Floats, knee: Floats, kept: float = KEPT_SHARE) -> Floats:
    """With only a share of whatever lies above the knee."""
    return load - (1 - kept) * np.maximum(load - knee, 0)


@dataclass(frozen=True)
class RecentDays:
    """The days up to yesterday: their residuals, and the (days, slots) of scales that each was forecast with."""

    residuals: Residuals
    scales: Floats


@dataclass(frozen=True)
class Band:
    """Each array ends in an axis of intervals. All but ``load`` are on the load's scale."""

    scale: LoadScale
    load: Floats
    scales: Floats
    """The mean absolute error to expect under the right weather."""
    shapes: tuple[Distribution, Distribution]
    """Of scaled errors, one step ahead and a day ahead."""
    far: Floats
    """The weight of the second."""
    standard_paths: Floats
    """(paths, slots): whole days of scaled errors."""
    slots: Ints
    weather: Floats | None
    """(scenarios, intervals): how each weather scenario moves the load."""
    floor: float = -np.inf
    """0 for a load that has never been negative."""
    recent: RecentDays | None = None
    knee: Floats | None = None
    """The load above which errors are ``saturated``, as ``load`` already is. Infinite where there is none."""

    def quantiles(self, levels: Floats) -> Floats:
        """(levels, intervals). The median is the forecast itself."""
        near, far = (shape.quantiles(levels)[:, None] for shape in self.shapes)
        offsets = self.scales * (near + self.far * (far - near))
        if self.weather is not None:
            # Load rises with both heat and cold, so the weather's effect is measured for each side apart.
            down, up = (np.sqrt(2 * np.square(side(self.weather, 0)).mean(axis=0)) for side in (np.minimum, np.maximum))
            normal = ndtri(levels)[:, None]
            offsets = np.sign(normal) * np.hypot(offsets, normal * np.where(normal > 0, up, down))
        return np.where(offsets == 0, self.load, self.with_errors(offsets))

    def paths(self) -> Floats:
        """(paths, intervals) of load, for intervals that lie in one day."""
        errors = self.standard_paths[:, self.slots] * self.scales
        if self.weather is not None:
            count = max(len(errors), 4 * len(self.weather))
            errors = errors[np.arange(count) % len(errors)] + self.weather[np.arange(count) % len(self.weather)]
        return self.with_errors(errors)

    def weather_share(self, total: Callable[..., Floats]) -> float:
        """Of the variance of a day's total, such as ``np.max``, the share that the weather's uncertainty causes."""
        if self.weather is None:
            return 0.0
        own = self.standard_paths[:, self.slots] * self.scales
        model, weather = (total(self.with_errors(errors), axis=1).var() for errors in (own, self.weather))
        return float(weather / (model + weather)) if weather else 0.0

    def with_errors(self, errors: Floats, intervals: Ints | slice = slice(None)) -> Floats:
        """The load that follows from (..., intervals) of errors on its scale."""
        load, scale = self.load[intervals], self.scale
        if self.knee is None:
            return np.maximum(scale.back(scale.forward(load) + errors), self.floor)
        knee = self.knee[intervals]
        moved = scale.back(scale.forward(saturated(load, knee, 1 / KEPT_SHARE)) + errors)
        return np.maximum(saturated(moved, knee), self.floor)
