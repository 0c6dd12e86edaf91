"""Adds the members' curves up to the total's, and moves each member so that they still add up afterwards."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from forecasting.core.arrays import TINY, Floats
from forecasting.core.clock import Clock
from forecasting.core.sampled_curve import BAND, SampledCurve
from forecasting.request import Request
from forecasting.totals.gathering import Share
from forecasting.totals.joint import JointErrors


@dataclass(frozen=True)
class Summed:
    """The arrays are (members, intervals), in the total's unit, and add up to the curve's."""

    curve: SampledCurve
    ids: tuple[str, ...]
    loads: Floats
    model_loads: Floats
    moves: Floats
    """The part of ``model_loads`` that comes from reconciliation."""


class Summation:
    def __init__(self, clock: Clock, request: Request, shares: Iterable[Share]) -> None:
        self._clock, self._request = clock, request
        times = np.arange(request.start, request.end, clock.step)
        self._joint = JointErrors(times, tuple(sorted({*request.quantiles, *BAND})), clock.slots)
        self._readings, self._floor, self.has_event = np.zeros(len(times)), 0.0, False
        rows = {}
        for share in shares:
            curve = share.curve
            self._joint.add(curve)
            self._readings += curve.readings
            self._floor, self.has_event = min(self._floor, curve.floor), self.has_event or curve.has_event
            rows[share.id] = np.array([curve.load, curve.model_load, curve.gain]), curve.floor
        self.ids, self._floors = tuple(rows), np.array([[floor] for _, floor in rows.values()])
        self._loads, self._model_loads, self._gains = np.stack([arrays for arrays, _ in rows.values()], axis=1)
        self._moves = np.zeros(self._loads.shape)

    def reconcile(self, own: SampledCurve, weights: Mapping[str, float]) -> None:
        """By MinT. The gap is that between the models' values, so a member's adjustment reaches the total in full.

        The weights come from errors a day ahead, and are not applied to a day that has begun.
        """
        ahead = self._joint.times >= self._clock.day_start(self._clock.first_day_from(self._request.as_of))
        shares = np.array([[weights[name]] for name in self.ids])
        moves = shares * ahead * (own.model_load - self._model_loads.sum(axis=0))
        # A member that has never been negative is not moved below zero, and one that is off is not switched on.
        self._moves = np.maximum(moves, np.minimum(self._floors - self._model_loads, 0)) * (self._model_loads != 0)
        self._joint.blend(own, shares.sum() * ahead, float(shares.sum()))

    def result(self) -> Summed:
        loads, model_loads = self._loads + self._gains * self._moves, self._model_loads + self._moves
        offsets, paths, weather = self._joint.spread(self._clock.step)
        sizes = np.abs(model_loads) + TINY
        curve = SampledCurve(
            self._joint.times,
            loads.sum(axis=0),
            model_loads.sum(axis=0),
            (self._gains * sizes).sum(axis=0) / sizes.sum(axis=0),
            self._readings,
            self._joint.levels,
            offsets,
            paths,
            weather,
            self._joint.errors,
            self._floor,
            self.has_event,
        )
        offsets = np.maximum(offsets, np.minimum(self._floor - curve.load, 0))
        return Summed(replace(curve, offsets=offsets), self.ids, loads, model_loads, self._moves)


def pro_rata(parts: Floats, whole: Floats | float) -> Floats:
    """The parts, along the first axis, each moved in proportion to its size so that they add up to ``whole``."""
    sizes = np.abs(parts) + TINY
    moved: Floats = parts + (whole - parts.sum(axis=0)) * sizes / sizes.sum(axis=0)
    return moved
