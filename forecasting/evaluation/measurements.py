"""What happened: the readings that forecasts are scored against."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from forecasting.cleaning import load_faults
from forecasting.cleaning.sunshine import irradiance_of
from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.core.clock import DAY, HOUR
from forecasting.events import coverage
from forecasting.history import History

WEEK = 7 * DAY
INTERVAL_PRODUCTS = ("next-hour", "next-day", "curve")
LEAST_MEASURED = 0.9
"""The share of a day or a week that must be measured for its peak, energy or average to be scored. Set by judgement."""
_HIGH_LOAD_SHARE = 0.25
"""Load counts as high in this top share of a period's range. Set by judgement."""


@dataclass(frozen=True)
class Measurements:
    """Every load reading of ``history`` counts; ``valid`` first takes out those that should not."""

    history: History
    faulty: Bools | None = None
    outage: Bools | None = None

    @classmethod
    def valid(cls, history: History) -> "Measurements":
        """Without outages and the readings that cleaning finds faulty, which say nothing of a forecast's quality."""
        outages = (event for event in history.events if event.kind == "outage")
        outage = coverage(outages, history.times, history.settings.clock.step) > 0
        load = np.where(outage, np.nan, history.load)
        sun = irradiance_of(history, history.start, history.end)
        faulty = load_faults(load, history.times, history.settings, history.events, irradiance=sun) > 0
        return cls(replace(history, load=np.where(faulty, np.nan, load)), faulty, outage)

    @cached_property
    def end(self) -> int:
        """Of the last reading that counts."""
        span = self.history.load_span
        return self.history.start if span is None else span[1]

    def unscored(self, start: int, end: int) -> dict[str, int]:
        """How many intervals of a period do not count, for each reason."""
        within = (self.history.times >= start) & (self.history.times < end)
        faulty, outage = (0 if mask is None else int(mask[within].sum()) for mask in (self.faulty, self.outage))
        clock = self.history.settings.clock
        blank = int(np.isnan(self.history.values("load", clock.ceil(start), clock.ceil(end))).sum())
        return {"missing": blank - faulty - outage, "faulty": faulty, "outage": outage}

    def values(self, product: str, starts: Ints, ends: Ints) -> Floats:
        """The true value of each point of a product, or NaN."""
        if product not in INTERVAL_PRODUCTS:
            return np.array([self._total(product, *period) for period in zip(starts, ends, strict=True)], float)
        rows = (starts - self.history.start) // self.history.settings.clock.step
        stored = (rows >= 0) & (rows < len(self.history.load))
        values = np.full(len(starts), np.nan)
        values[stored] = self.history.load[rows[stored]]
        return values

    def peak_times(self, starts: Ints, ends: Ints) -> Floats:
        """The start of the highest interval of each period, or NaN."""
        step = self.history.settings.clock.step
        return np.array([start + step * self._peak(start, end) for start, end in zip(starts, ends, strict=True)], float)

    def last_week(self, product: str, as_of: Ints, starts: Ints, ends: Ints) -> Floats:
        """The same time on the local clock, in the latest week that had been measured by ``as_of``."""
        offsets = self.history.settings.clock.offsets
        horizon = ends + offsets(ends) - as_of - offsets(as_of)
        back = np.maximum(-(-horizon // WEEK), 1) * WEEK

        def earlier(times: Ints) -> Ints:
            guess = times - back
            return guess + offsets(times) - offsets(guess + offsets(times) - offsets(guess))

        return self.values(product, earlier(starts), earlier(ends))

    def _total(self, product: str, start: int, end: int) -> float:
        load = self._whole(start, end)
        if load is None:
            return np.nan
        if product == "peak":
            return np.nan if np.isnan(self._peak(start, end)) else float(np.nanmax(load))
        known = np.flatnonzero(~np.isnan(load))
        average = float(np.interp(np.arange(len(load)), known, load[known]).mean())
        return average * (end - start) / HOUR if product == "energy" else average

    def _peak(self, start: int, end: int) -> float:
        load = self._whole(start, end)
        if load is None:
            return np.nan
        gaps = np.isnan(load)
        edges = np.concatenate([load[1:][gaps[:-1]], load[:-1][gaps[1:]]])
        # Where high load borders on a gap, the true peak may well lie in the gap.
        high = np.nanmax(load) - (np.nanmax(load) - np.nanmin(load)) * _HIGH_LOAD_SHARE
        return np.nan if (edges > high).any() else int(np.nanargmax(load))

    def _whole(self, start: int, end: int) -> Floats | None:
        """The load of a period that is over and was nearly all measured."""
        clock = self.history.settings.clock
        load = self.history.values("load", clock.ceil(start), clock.ceil(end))
        return load if start < end <= self.end and (~np.isnan(load)).mean() >= LEAST_MEASURED else None
