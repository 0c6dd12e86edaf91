"""Faults in load readings."""

from collections.abc import Iterable

import numpy as np

from forecasting.cleaning.excursions import excursion_faults
from forecasting.cleaning.flats import flat_faults
from forecasting.cleaning.reasons import DOUBLED_HOUR, IMPOSSIBLE, SPIKE
from forecasting.cleaning.runs import runs
from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import Clock
from forecasting.events import Event
from forecasting.series import SeriesSettings

LARGEST = 1e15
"""Beyond any load, even in watts."""
FEWEST_READINGS = 6
"""With fewer, nothing is known of what is usual. Set by judgement."""
DOUBLING_TOLERANCE = 0.15
"""A doubled hour lies within this share of twice the reading before it. Set by judgement."""


def load_faults(values: Floats, times: Ints, settings: SeriesSettings, events: Iterable[Event] = ()) -> Ints:
    """For each interval, an index into ``REASONS``: 0 where the reading is valid or missing.

    ``times`` are the starts of consecutive intervals. Each reading is judged by the few weeks around it.
    """
    values = np.asarray(values, np.float64)
    faults = np.zeros(len(values), np.int8)
    faults[np.abs(values) > LARGEST] = IMPOSSIBLE
    for rule in (flat_faults, excursion_faults):
        kept = np.flatnonzero((faults == 0) & ~np.isnan(values))
        if len(kept) >= FEWEST_READINGS:
            faults[kept] = rule(values[kept], times[kept], settings.clock.step)
    _name_doubled_hours(faults, values, times, settings.clock)
    for event in events:
        during = slice(*np.searchsorted(times, [event.start, event.end]))
        # What fills most of a marked event, such as a shutdown, is the event's own effect.
        flagged = (faults[during] > 0) & (np.abs(values[during]) <= LARGEST)
        if event.kind != "outage" and 2 * flagged.sum() > len(flagged):
            faults[during][flagged] = 0
    return faults


def _name_doubled_hours(faults: Ints, values: Floats, times: Ints, clock: Clock) -> None:
    """Renames the spikes that double one hour of a weekend night. A fixed offset hides the date of the change."""
    for start, end in zip(*runs(faults == SPIKE), strict=True):
        if end - start == clock.per_hour and start > 0:
            local, twice = clock.local(times[start]), 2 * values[start - 1]
            weekend_night = (local.weekday(), local.hour) >= (5, 23) and (local.hour < 4 or local.weekday() == 5)
            if weekend_night and abs(values[start:end].mean() - twice) < DOUBLING_TOLERANCE * abs(twice):
                faults[start:end] = DOUBLED_HOUR
