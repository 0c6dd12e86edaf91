"""Keeps the dips in load that follow the sunshine, as under a new solar farm. The limits were set by judgement."""

import numpy as np

from forecasting.cleaning.runs import runs
from forecasting.core.arrays import Bools, Floats
from forecasting.core.clock import Clock
from forecasting.history import History

AROUND_HOURS = 8
"""The load is compared with the irradiance from so many hours before a dip to so many after."""
FEWEST_HOURS = 12
LARGEST_MISFIT = 0.2
"""No reading there may lie further from the fit than this share of the sun's greatest effect."""


def irradiance_of(history: History, start: int, end: int) -> Floats | None:
    """The series' own, or else that of its first station that measures it."""
    for each in (history, *history.stations.values()):
        if "irradiance" in each.weather:
            return each.values("irradiance", start, end)
    return None


def following_sun(values: Floats, irradiance: Floats, clock: Clock, flagged: Bools) -> Bools:
    """Which of the ``flagged`` readings are load after all. The intervals are consecutive, and may hold NaN.

    Around such a dip, the change of load since a week before is a constant less a multiple of the irradiance.
    """
    kept, week, around = np.zeros(len(values), bool), 7 * clock.slots, AROUND_HOURS * clock.per_hour
    for start, end in zip(*runs(flagged), strict=True):
        places = np.arange(max(start - around, week), min(end + around, len(values)))
        change, sun = values[places] - values[places - week], irradiance[places]
        known = ~np.isnan(change + sun)
        places, change, sun = places[known], change[known], sun[known]
        if len(places) < FEWEST_HOURS * clock.per_hour or not np.isin(np.arange(start, end), places).all():
            continue
        terms = np.stack([np.ones(len(sun)), sun], axis=1)
        weights = np.linalg.lstsq(terms, change)[0]
        kept[start:end] = np.abs(change - terms @ weights).max() < LARGEST_MISFIT * -weights[1] * np.ptp(sun)
    return kept
