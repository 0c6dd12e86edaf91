"""Kinds of day whose load behaves alike (Park et al., reply to the discussion)."""

import numpy as np

from forecasting.core.arrays import Bools, Ints
from forecasting.features.calendar import Calendar

DAY_KINDS = ("first working day", "midweek day", "last working day", "first day off", "later day off")
"""In a plain week: Monday; Tuesday to Thursday; Friday; Saturday; Sunday."""
FIRST_WORKING, MIDWEEK, LAST_WORKING, FIRST_OFF, LATER_OFF = range(5)


def day_kinds(calendar: Calendar) -> Ints:
    """Indices into DAY_KINDS. They follow the days off, and so hold around holidays and for any weekend."""
    before, today, after = (calendar.shifted(shift).day_off for shift in (-1, 0, 1))
    return np.select(
        [today & before, today, before, after], [LATER_OFF, FIRST_OFF, FIRST_WORKING, LAST_WORKING], MIDWEEK
    )


def of_kind(kinds: Ints, kind: int, fewest: int) -> Bools:
    """The days of one kind. If under ``fewest``, all that are worked or off as it is, and failing that all."""
    for chosen in (kinds == kind, (kinds >= FIRST_OFF) == (kind >= FIRST_OFF)):
        if chosen.sum() >= fewest:
            return chosen
    return np.ones(len(kinds), bool)
