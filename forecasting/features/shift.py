"""A lasting change in a load, such as a transfer to another feeder or a new solar farm."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats

SUN = "irradiance"
"""The variable that new solar generation follows."""


@dataclass(frozen=True)
class Shift:
    """From an interval on, the load is ``ratio`` times what it was, plus ``offset``, less ``solar`` times the sun."""

    day: int
    slot: int
    ratio: float = 1.0
    offset: float = 0.0
    solar: float = 0.0

    def applied(self, load: Floats, sun: Floats | float) -> Floats:
        return self.ratio * load + self.offset - self.solar * sun

    def undone(self, load: Floats, sun: Floats | float) -> Floats:
        return (load - self.offset + self.solar * sun) / self.ratio

    def position(self, first_day: int, slots: int) -> int:
        """Its place in a flattened grid of days by slots."""
        return (self.day - first_day) * slots + self.slot


def applied(shifts: Sequence[Shift], load: Floats, sun: Floats | float) -> Floats:
    """From the level before all of the shifts to that after. Each is measured on load with the earlier ones undone."""
    for shift in reversed(shifts):
        load = shift.applied(load, sun)
    return load


def undone(shifts: Sequence[Shift], load: Floats, sun: Floats | float) -> Floats:
    """The reverse of ``applied``."""
    for shift in shifts:
        load = shift.undone(load, sun)
    return load


def at_first_level(shifts: Sequence[Shift], load: Floats, sun: Floats | float, first_day: int) -> Floats:
    """(days, slots) of measured load, as it would have been with none of the shifts."""
    places = np.arange(load.size).reshape(load.shape)
    for shift in shifts:
        load = np.where(places >= shift.position(first_day, load.shape[1]), shift.undone(load, sun), load)
    return load


def at_last_level(shifts: Sequence[Shift], load: Floats, sun: Floats | float, first_day: int) -> Floats:
    """The same, as it would have been with all of them from the start."""
    if not shifts:
        return load
    before = np.arange(load.size).reshape(load.shape) < shifts[-1].position(first_day, load.shape[1])
    return np.where(before, applied(shifts, at_first_level(shifts, load, sun, first_day), sun), load)
