"""Load that bears a date in the future by mistake. It stays stored, but nothing is forecast or learnt from it."""

import numpy as np
from sqlalchemy import Connection

from forecasting.core.clock import DAY, LATEST
from forecasting.core.strays import without_strays
from service.storage.series import readings
from service.storage.series.series import Series

LONGEST_GAP = DAY
"""Load may run on past the present, as after a slip of time zones or in a simulation, until it breaks off this long."""


def misdated_from(connection: Connection, series: Series, now: int) -> int:
    """The start of the first reading that lies in the future and apart from the rest, or LATEST if there is none."""
    if (readings.last_load_end(connection, series.key) or now) <= now:
        return LATEST
    ahead = readings.read(connection, series, now + 1).get("load")
    if ahead is None:
        return LATEST
    present = readings.last_load_end(connection, series.key, now + series.clock.step)
    if present is None:
        apart = ahead.starts > without_strays(ahead.starts, int(ahead.seconds[0]))[-1]
    else:
        apart = np.diff(ahead.starts, prepend=present) > LONGEST_GAP
    return int(ahead.starts[apart][0]) if apart.any() else LATEST


def load_end(connection: Connection, series: Series, now: int) -> int | None:
    """The end of the newest load reading that is not misdated."""
    return readings.last_load_end(connection, series.key, misdated_from(connection, series, now))
