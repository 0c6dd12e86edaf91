"""The load ahead with its uncertainty, before it is cut into a product."""

from dataclasses import dataclass

from forecasting.arrays import Floats, Ints
from forecasting.engines.predictors import CurvePredictor
from forecasting.engines.rolling import Roll
from forecasting.errors import Notice
from forecasting.uncertainty.band import Band
from forecasting.uncertainty.calibration import Calibration


@dataclass(frozen=True)
class Projection:
    times: Ints
    """The start of each interval that was asked for."""
    days: Ints
    """Its day, as an index into the roll."""
    band: Band
    calibration: Calibration
    roll: Roll
    gone: int
    """The slots of the roll's first day that were measured."""
    predictor: CurvePredictor
    """As it stood after learning from recent days."""
    stepped: bool
    """Whether the method's own next-interval models made it."""
    weather_source: str
    warnings: tuple[Notice, ...]

    @property
    def load(self) -> Floats:
        return self.band.load
