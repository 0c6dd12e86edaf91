"""Infers how long each reading lasts from the spacing of the times."""

import numpy as np

from forecasting.core.arrays import Ints
from forecasting.core.clock import DAY, HOUR

_ESTABLISHED = 12
"""So many equal gaps in a row show a step of their own, and not readings that happen to be missing."""
_USUAL_STEPS = np.array([60, 300, 600, 900, 1800, HOUR])


def distinct(times: Ints) -> Ints:
    ordered = np.sort(times, kind="stable")
    return ordered[np.diff(ordered, prepend=ordered[:1] - 1) > 0]


def usual_gap(times: Ints, default: int) -> int:
    """The commonest gap between times; of equals, the shortest."""
    gaps, counts = np.unique(np.diff(distinct(times)), return_counts=True)
    return int(gaps[counts.argmax()]) if len(gaps) else default


def lengths(times: Ints, step: int, *, backwards: bool = False) -> Ints:
    """What each reading covers: the file's step at that point, but never past the next reading.

    ``step`` is the series'. With ``backwards``, times are the ends of their readings.
    """
    signed = -times if backwards else times
    ordered = distinct(signed)
    if len(ordered) < 2:
        return np.full(len(times), step)
    gaps = np.diff(ordered)
    firsts = np.flatnonzero(np.diff(gaps, prepend=0))
    runs = np.diff(firsts, append=len(gaps))
    established = np.flatnonzero(np.repeat(runs >= _ESTABLISHED, runs))
    if len(established):
        earlier = np.searchsorted(established, np.arange(len(ordered)), side="right") - 1
        steps = gaps[established[np.maximum(earlier, 0)]]
    else:
        steps = np.full(len(ordered), _step_of_few(gaps, step))
    covered = np.minimum(steps, np.append(gaps, gaps[-1] if len(gaps) > 1 and gaps[-1] == gaps[-2] else steps[-1]))
    return covered[np.searchsorted(ordered, signed)]


def _step_of_few(gaps: Ints, step: int) -> int:
    """For a short or ragged file."""
    sizes, counts = np.unique(gaps, return_counts=True)
    commonest, shortest = int(sizes[counts.argmax()]), int(sizes[0])
    is_regular = 2 * counts.max() > len(gaps) and (counts.max() > 1 or commonest <= HOUR or commonest == DAY)
    if shortest > step and (is_regular or (shortest <= HOUR and not (gaps % shortest).any())):
        return commonest if is_regular else shortest
    if is_regular and commonest > step and counts.max() >= _ESTABLISHED:
        return commonest
    if (
        is_regular
        and commonest <= step
        and (counts.max() > 2 * counts[0] or (commonest == shortest and counts.max() > 1))
    ):
        return commonest
    shared = int(np.gcd.reduce(gaps, initial=step))
    if shared >= 300 or shared == shortest:
        # Corrections to a few scattered intervals, or a file with many holes.
        return shared
    # A historian's samples on change: each holds until the next.
    return max(step, int(np.median(gaps)))


def snapped(walls: Ints) -> Ints:
    """Moves times that a logger stamped a few seconds off to the marks that they stand for."""
    if not (walls % 60).any() or len(ordered := distinct(walls)) < 2:
        return walls
    gap = np.median(np.diff(ordered))
    step = int(_USUAL_STEPS[np.abs(_USUAL_STEPS - gap).argmin()])
    marks = (walls + step // 2) // step * step
    is_close = np.abs(walls - marks).max() <= min(step // 10, 59) and len(distinct(marks)) == len(ordered)
    return marks if is_close else walls
