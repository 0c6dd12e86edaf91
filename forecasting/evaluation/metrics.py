"""The figures by which a set of forecasts is judged."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.clock import HOUR
from forecasting.core.score import NEAR_ZERO, nears_zero, score
from forecasting.evaluation.points import Points
from forecasting.request import QUANTILES

BANDS = {"50": (0.25, 0.75), "80": (0.1, 0.9), "90": (0.05, 0.95)}
"""The central bands, by the percentage of outcomes that each should hold."""

NOTHING_MEASURED = "None of these points has a valid reading to be scored against."
LOAD_NEARS_ZERO = (
    f"The load changes sign or comes within {NEAR_ZERO:.0%} of its mean size from zero, where a percentage error "
    "means nothing. Use mae."
)


@dataclass(frozen=True)
class PeakFigures:
    """Of forecasts of the day's peak."""

    count: int
    mape: float | None
    mae: float
    bias: float
    coverage: Mapping[str, float]
    timing_minutes: float | None
    """The mean distance between the forecast and the measured time of the peak; None if the method gives no time."""
    within_hour: float | None
    """The percentage of days on which that distance was an hour or less."""


@dataclass(frozen=True)
class Figures:
    """With a count of 0 there are none."""

    count: int
    mape: float | None = None
    mape_reason: str | None = None
    """Why there is no MAPE."""
    mae: float | None = None
    rmse: float | None = None
    bias: float | None = None
    pinball: float | None = None
    coverage: Mapping[str, float] = field(default_factory=dict)
    """The percentage of outcomes within each of ``BANDS``."""
    skill: float | None = None
    """1 less the ratio of the MAE to that of last week's load: 0 is no better, and 1 is perfect."""
    peak: PeakFigures | None = None


def figures(points: Points, peaks: Points | None = None, *, percentages: bool = True) -> Figures:
    """``percentages`` is false for part of a whole that has no MAPE, since its load may be near zero throughout."""
    scored = points.scored
    if not len(scored):
        return Figures(0, mape_reason=NOTHING_MEASURED)
    errors = score(scored.value, scored.measured)
    mape = errors.mape if percentages else None
    return Figures(
        errors.count,
        mape,
        LOAD_NEARS_ZERO if mape is None else None,
        errors.mae,
        errors.rmse,
        errors.bias,
        pinball_loss(scored.quantiles, scored.measured),
        coverages(scored.quantiles, scored.measured),
        _skill(scored),
        None if peaks is None else _peak_figures(peaks.scored),
    )


def has_percentages(points: Points) -> bool:
    measured = points.scored.measured
    return bool(len(measured)) and not nears_zero(measured)


def pinball_loss(quantiles: Floats, measured: Floats) -> float | None:
    """The mean over the default levels, and over the points that have them all."""
    levels, misses = np.array(QUANTILES), measured[:, None] - quantiles
    misses = misses[~np.isnan(misses).any(axis=1)]
    return float(np.maximum(levels * misses, (levels - 1) * misses).mean()) if len(misses) else None


def coverages(quantiles: Floats, measured: Floats) -> dict[str, float]:
    """For each band, over the points that have both of its edges."""
    found = {}
    for name, levels in BANDS.items():
        low, high = (quantiles[:, QUANTILES.index(level)] for level in levels)
        if (known := ~np.isnan(low + high + measured)).any():
            found[name] = float(100 * ((low <= measured) & (measured <= high))[known].mean())
    return found


def _skill(scored: Points) -> float | None:
    both = scored.select(~np.isnan(scored.last_week))
    naive = np.abs(both.last_week - both.measured).sum()
    return float(1 - np.abs(both.value - both.measured).sum() / naive) if naive else None


def _peak_figures(peaks: Points) -> PeakFigures | None:
    if not len(peaks):
        return None
    errors = score(peaks.value, peaks.measured)
    apart = np.abs(peaks.peak_time - peaks.measured_peak_time)
    apart = apart[~np.isnan(apart)]
    return PeakFigures(
        errors.count,
        errors.mape,
        errors.mae,
        errors.bias,
        coverages(peaks.quantiles, peaks.measured),
        float(apart.mean() / 60) if len(apart) else None,
        float(100 * (apart <= HOUR).mean()) if len(apart) else None,
    )
