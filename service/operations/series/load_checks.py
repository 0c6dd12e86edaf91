"""Warns at upload of load that is far from what the series holds, as after a slip of units or of sign,
or that is finer than its intervals.
"""

import numpy as np
from sqlalchemy import Connection

from forecasting.cleaning.runs import runs
from forecasting.core.arrays import Floats
from forecasting.core.clock import DAY, HOUR
from forecasting.core.readings import Readings
from forecasting.errors import Notice
from forecasting.ingest.settings_fit import averaged_load
from service.storage.holders import Holder
from service.storage.series import readings

WEEK, WEEKS = 7 * DAY, 8
"""New load is compared with so many stored weeks. Their median is taken, so a fault is told for half of them."""
FACTOR, RANGE_MARGIN = 2.5, 0.1
"""Load is far from a usual week's if it passes its high or low by this factor and this share of its range.

Set by judgement, wide enough for the seasons.
"""
LASTING = 3 * HOUR
"""Shorter runs are left to cleaning, unless the upload ends with one."""
_STRIDE = 7
"""It divides no day's number of intervals, so a sample meets every time of day."""


def load_warnings(connection: Connection, holder: Holder, new: Readings | None) -> tuple[Notice, ...]:
    """To be asked before ``new`` is stored. That it is averaged is said only of a series' first load."""
    if not new:
        return ()
    if (averaged := averaged_load(new, holder.settings)) and readings.last_load_end(connection, holder.key) is None:
        return averaged
    return _implausible(connection, holder, new)


def _implausible(connection: Connection, holder: Holder, new: Readings) -> tuple[Notice, ...]:
    if (usual := _usual_range(connection, holder, int(new.starts[-1] + new.seconds[-1]))) is None:
        return ()
    low, high = usual
    floor, ceiling = _bounds(low, high)
    starts, ends = runs((new.values < floor) | (new.values > ceiling))
    elapsed = np.append(0, np.cumsum(new.seconds))
    told = np.flatnonzero((elapsed[ends] - elapsed[starts] >= LASTING) | (ends == len(new)))
    if not len(told):
        return ()
    far = new.select(slice(starts[told[0]], ends[told[0]]))
    detail = (
        f"From {holder.clock.text(far.starts[0])} the load lies between {far.values.min():.6g} and "
        f"{far.values.max():.6g} {holder.settings.unit}, and a usual week of the stored load lies between {low:.6g} "
        f"and {high:.6g}. Check the meter, and the unit and sign of its readings. Uploading them again corrects them."
    )
    return (Notice("load_implausible", detail),)


def looks_usual(recent: Floats, new: Readings) -> bool:
    """A quick test against some stored values, which spares most series of a bulk upload the queries above.

    The middle 80% of the values are narrower than a week's range, so what passes here would get no warning there.
    """
    ordered = np.sort(recent[:: _STRIDE if len(recent) > 100 * _STRIDE else 1])
    floor, ceiling = _bounds(float(ordered[len(ordered) // 10]), float(ordered[-1 - len(ordered) // 10]))
    return bool(floor <= new.values.min() and new.values.max() <= ceiling)


def _bounds(low: float, high: float) -> tuple[float, float]:
    margin = RANGE_MARGIN * (high - low)
    return min(low * FACTOR, low / FACTOR) - margin, max(high * FACTOR, high / FACTOR) + margin


def _usual_range(connection: Connection, holder: Holder, by: int) -> tuple[float, float] | None:
    """The median low and high of the last stored weeks up to a time or, if there are none, of the newest."""
    end = readings.last_load_end(connection, holder.key, by) or readings.last_load_end(connection, holder.key)
    load = readings.read(connection, holder, end - WEEKS * WEEK, end).get("load") if end else None
    if not end or not load or load.seconds.sum() < WEEK:
        return None
    firsts = np.flatnonzero(np.diff((load.starts - end) // WEEK, prepend=-WEEKS - 1))
    lows, highs = (np.sort(extreme.reduceat(load.values, firsts)) for extreme in (np.minimum, np.maximum))
    # Of two middle weeks the wider is taken, since the oldest may be only a few days.
    return float(lows[(len(lows) - 1) // 2]), float(highs[len(highs) // 2])
