"""The load ahead with its uncertainty, before it is cut into a product."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.errors import Notice
from forecasting.pipeline.day_paths import DayPaths
from forecasting.pipeline.predict import Prediction
from forecasting.pipeline.prepare import Prepared
from forecasting.uncertainty.band import Band
from forecasting.uncertainty.calibration import Calibration


@dataclass(frozen=True)
class Projection:
    prepared: Prepared
    prediction: Prediction
    band: Band
    calibration: Calibration
    warnings: tuple[Notice, ...] = ()
    damped_load: Floats | None = None
    """The history's load as it was believed, if its newest readings jumped."""

    @property
    def times(self) -> Ints:
        return self.prediction.times

    @property
    def load(self) -> Floats:
        return self.band.load

    @cached_property
    def day(self) -> DayPaths:
        """For a projection of one whole day."""
        grid, band = self.prepared.grid, self.band
        readings = self.prepared.readings[np.searchsorted(grid.times, self.times)]
        totals = self.calibration.totals_for(band)
        return DayPaths(grid.clock, self.times, self.load, band.paths(), readings, totals, band.floor)

    @property
    def days_ahead(self) -> Ints:
        """For each interval, its day counted from that of the origin."""
        return self.prediction.positions // self.prepared.grid.clock.slots
