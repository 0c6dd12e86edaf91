"""Tells short excursions from the load (spikes, bursts and unit errors) from lasting level shifts.

An excursion starts with an unusual jump. It is a fault if the load jumps back within a time limit, and the larger
the jump, the longer that limit. Otherwise the new level is accepted. The thresholds were set by judgement.
"""

from dataclasses import dataclass

import numpy as np

from forecasting.cleaning.jumps import CANDIDATE_SCORE, Jumps
from forecasting.cleaning.local_statistics import LocalStatistics
from forecasting.cleaning.reasons import IMPOSSIBLE, SPIKE
from forecasting.cleaning.swings import swinging
from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import DAY, HOUR

PLAUSIBLE_SHIFT = 0.45
"""Switching can move a load by this share of the smaller level, so from −31% to +45%."""
GROSS_FACTOR = 3
"""A reading this many times too large or too small is a gross error, unless it lasts."""
UNIT_FACTOR = 7
"""A jump by this factor suggests a wrong unit: it is a factor of ten, less the load's own movement."""
MIRROR_TOLERANCE = 0.3
"""A jump suggests a reversed sign if it lands within this share of the negative of the reading before."""
STRONG_SCORE = 1.5
"""A jump that scores above this is clearly unusual, even in a noisy load."""
NOISY_TOLERANCE = 0.08
"""A tolerance above this share of the usual peak marks a noisy load."""
WIDE_SCATTER = 0.55
"""The readings at a time of day are widely scattered if their range exceeds this share of their magnitude."""
SCATTER_MARGIN = 0.2
"""How far beyond such a range a reading is still ordinary, as a share of the range."""
LONG_GAP = 3 * HOUR
"""Past a longer gap, a reading says little about the one before it."""
LONG_EXCURSION = 6 * HOUR
"""After a gross error this long the load may have moved far, so any ordinary value counts as its return."""
MIN_RETURN_READINGS = 3
"""The return is looked for in at least this many readings, however coarse they are."""
PRECURSOR_RATIO = 5
"""A weak jump does not start an excursion whose end would score this many times higher."""
REMAINING_OFFSET = 0.6
"""A jump is a return if it leaves less than this share of the offset from the last valid reading."""
REVERSED_SHARE = 0.5
"""A jump is also a return if it is larger than this share of the jump that started the excursion."""


@dataclass(frozen=True)
class Severity:
    """A class of jump, and how many seconds the excursion after it can last and still be a fault."""

    max_duration: int
    """When the load is seen to jump back."""
    max_open_duration: int
    """When the readings end first."""
    code: int


MODEST = Severity(HOUR, 0, SPIKE)
LARGE = Severity(12 * HOUR, 3 * HOUR, SPIKE)
GROSS = Severity(12 * HOUR, 3 * HOUR, IMPOSSIBLE)
WRONG_UNIT = Severity(7 * DAY, DAY, IMPOSSIBLE)


def excursion_faults(values: Floats, times: Ints, step: int) -> Ints:
    """A fault code for each of these readings, none of which is NaN."""
    faults = np.zeros(len(values), np.int8)
    jumps = Jumps.find(LocalStatistics(values, times, step))
    segment_edges = np.concatenate([[0], np.flatnonzero(np.diff(times) > LONG_GAP + step) + 1, [len(values)]])
    last_return = -1
    for at in np.flatnonzero(jumps.score > CANDIDATE_SCORE).tolist():
        if at <= last_return or (_is_noisy(jumps, at) and _is_within_scatter(jumps.local, at)):
            continue
        severity = _severity(jumps, at, valid=at - 1, suspect=at)
        end = _return_index(jumps, at, severity)
        segment_end = segment_edges[np.searchsorted(segment_edges, at, side="right")]
        if end is None and (segment_end - at) * step <= severity.max_open_duration:
            end = int(segment_end)
        if end is not None:
            faults[at:end], last_return = severity.code, end
            continue
        # The readings may also have begun, or resumed, in the middle of an excursion.
        segment_start = segment_edges[np.searchsorted(segment_edges, at) - 1]
        severity = _severity(jumps, at, valid=at, suspect=at - 1)
        if (at - segment_start) * step <= severity.max_open_duration:
            faults[segment_start:at] = severity.code
    faults[swinging(jumps, faults > 0)] = 0
    return faults


def _is_noisy(jumps: Jumps, at: int) -> bool:
    local, week = jumps.local, jumps.local.week[at]
    return bool(not local.clear_of_zero[week] or jumps.tolerance[week] > NOISY_TOLERANCE * local.magnitude[week])


def _is_within_scatter(local: LocalStatistics, at: int) -> bool:
    """Whether sun or wind scatter the load so widely at this time of day that both sides of a jump are ordinary."""
    week, pair = local.week[at], slice(at - 1, at + 1)
    low, _, high = local.profile[:, week, local.slot[pair]]
    margin, values = SCATTER_MARGIN * (high - low), local.values[pair]
    _, wide_after_jump = high - low > WIDE_SCATTER * np.maximum(np.abs(low), np.abs(high))
    return bool(
        wide_after_jump
        and np.abs(values).max() < GROSS_FACTOR * local.magnitude[week]
        and np.all((low - margin <= values) & (values <= high + margin))
    )


def _severity(jumps: Jumps, at: int, valid: int, suspect: int) -> Severity:
    """Classifies the jump into reading ``at``, supposing that the reading on one side of it is valid."""
    local = jumps.local
    good, bad = local.values[valid], local.values[suspect]
    if jumps.score[at] < STRONG_SCORE or abs(jumps.excess[at]) < PLAUSIBLE_SHIFT * min(abs(good), abs(bad)):
        return MODEST
    if _deviation(local, suspect) <= _deviation(local, valid):
        return MODEST  # It is a return to normal.
    week = local.week[at]
    too_large = abs(bad) > GROSS_FACTOR * max(local.magnitude[week], abs(good))
    too_small = local.clear_of_zero[week] and GROSS_FACTOR * bad * np.sign(good) < abs(good)
    if not (too_large or too_small):
        return LARGE
    is_mirrored = abs(bad + good) < MIRROR_TOLERANCE * abs(good)
    is_rescaled = max(abs(good), abs(bad)) > UNIT_FACTOR * min(abs(good), abs(bad))
    return WRONG_UNIT if is_mirrored or is_rescaled else GROSS


def _deviation(local: LocalStatistics, at: int) -> float:
    """The distance of a reading from the median at its time of day."""
    _, median, _ = local.profile[:, local.week[at], local.slot[at]]
    return abs(local.values[at] - median)


def _return_index(jumps: Jumps, at: int, severity: Severity) -> int | None:
    """The first reading that jumps back to where the load could have been, if one does within the time limit."""
    local, values, score = jumps.local, jumps.local.values, jumps.score
    longest = max(severity.max_duration // local.step, MIN_RETURN_READINGS)
    later = at + 1 + np.flatnonzero(score[at + 1 : at + 1 + longest] > CANDIDATE_SCORE)
    # The end of an excursion that was accepted as real does not start another.
    recovers = score[at - 1] > CANDIDATE_SCORE and _deviation(local, at) < _deviation(local, at - 1)
    if recovers or not len(later):
        return None

    plausible = jumps.plausible_change(at - 1, later)
    if severity.code == IMPOSSIBLE:
        is_long = (later - at) * local.step >= LONG_EXCURSION
        plausible = np.maximum(plausible, is_long * local.magnitude[local.week[at]])
    offset_after, offset_before = values[later] - values[at - 1], values[later - 1] - values[at - 1]
    lands_in_range = np.abs(offset_after) <= plausible
    was_out_of_range = np.abs(offset_before) > plausible
    reverses = np.sign(jumps.excess[later]) != np.sign(jumps.excess[at])

    significant = np.maximum(score[later], score[at]) > (STRONG_SCORE if _is_noisy(jumps, at) else 1)
    # A small fluctuation just before a spike is no part of it.
    significant &= (score[at] > STRONG_SCORE) | (score[later] < PRECURSOR_RATIO * score[at])
    shrinks_offset = np.abs(offset_after) < REMAINING_OFFSET * np.abs(offset_before)
    matches_first_jump = np.abs(offset_after - offset_before) > REVERSED_SHARE * abs(values[at] - values[at - 1])

    returns = significant & (shrinks_offset | matches_first_jump) & lands_in_range & (reverses | was_out_of_range)
    return int(later[returns][0]) if returns.any() else None
