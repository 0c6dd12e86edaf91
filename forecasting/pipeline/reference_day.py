"""The day that a forecast is compared with: its load as measured and, from the forecast origin on, as forecast."""

from dataclasses import dataclass

import numpy as np

from forecasting.adjustments import Adjustment, adjusted
from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.core.clock import HOUR, Clock
from forecasting.explanations.comparison import Reference
from forecasting.pipeline.projection import Projection
from forecasting.uncertainty.band import saturated

MEASURED_SHARE = 0.9
"""A day's peak or energy counts as measured if this share of the day was, as it does in training."""


@dataclass(frozen=True)
class ReferenceDay:
    """Each array has an entry for each real interval of the day."""

    clock: Clock
    times: Ints
    slots: Ints
    load: Floats
    model_load: Floats
    """Before any adjustment."""
    measured: Bools
    forecast: Bools

    @classmethod
    def of(cls, projection: Projection, knees: Floats, day: int, adjustments: tuple[Adjustment, ...]) -> "ReferenceDay":
        """``knees`` are those of ``heat_knees``."""
        prepared, grid, clock = projection.prepared, projection.prepared.grid, projection.prepared.grid.clock
        within = slice(grid.index(clock.day_start(day)), grid.index(clock.day_start(day + 1)))
        times, positions, readings = grid.times[within], grid.positions[within], prepared.readings[within]
        measured, midnight = ~np.isnan(readings), prepared.today * clock.slots
        forecast = ~measured & (positions >= midnight + prepared.elapsed)
        load = np.where(measured, readings, prepared.days.load.ravel()[positions])
        ahead = projection.prediction.roll.load[0].ravel()[positions[forecast] - midnight]
        load[forecast] = np.maximum(saturated(ahead, knees.ravel()[positions[forecast]]), projection.band.floor)
        with_adjustments = np.where(forecast, adjusted(load, times, clock.step, adjustments), load)
        return cls(clock, times, positions % clock.slots, with_adjustments, load, measured, forecast)

    def at(self, slot: int) -> tuple[Reference, float]:
        """The interval at this time of day, and what adjustments added. For a skipped hour it is the nearest."""
        index = int(np.abs(self.slots - slot).argmin())
        source = "forecast" if self.forecast[index] else "measured" if self.measured[index] else "estimated"
        return self._reference(index, self.load[index], source), float(self.load[index] - self.model_load[index])

    def peak(self) -> tuple[Reference, float]:
        index = int(self.load.argmax())
        source = self._source if self.measured[index] or self.forecast.any() else "estimated"
        return self._reference(index, self.load[index], source), float(self.load[index] - self.model_load.max())

    def energy(self) -> tuple[Reference, float]:
        energy, model_energy = (float(each.sum()) * self.clock.step / HOUR for each in (self.load, self.model_load))
        return self._reference(0, energy, self._source), energy - model_energy

    @property
    def _source(self) -> str:
        if self.forecast.any():
            return "forecast"
        return "measured" if self.measured.mean() >= MEASURED_SHARE else "estimated"

    def _reference(self, index: int, value: float, source: str) -> Reference:
        return Reference(self.clock.local(self.times[index]), float(value), source)
