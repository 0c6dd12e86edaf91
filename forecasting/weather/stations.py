"""One line of weather from several stations: a weighted mean, in which the others cover for one that is silent."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import DAY, HOUR, YEAR
from forecasting.history import History

OWN = "(own)"
"""Stands for the series' own weather among its stations. No station can have this id."""


def candidates(history: History) -> dict[str, History]:
    return {OWN: history, **history.stations}


def offset_terms(times: Ints) -> Floats:
    """(terms, ...): stations differ by the season and by the time of day, as a coast does from inland."""
    year, day = 2 * np.pi * times / (DAY * YEAR), 2 * np.pi * (times % DAY) / (24 * HOUR)
    return np.array([np.ones(times.shape), np.cos(year), np.sin(year), np.cos(day), np.sin(day)])


@dataclass(frozen=True)
class StationWeights:
    """One variable's stations."""

    weights: Mapping[str, float] = field(default_factory=lambda: {OWN: 1.0})
    """They add up to 1. A station that is not listed serves only when all of these are silent."""
    offsets: Mapping[str, Floats] = field(default_factory=dict)
    """For each station, how it usually differs from the weighted mean, as weights on ``offset_terms``."""

    def blend(self, history: History, times: Ints, read: Callable[[str, History], Floats]) -> Floats:
        """The weighted mean of what ``read`` gives for each station, shaped as ``times``; NaN where none has any."""
        sources = candidates(history)
        if len(sources) == 1 and OWN in self.weights and len(self.weights) == 1:
            return read(OWN, history)
        found = {name: read(name, sources[name]) for name in self.weights if name in sources}
        if len(found) == len(self.weights):
            whole = np.sum([self.weights[name] * values for name, values in found.items()], axis=0)
            if not np.isnan(whole).any():
                return whole
        else:
            whole = np.full(times.shape, np.nan)
        line = self._covered(whole, found, self.weights, times)
        if np.isnan(line).any() and (spare := {name: 1.0 for name in sources if name not in self.weights}):
            line = self._covered(line, {name: read(name, sources[name]) for name in spare}, spare, times)
        return line

    def plain_mean(self, found: Mapping[str, Floats], times: Ints) -> Floats:
        """Of these stations' values at ``times``, each less its usual offset."""
        return self._covered(np.full(times.shape, np.nan), found, dict.fromkeys(found, 1.0), times)

    def _covered(self, line: Floats, found: Mapping[str, Floats], weights: Mapping[str, float], times: Ints) -> Floats:
        """With its gaps filled by the weighted mean of the stations that have a value, each less its usual offset."""
        gaps = np.isnan(line) & np.any([~np.isnan(values) for values in found.values()], axis=0)
        if not gaps.any():
            return line
        terms, line = offset_terms(times[gaps]), line.astype(np.float64)
        total, weight = np.zeros((2, terms.shape[1]))
        for name, values in found.items():
            known, offset = ~np.isnan(values[gaps]), self.offsets[name] @ terms if name in self.offsets else 0
            total += weights[name] * np.where(known, values[gaps] - offset, 0)
            weight += weights[name] * known
        line[gaps] = np.where(weight > 0, total / np.maximum(weight, 1e-12), np.nan)
        return line


def fit_offsets(lines: Mapping[str, Floats], weights: Mapping[str, float], times: Ints) -> dict[str, Floats]:
    """From each station's values at ``times``, with NaN for gaps."""
    mean, terms = np.sum([weight * lines[name] for name, weight in weights.items()], axis=0), offset_terms(times)
    offsets = {}
    for name, values in lines.items():
        if (both := ~np.isnan(values + mean)).any():
            known = terms[:, both]
            # The waves need about a year to be told from the constant, and the penalty keeps them small until then.
            seasons_seen = np.ptp(times[both]) >= 0.9 * YEAR * DAY
            penalty = both.sum() * np.diag([1e-9, *[1e-3 if seasons_seen else 1e3] * 2, 1e-3, 1e-3])
            offsets[name] = np.linalg.solve(known @ known.T + penalty, known @ (values - mean)[both])
    return offsets
