"""Readings that jump away from the load: spikes, bursts and unit slips, as against level shifts."""

from dataclasses import dataclass

import numpy as np

from forecasting.cleaning.jumps import Jumps
from forecasting.cleaning.reasons import IMPOSSIBLE, SPIKE
from forecasting.cleaning.surroundings import Surroundings
from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import DAY, HOUR

PLAUSIBLE_SHIFT = 0.45
"""Switching can move a load by this share of the smaller level, so from −31% to +45%."""
GROSS_FACTOR = 3
NOISY = 0.08
"""A tolerance above this share of the usual peak marks a noisy load."""
WIDE_SCATTER = 0.55
BREAK = 3 * HOUR
"""Past a longer gap, a reading says little about the one before it."""


@dataclass(frozen=True)
class Patience:
    """How long an excursion can last and still be a fault, in seconds."""

    closed: int
    """When the load is seen to jump back."""
    open: int
    """When the readings end first."""
    code: int


MODEST = Patience(HOUR, 0, SPIKE)
LARGE = Patience(12 * HOUR, 3 * HOUR, SPIKE)
GROSS = Patience(7 * DAY, DAY, IMPOSSIBLE)


def excursion_faults(values: Floats, times: Ints, step: int) -> Ints:
    """A fault code for each of these gap-free readings."""
    faults = np.zeros(len(values), np.int8)
    jumps = Jumps.find(Surroundings(values, times, step))
    edges = np.concatenate([[0], np.flatnonzero(np.diff(times) > BREAK + step) + 1, [len(values)]])
    settled = -1
    for at in np.flatnonzero(jumps.strength > 0.5).tolist():
        if at <= settled or (_is_noisy(jumps, at) and _is_within_scatter(jumps.around, at)):
            continue
        patience = _patience(jumps, at, valid=at - 1, suspect=at)
        end = _comeback(jumps, at, patience)
        edge = np.searchsorted(edges, at, side="right")
        if end is None and (edges[edge] - at) * step <= patience.open:
            end = int(edges[edge])
        if end is not None:
            faults[at:end], settled = patience.code, end
            continue
        # The readings may also have begun, or resumed, in the middle of an excursion.
        start = edges[np.searchsorted(edges, at) - 1]
        patience = _patience(jumps, at, valid=at, suspect=at - 1)
        if (at - start) * step <= patience.open:
            faults[start:at] = patience.code
    return faults


def _is_noisy(jumps: Jumps, at: int) -> bool:
    around, week = jumps.around, jumps.around.week[at]
    return bool(not around.clear_of_zero[week] or jumps.tolerance[week] > NOISY * around.size[week])


def _is_within_scatter(around: Surroundings, at: int) -> bool:
    """Whether sun or wind scatter the load so widely at this time of day that both sides of a jump are ordinary."""
    week, pair = around.week[at], slice(at - 1, at + 1)
    low, _, high = around.profile[:, week, around.slot[pair]]
    margin, values = 0.2 * (high - low), around.values[pair]
    wide = high - low > WIDE_SCATTER * np.maximum(np.abs(low), np.abs(high))
    return bool(
        wide[1]
        and np.abs(values).max() < GROSS_FACTOR * around.size[week]
        and np.all((low - margin <= values) & (values <= high + margin))
    )


def _patience(jumps: Jumps, at: int, valid: int, suspect: int) -> Patience:
    """Grades the jump into reading ``at``, supposing that one side of it is valid."""
    around = jumps.around
    good, bad = around.values[valid], around.values[suspect]
    if jumps.strength[at] < 1.5 or abs(jumps.excess[at]) < PLAUSIBLE_SHIFT * min(abs(good), abs(bad)):
        return MODEST
    if _oddness(around, suspect) <= _oddness(around, valid):
        return MODEST  # It is a return to normal.
    week = around.week[at]
    too_large = abs(bad) > GROSS_FACTOR * max(around.size[week], abs(good))
    too_small = around.clear_of_zero[week] and GROSS_FACTOR * bad * np.sign(good) < abs(good)
    return GROSS if too_large or too_small else LARGE


def _oddness(around: Surroundings, at: int) -> float:
    return abs(around.values[at] - around.profile[1, around.week[at], around.slot[at]])


def _comeback(jumps: Jumps, at: int, patience: Patience) -> int | None:
    """The first reading that jumps back to where the load could have been, if one does in time."""
    longest = max(patience.closed // jumps.around.step, 3)
    later = at + 1 + np.flatnonzero(jumps.strength[at + 1 : at + 1 + longest] > 0.5)
    # The way back from an excursion that was let pass does not start another.
    recovers = jumps.strength[at - 1] > 0.5 and _oddness(jumps.around, at) < _oddness(jumps.around, at - 1)
    if recovers or not len(later):
        return None
    values = jumps.around.values
    reach = jumps.within_reach(at - 1, later)
    if patience is GROSS:  # After some hours the load may have moved far, and any ordinary value is a return.
        long = (later - at) * jumps.around.step >= 6 * HOUR
        reach = np.maximum(reach, long * jumps.around.size[jumps.around.week[at]])
    off, was_off = values[later] - values[at - 1], values[later - 1] - values[at - 1]
    reverses = np.sign(jumps.excess[later]) != np.sign(jumps.excess[at])
    clear = np.maximum(jumps.strength[later], jumps.strength[at]) > (1.5 if _is_noisy(jumps, at) else 1)
    # A mere wobble just before a spike is no part of it.
    clear &= (jumps.strength[at] > 1.5) | (jumps.strength[later] < 5 * jumps.strength[at])
    undoes = (np.abs(off) < 0.6 * np.abs(was_off)) | (np.abs(off - was_off) > 0.5 * abs(values[at] - values[at - 1]))
    back = later[clear & undoes & (np.abs(off) <= reach) & (reverses | (np.abs(was_off) > reach))]
    return int(back[0]) if len(back) else None
