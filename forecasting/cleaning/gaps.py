"""Imputes missing load, so that a day with gaps can still serve as input."""

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.grid import interpolated, last_known

_DECAY_HOURS = 72
"""How long the difference from the week before is taken to last: the time constant of its decay. Set by judgement."""


def filled(load: Floats) -> Floats:
    """(days, slots) without gaps: the nearest earlier week's load, shifted to meet the readings on either side."""
    line = load.ravel()
    missing = np.flatnonzero(np.isnan(line))
    if not len(missing):
        return load
    known = np.flatnonzero(~np.isnan(line))
    pattern = _pattern(load).ravel()
    after = np.searchsorted(known, missing)
    left, right = known[np.maximum(after - 1, 0)], known[np.minimum(after, len(known) - 1)]
    # The offset from the pattern at each end of a gap decays into the gap, and is weighted by inverse distance.
    inverse_distance = 1 / np.abs(np.stack([left, right]) - missing)
    decay = np.exp(-24 / load.shape[1] / _DECAY_HOURS * (1 / inverse_distance - 1))
    offsets = np.stack([line[left] - pattern[left], line[right] - pattern[right]])
    result = line.copy()
    shift = (offsets * decay * inverse_distance).sum(axis=0) / inverse_distance.sum(axis=0)
    result[missing] = pattern[missing] + shift
    return result.reshape(load.shape)


def _pattern(load: Floats) -> Floats:
    """For each place, the same slot in another week or, failing that, on another day."""
    days, slots = load.shape
    weeks = np.pad(load, ((0, -days % 7), (0, 0)), constant_values=np.nan).reshape(-1, 7 * slots)
    pattern = _nearest_other(weeks).reshape(-1, slots)[:days]
    if np.isnan(pattern).any():
        pattern = np.where(np.isnan(pattern), _nearest_other(load), pattern)
        pattern = interpolated(np.where(np.isnan(pattern), load, pattern).ravel())
    return pattern


def _nearest_other(rows: Floats) -> Floats:
    """In each column, the latest value from an earlier row, else the first from a later one."""

    def earlier(table: Floats) -> Floats:
        shifted = np.concatenate([np.full_like(table[:1], np.nan), table[:-1]])
        return np.take_along_axis(shifted, np.maximum(last_known(~np.isnan(shifted)), 0), axis=0)

    before = earlier(rows)
    return np.where(np.isnan(before), earlier(rows[::-1])[::-1], before)
