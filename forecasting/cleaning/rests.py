"""Keeps the long rests of a seasonal load, such as a pump's winter at zero. The thresholds were set by judgement."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from forecasting.cleaning.runs import runs
from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.core.clock import DAY, HOUR, YEAR

SHORTEST_REST = DAY
"""A shorter run of one value sets no precedent for the next year."""
SHORTEST_OPEN_REST = 3 * HOUR
"""A run that is still going on counts as the season's rest once it is this long."""
LASTING_ZERO = 7 * DAY
"""Zeros that go on for this long are taken as load, since a model could not forecast from older readings anyway."""
LONGEST_BREAK = 3 * HOUR
"""A test run of up to this length does not end a rest."""
LENGTH_RATIO = 7
"""A rest and its precedent differ in length by no more than this factor."""
SEASON_MARGINS = (4 * DAY, 30 * DAY)
"""A rest may come earlier or later than last year's by that one's length, held between these limits."""


@dataclass(frozen=True)
class Rest:
    """A period in which the load held one value."""

    start: int
    end: int
    value: float


def rests_in(values: Floats, times: Ints, step: int, shortest: int = SHORTEST_REST) -> list[Rest]:
    """The runs of one value that last ``shortest`` seconds or more. Missing readings do not end a run."""
    known = ~np.isnan(values)
    values, times = values[known], times[known]
    starts, lasts = runs(values[1:] == values[:-1])
    long = (lasts + 1 - starts) * step >= SHORTEST_OPEN_REST
    found: list[Rest] = []
    for start, last in zip(starts[long], lasts[long], strict=True):
        rest = Rest(int(times[start]), int(times[last]) + step, float(values[start]))
        if found and found[-1].value == rest.value and rest.start - found[-1].end <= LONGEST_BREAK:
            rest = Rest(found.pop().start, rest.end, rest.value)
        found.append(rest)
    return [rest for rest in found if rest.end - rest.start >= shortest]


def resting(values: Floats, times: Ints, step: int, earlier: Sequence[Rest], trust_lasting_zeros: bool) -> Bools:
    """The readings of each rest that recurs by the year, within these readings or after one of ``earlier``."""
    kept, measured = np.zeros(len(values), bool), times[~np.isnan(values)]
    found = rests_in(values, times, step, SHORTEST_OPEN_REST)
    precedents = [rest for rest in (*found, *earlier) if rest.end - rest.start >= SHORTEST_REST]
    for rest in found:
        length, is_open = rest.end - rest.start, rest.end + LONGEST_BREAK > measured[-1]
        is_cut = is_open or rest.start == measured[0]
        if length < SHORTEST_REST and not is_open:
            continue
        during = slice(*np.searchsorted(times, [rest.start, rest.end]))
        # In the first hours after a restart there may be nothing but the zeros to forecast from.
        is_current = is_open or (len(measured) * step - length < DAY)
        lasts = trust_lasting_zeros and rest.value == 0 and length >= LASTING_ZERO and is_current
        if lasts or any(_is_precedent(other, rest, is_cut) for other in precedents):
            kept[during] |= values[during] == rest.value
    return kept


def _is_precedent(other: Rest, rest: Rest, is_cut: bool) -> bool:
    """Whether ``other`` fell in the same season of another year. A rest that ``is_cut`` may really be longer."""
    length, other_length = rest.end - rest.start, other.end - other.start
    years = round((rest.start + rest.end - other.start - other.end) / 2 / DAY / YEAR)
    if other.value != rest.value or not years or length > LENGTH_RATIO * other_length:
        return False
    shift, margin = years * YEAR * DAY, min(max(other_length, SEASON_MARGINS[0]), SEASON_MARGINS[1])
    overlaps = rest.start < other.end + shift + margin and other.start + shift - margin < rest.end
    return overlaps and (is_cut or other_length <= LENGTH_RATIO * length)
