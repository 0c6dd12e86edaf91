"""What a model's training load was like, to notice later load that is far from all of it.

The thresholds were set by judgement, and checked for false alarms on the benchmarks' series.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from forecasting.cleaning.rests import Rest
from forecasting.core.arrays import Floats
from forecasting.core.grid import LOOKBACK
from forecasting.core.numbers import number_text

SPANS = (1, 3, 7)
"""In days. A load that is idle at weekends has flat days, but no flat weeks."""
MEASURED_SHARE = 0.6
"""A span is judged only if this share of its hours was measured."""
LEVEL_MARGIN, RANGE_MARGIN = 0.5, 0.05
"""Load is far outside a range if it passes an end by the sum of these shares of that end and of the range."""
HOURS_TODAY, HOURS_THIS_WEEK = 3, 12
"""How long the load must be far outside, within the last day or within all the days that serve as inputs."""
FLAT_RATIO = 5
"""A span is flat if it varies this many times less than any did in training."""
CORRELATION_MARGIN, REVERSED_CORRELATION = 0.6, -0.4
"""A span is reversed if its correlation with the usual day is this far below any in training, and below the second."""


def limits(low: float, high: float) -> tuple[float, float]:
    """Beyond these, a load is far outside the range from ``low`` to ``high``."""
    margin = RANGE_MARGIN * (high - low)
    return low - LEVEL_MARGIN * abs(low) - margin, high + LEVEL_MARGIN * abs(high) + margin


@dataclass(frozen=True)
class KnownLoad:
    low: float
    high: float
    shape: Floats
    """The mean load in each hour of the day."""
    least_variation: Floats
    """For each of ``SPANS``, the smallest standard deviation of the hourly load, leaving out constant spans."""
    least_correlation: Floats
    """For each of ``SPANS``, the lowest correlation of its mean day with ``shape``."""
    rests: tuple[Rest, ...] = ()
    """The long runs of one value, whether or not they were taken for faults."""

    @classmethod
    def fit(cls, load: Floats, rests: tuple[Rest, ...] = ()) -> "KnownLoad":
        """From (days, slots) of valid load, with NaN for the rest."""
        hourly = _mean(load.reshape(len(load), 24, -1), axis=2)
        shape, least = _mean(hourly, axis=0), np.full((2, len(SPANS)), np.nan)
        for index, span in enumerate(SPANS):
            if len(hourly) >= span:
                least[:, index] = np.fmin.reduce(_describe(sliding_window_view(hourly, span, axis=0), shape), axis=1)
        return cls(float(np.nanmin(load)), float(np.nanmax(load)), shape, least[0], least[1], rests)

    def departures(self, load: Floats, unit: str) -> Iterator[str]:
        """How the last days of this (days, slots) of valid load differ from all of it, as clauses of a sentence."""
        slots, line = load.shape[1], load.ravel()
        end = int(np.flatnonzero(~np.isnan(line))[-1]) + 1
        recent, (floor, ceiling) = line[max(end - LOOKBACK * slots, 0) : end], limits(self.low, self.high)
        outside = (recent < floor) | (recent > ceiling)
        hours = outside.sum() * 24 / slots
        if outside[-slots:].sum() * 24 / slots >= HOURS_TODAY or hours >= HOURS_THIS_WEEK:
            ends = recent[outside].min(), recent[outside].max(), self.low, self.high
            low, high, known_low, known_high = (number_text(each, 6) for each in ends)
            yield (
                f"for {hours:.0f} hours it lay between {low} and {high} {unit}, and it used to lie between "
                f"{known_low} and {known_high}"
            )
        hourly = _mean(line.reshape(-1, slots // 24), axis=1)[: -(-end * 24 // slots)]
        for span, least_variation, least_correlation in zip(
            SPANS, self.least_variation, self.least_correlation, strict=True
        ):
            if len(hourly) < 24 * span:
                return
            days = np.roll(hourly[-24 * span :].reshape(span, 24), len(hourly) % 24, axis=1)
            (variation,), (correlation,) = _describe(days.T[None], self.shape)
            if FLAT_RATIO * variation < least_variation:
                yield f"it has hardly varied for {24 * span} hours"
            if correlation < np.minimum(least_correlation - CORRELATION_MARGIN, REVERSED_CORRELATION):
                yield f"for {24 * span} hours it has risen when it used to fall, and fallen when it used to rise"


def _describe(spans: Floats, shape: Floats) -> Floats:
    """(2, spans) from (spans, 24, days): the variation and the correlation, or NaN if constant or little measured."""
    hours = spans.reshape(len(spans), -1)
    varies = np.fmax.reduce(hours, axis=1) > np.fmin.reduce(hours, axis=1)
    variation = np.sqrt(_mean(_centred(hours) ** 2, axis=1))
    day, usual = _centred(_mean(spans, axis=2)), _centred(shape[None])
    size = np.sqrt(_mean(day**2, axis=1) * _mean(usual**2, axis=1))
    correlation = _mean(day * usual, axis=1) / np.where(size > 0, size, np.nan)
    return np.where(varies & (np.isfinite(hours).mean(axis=1) >= MEASURED_SHARE), [variation, correlation], np.nan)


def _centred(rows: Floats) -> Floats:
    return rows - _mean(rows, axis=1)[:, None]


def _mean(values: Floats, axis: int) -> Floats:
    """As ``nanmean``, without its warning where all is NaN."""
    if not np.isnan(sums := values.sum(axis=axis)).any():
        return sums / values.shape[axis]
    count = np.isfinite(values).sum(axis=axis)
    return np.nansum(values, axis=axis) / np.where(count > 0, count, np.nan)
