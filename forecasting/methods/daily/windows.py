"""The days that a month's model learns from (Rajagopalan, 1993, section 2.5.1)."""

import numpy as np

from forecasting.core.arrays import Ints
from forecasting.core.clock import YEAR
from forecasting.errors import NotEnoughData
from forecasting.features.days import Days

FEWEST_DAYS = 56
"""The fewest days that a month's model learns from, if the history has them. Set by judgement."""


def whole_days(days: Days, rows: Ints) -> Ints:
    """The rows whose average and peak load are known."""
    whole = rows[np.isfinite(days.totals[rows]).all(axis=1)]
    if not len(whole):
        raise NotEnoughData("This method learns from days with nine tenths of their load measured. Upload more.")
    return whole


def month_window(days: Days, rows: Ints, month: int, years: int = 3, neighbours: int = 1) -> Ints:
    """Positions in ``rows`` of a month (1 to 12) and its neighbours, in the last ``years`` years.

    Where that is under FEWEST_DAYS, the window takes in further months, and at last older years.
    """
    apart = np.abs((days.calendar.month[rows] - month + 6) % 12 - 6)
    recent = rows[-1] - rows < int(years * YEAR)
    for months_apart in range(neighbours, 7):
        window = np.flatnonzero(recent & (apart <= months_apart))
        if len(window) >= FEWEST_DAYS:
            return window
    return np.arange(len(rows))[-FEWEST_DAYS:]
