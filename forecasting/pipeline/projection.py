"""The load ahead with its uncertainty, before it is cut into a product."""

from dataclasses import dataclass

from forecasting.core.arrays import Floats, Ints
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

    @property
    def times(self) -> Ints:
        return self.prediction.times

    @property
    def load(self) -> Floats:
        return self.band.load

    @property
    def days_ahead(self) -> Ints:
        """For each interval, its day counted from that of the origin."""
        return self.prediction.positions // self.prepared.grid.clock.slots
