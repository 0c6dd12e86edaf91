"""The load of a total, and what its members leave unaccounted for. A missing reading is never counted as zero."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from forecasting.cleaning import load_faults
from forecasting.cleaning.sunshine import irradiance_of
from forecasting.core.arrays import Floats
from forecasting.history import History
from forecasting.series import SeriesSettings
from forecasting.totals.members import Node, meters, unit_factor

MOST_ESTIMATED = 0.1
"""Of the members' sum. An estimate errs by about a tenth, and so the sum by a hundredth. Set by judgement."""
_DAYS_BACK = (7, 14, 1, 21, 28)
"""Where an estimate is taken from, in order. Never from later readings, which a forecast could not have known."""


def total_history(total: Node, history: History, start: int, end: int) -> History:
    """The total's own history, which holds the members' sum over a period unless the total has a meter."""
    if total.load_span is not None:
        return history
    return with_load(history, start, measured_sum(history.settings, total.members, start, end))


def measured_sum(settings: SeriesSettings, members: Sequence[Node], start: int, end: int) -> Floats:
    """Between two interval boundaries, the sum of the members' readings, and NaN where any has none."""
    total = np.zeros(max(end - start, 0) // settings.clock.step)
    for meter in meters(members, end):
        total += meter.own_load(start, end).values("load", start, end) * unit_factor(meter.settings, settings)
    return total


def estimated_sum(settings: SeriesSettings, members: Sequence[Node], start: int, end: int) -> Floats:
    """As ``measured_sum``, to learn from. Among hundreds of meters one is always failing, so a few are estimated."""
    total, size, estimated = np.zeros((3, max(end - start, 0) // settings.clock.step))
    for meter in meters(members, end):
        valid = valid_load(meter.own_load(start, end), start, end) * unit_factor(meter.settings, settings)
        load = valid.copy()
        for back in (days * settings.clock.slots for days in _DAYS_BACK):
            load[back:] = np.where(np.isnan(load[back:]), valid[:-back], load[back:])
        total += load
        size += np.abs(load)
        estimated += np.where(np.isnan(valid), np.abs(load), 0)
    return np.where(estimated <= MOST_ESTIMATED * size, total, np.nan)


def unaccounted_load(history: History, members: Sequence[Node], start: int, end: int) -> Floats:
    """The total's own meter less its members."""
    return valid_load(history, start, end) - estimated_sum(history.settings, members, start, end)


def with_load(history: History, start: int, load: Floats) -> History:
    """The history with this load in place of its own. All of its weather stays."""
    step = history.settings.clock.step
    low, high = start, start + len(load) * step
    if history.weather:
        low, high = min(low, history.start), max(high, history.end)
    column = History(history.settings, start, load).values("load", low, high)
    weather = {name: history.values(name, low, high) for name in history.weather}
    return replace(history, start=low, load=column, weather=weather)


def valid_load(history: History, start: int, end: int) -> Floats:
    """Load in an outage stays, since the meters above it saw the outage too."""
    load, times = history.values("load", start, end), np.arange(start, end, history.settings.clock.step)
    if np.isnan(load).all():
        return load
    sun = irradiance_of(history, start, end)
    faulty = load_faults(load, times, history.settings, history.events, trust_lasting_zeros=True, irradiance=sun) > 0
    for event in history.events:
        if event.kind == "outage":
            faulty &= (times + history.settings.clock.step <= event.start) | (times >= event.end)
    return np.where(faulty, np.nan, load)
