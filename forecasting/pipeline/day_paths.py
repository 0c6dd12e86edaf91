"""The ways in which one day may go. ``peak`` and ``energy`` are read from these, whatever made them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from forecasting.adjustments import Adjustment, adjusted
from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.core.clock import Clock
from forecasting.features.days import PEAK
from forecasting.uncertainty.day_total import DayTotal


@dataclass(frozen=True)
class DayPaths:
    """Each array ends in an axis of the day's intervals."""

    clock: Clock
    times: Ints
    load: Floats
    """The forecast curve."""
    paths: Floats
    """(paths, intervals) of load."""
    readings: Floats
    """The valid readings so far, and NaN elsewhere. They take the place of the curve and of every path."""
    calibration: Floats
    """From ``fit_totals``."""
    floor: float = -np.inf

    @cached_property
    def unmeasured(self) -> Bools:
        return np.isnan(self.readings)

    @property
    def curve(self) -> Floats:
        """Measured, and else forecast."""
        return np.where(self.unmeasured, self.load, self.readings)

    @cached_property
    def highest_reading(self) -> float:
        return float(self.readings[~self.unmeasured].max(initial=-np.inf))

    def adjusted(self, adjustments: Iterable[Adjustment], *, certain: bool = False) -> "DayPaths":
        """A load that is set keeps its spread, unless it is taken as ``certain``."""
        if not (adjustments := tuple(adjustments)):
            return self
        load = adjusted(self.load, self.times, self.clock.step, adjustments)
        paths = adjusted(self.paths, self.times, self.clock.step, adjustments, None if certain else self.load)
        return replace(self, load=load, paths=paths, floor=self.floor if paths.min() >= 0 else -np.inf)

    def total(self, column: int, offset: float = 0.0) -> DayTotal:
        """Of the day's AVERAGE or PEAK, with ``offset`` added to that of each path."""
        rest, load = self.paths[:, self.unmeasured], self.load[self.unmeasured]
        if column == PEAK:
            least = max(self.floor, self.highest_reading)
            return DayTotal.of(rest.max(axis=1) + offset, load.max() + offset, self.calibration[column], least)
        so_far, count = float(np.nansum(self.readings)), len(self.times)
        least = (so_far + self.floor * rest.shape[1]) / count
        of_paths, of_curve = ((so_far + each.sum(axis=-1)) / count + offset for each in (rest, load))
        return DayTotal.of(of_paths, of_curve, self.calibration[column], least)

    def expected(self, column: int) -> float:
        """The median of the peak, or the mean of the average load, so that the energies of many days add up."""
        return self.total(column).median if column == PEAK else self.total(column).mean

    def peak_places(self, peak: DayTotal) -> Ints:
        """For each path, the interval that its peak falls in."""
        places = np.flatnonzero(self.unmeasured)[self.paths[:, self.unmeasured].argmax(axis=1)]
        if self.unmeasured.all():
            return places
        passed = np.maximum(peak.samples, self.floor) <= self.highest_reading
        return np.where(passed, np.nanargmax(self.readings), places)
