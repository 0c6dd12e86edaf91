"""Faults in load readings."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from forecasting.cleaning.excursions import excursion_faults
from forecasting.cleaning.flats import flat_faults
from forecasting.cleaning.reasons import DOUBLED_HOUR, FALSE_ZERO, IMPOSSIBLE, SPIKE, STUCK
from forecasting.cleaning.recurrence import LARGEST_PULSE, LONG_EXCURSION, recurring
from forecasting.cleaning.rests import Rest, resting
from forecasting.cleaning.runs import runs
from forecasting.cleaning.sunshine import following_sun
from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import DAY, Clock
from forecasting.events import Event
from forecasting.series import SeriesSettings

LARGEST = 1e15
"""Beyond any load, even in watts."""
FEWEST_READINGS = 6
"""With fewer, nothing is known of what is usual. Set by judgement."""
DOUBLING_TOLERANCE = 0.15
"""A doubled hour lies within this share of twice the reading before it. Set by judgement."""
LONG_EVENT, RESTART = 7 * DAY, 4 * DAY
"""An event this long is followed by a restart, within a long weekend of its end. Set by judgement."""


def load_faults(
    values: Floats,
    times: Ints,
    settings: SeriesSettings,
    events: Iterable[Event] = (),
    *,
    earlier_rests: Sequence[Rest] = (),
    trust_lasting_zeros: bool = False,
    irradiance: Floats | None = None,
) -> Ints:
    """For each interval, an index into ``REASONS``: 0 where the reading is valid or missing.

    ``times`` are the starts of consecutive intervals. Each reading is judged by the weeks around it, and by the same
    season of other years, for which ``earlier_rests`` can stand in. A forecast sets ``trust_lasting_zeros``, to follow
    a load that has been switched off. Training does not, since the zeros of a dead meter would spoil the model.
    With the ``irradiance`` of each interval, a dip that follows it is taken for solar output.
    """
    values, clock = np.asarray(values, np.float64), settings.clock
    faults = np.zeros(len(values), np.int8)
    faults[np.abs(values) > LARGEST] = IMPOSSIBLE
    _apply(flat_faults, faults, values, times, clock)
    is_code = faults == IMPOSSIBLE
    varying = np.where(faults == 0, values, np.nan)
    _apply(excursion_faults, faults, values, times, clock)
    faults[recurring(varying, times, clock, (faults > 0) & ~np.isnan(varying))] = 0
    if irradiance is not None:
        faults[following_sun(varying, irradiance, clock, (faults > 0) & ~np.isnan(varying))] = 0
    if np.isin(faults, (FALSE_ZERO, STUCK)).any():
        readings = np.where(is_code, np.nan, values)
        faults[resting(readings, times, clock.step, earlier_rests, trust_lasting_zeros)] = 0
    _name_doubled_hours(faults, values, times, clock)
    for event in events:
        if event.kind != "outage":
            _keep_effect(event, faults, values, times)
    return faults


def _apply(rule: Callable[[Floats, Ints, int], Ints], faults: Ints, values: Floats, times: Ints, clock: Clock) -> None:
    kept = np.flatnonzero((faults == 0) & ~np.isnan(values))
    if len(kept) >= FEWEST_READINGS:
        faults[kept] = rule(values[kept], times[kept], clock.step)


def _keep_effect(event: Event, faults: Ints, values: Floats, times: Ints) -> None:
    """What fills most of a marked event, such as a shutdown, is the event's own effect. So is the restart after it."""
    start, end = np.searchsorted(times, [event.start, event.end])
    flagged = (faults[start:end] > 0) & (np.abs(values[start:end]) <= LARGEST)
    if 2 * flagged.sum() > len(flagged):
        faults[start:end][flagged] = 0
    if event.end - event.start < LONG_EVENT or start == end:
        return
    # The weeks of a long event have become the usual, so the first shifts after it look like excursions.
    after = slice(end, np.searchsorted(times, event.end + RESTART))
    level = np.fmax.reduce(np.abs(values[start:end]))
    for first, last in zip(*runs(np.isin(faults[after], (SPIKE, IMPOSSIBLE))), strict=True):
        shift = slice(end + first, end + last)
        lasts = times[shift][-1] - times[shift][0] >= LONG_EXCURSION
        if lasts and np.abs(values[shift]).max() < LARGEST_PULSE * level:
            faults[shift] = 0


def _name_doubled_hours(faults: Ints, values: Floats, times: Ints, clock: Clock) -> None:
    """Renames the spikes that double one hour of a weekend night. A fixed offset hides the date of the change."""
    for start, end in zip(*runs(faults == SPIKE), strict=True):
        if end - start == clock.per_hour and start > 0:
            local, twice = clock.local(times[start]), 2 * values[start - 1]
            weekend_night = (local.weekday(), local.hour) >= (5, 23) and (local.hour < 4 or local.weekday() == 5)
            if weekend_night and abs(values[start:end].mean() - twice) < DOUBLING_TOLERANCE * abs(twice):
                faults[start:end] = DOUBLED_HOUR
