"""The uncertainty of one forecast: quantiles for each interval, and whole paths."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from forecasting.core.arrays import Floats, Ints
from forecasting.core.scale import LoadScale
from forecasting.uncertainty.distribution import Distribution
from forecasting.uncertainty.residuals import Residuals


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

    def quantiles(self, levels: Floats) -> Floats:
        """(levels, intervals). The median is the forecast itself."""
        near, far = (shape.quantiles(levels)[:, None] for shape in self.shapes)
        offsets = self.scales * (near + self.far * (far - near))
        if self.weather is not None:
            # Load rises with both heat and cold, so the weather's effect is measured for each side apart.
            down, up = (np.sqrt(2 * np.square(side(self.weather, 0)).mean(axis=0)) for side in (np.minimum, np.maximum))
            normal = ndtri(levels)[:, None]
            offsets = np.sign(normal) * np.hypot(offsets, normal * np.where(normal > 0, up, down))
        moved = self.scale.back(self.scale.forward(self.load) + offsets)
        return np.where(offsets == 0, self.load, np.maximum(moved, self.floor))

    def paths(self) -> Floats:
        """(paths, intervals) of load, for intervals that lie in one day."""
        errors = self.standard_paths[:, self.slots] * self.scales
        if self.weather is not None:
            count = max(len(errors), 4 * len(self.weather))
            errors = errors[np.arange(count) % len(errors)] + self.weather[np.arange(count) % len(self.weather)]
        return np.maximum(self.scale.back(self.scale.forward(self.load) + errors), self.floor)
