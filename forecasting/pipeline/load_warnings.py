"""Warnings that the load which a forecast starts from may come from a faulty meter or feed."""

import numpy as np

from forecasting.cleaning.known_load import KnownLoad
from forecasting.cleaning.rests import LASTING_ZERO, rests_in
from forecasting.core.clock import DAY, HOUR
from forecasting.core.grid import Grid
from forecasting.errors import Notice
from forecasting.features.days import Days

ZERO_LENGTH_RATIO = 2
"""Zeros are suspect once they have lasted this many times as long as any other recent run. Set by judgement."""


def load_warnings(known: KnownLoad, days: Days) -> list[Notice]:
    if zeros := _long_zeros(known, days):
        return zeros
    if (departure := next(known.departures(days.target, days.settings.unit), None)) is None:
        return []
    detail = (
        f"The recent load is unlike any that the model was trained on: {departure}. Check the meter, and the unit "
        "and sign of its readings. If the change is real, train a new model."
    )
    return [Notice("load_implausible", detail)]


def known_from_start(days: Days) -> KnownLoad:
    """For a forecast that has no record of its training: the earlier half of the recent load."""
    rows = np.flatnonzero(days.measured.any(axis=1))
    return KnownLoad.fit(days.target[: rows[len(rows) // 2] + 1])


def _long_zeros(known: KnownLoad, days: Days) -> list[Notice]:
    """A load that is switched off and a dead meter read the same, so zeros that were kept are declared."""
    load, clock = days.target.ravel(), days.settings.clock
    last = int(np.flatnonzero(days.measured)[-1])
    if load[last] != 0 or known.low == known.high == 0 or any(each.flat[last] for each in days.events.values()):
        return []
    # Times count from the start of the grid, on which every day has the same length.
    zeros = [rest for rest in rests_in(load, np.arange(len(load)) * clock.step, clock.step, 0) if rest.value == 0]
    if not zeros or zeros[-1].end <= last * clock.step:
        return []
    *others, length = (rest.end - rest.start for rest in zeros)
    if length < min(ZERO_LENGTH_RATIO * max(others, default=0), LASTING_ZERO):
        return []
    grid = Grid(clock, days.first_day, len(days))
    since = grid.times[np.argmax(grid.positions * clock.step >= zeros[-1].start)]
    lasted = f"{length // DAY} days" if length >= 2 * DAY else f"{length // HOUR} hours"
    detail = (
        f"The load has read 0 for {lasted}, at least since {clock.text(since)}, and the forecast takes that as real. "
        "If the meter has failed, mark the period as an outage."
    )
    return [Notice("load_at_zero", detail)]
