"""What was set aside, and why."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from forecasting.cleaning.load import load_faults
from forecasting.cleaning.reasons import DOUBLED_HOUR, FALSE_ZERO, IMPOSSIBLE, REASONS, STUCK
from forecasting.cleaning.runs import runs
from forecasting.cleaning.sunshine import irradiance_of
from forecasting.cleaning.weather import weather_faults
from forecasting.core.arrays import Floats, Ints
from forecasting.history import History
from forecasting.series import SeriesSettings


@dataclass(frozen=True)
class Flag:
    """Intervals from ``start`` up to ``end`` whose readings are set aside, or missing."""

    variable: str
    start: int
    end: int
    reason: str
    detail: str
    station: str | None = None
    """None for the series' own readings."""


def quality(history: History) -> list[Flag]:
    """Each run of faulty readings, and each gap between load readings, in time order.

    The weather of the history's stations is covered too, in the series' units.
    """
    settings, times = history.settings, history.times
    flags = [*_gaps(history)]
    sun = irradiance_of(history, history.start, history.end)
    faults = load_faults(history.load, times, settings, history.events, trust_lasting_zeros=True, irradiance=sun)
    flags += _flags("load", history.load, faults, times, settings)
    flags += _weather_flags(history)
    for name, station in history.stations.items():
        flags += (replace(flag, station=name) for flag in _weather_flags(station))
    return sorted(flags, key=lambda flag: (flag.start, flag.variable, flag.station or ""))


def _weather_flags(history: History) -> Iterator[Flag]:
    settings, times = history.settings, history.times
    for variable, values in history.weather.items():
        yield from _flags(variable, values, weather_faults(variable, values, times, settings), times, settings)


def _gaps(history: History) -> Iterator[Flag]:
    step = history.settings.clock.step
    for start, end in zip(*(edges.tolist() for edges in runs(np.isnan(history.load))), strict=True):
        if start > 0 and end < len(history.load):
            detail = f"No load reading for {_count(end - start, 'interval')}."
            yield Flag("load", history.start + start * step, history.start + end * step, "gap", detail)


def _flags(variable: str, values: Floats, faults: Ints, times: Ints, settings: SeriesSettings) -> Iterator[Flag]:
    # Coarser weather has empty intervals between its readings, and they do not end a run.
    known = np.flatnonzero(~np.isnan(values))
    values, faults, times = values[known], faults[known], times[known]
    valid = np.flatnonzero(faults == 0)
    for code in np.unique(faults[faults > 0]).tolist():
        for start, end in zip(*runs(faults == code), strict=True):
            place = int(np.searchsorted(valid, start))
            before, after = values[valid[max(place - 1, 0) : place]], values[valid[place : place + 1]]
            detail = _detail(variable, code, values[start:end], before, after, settings)
            yield Flag(variable, int(times[start]), int(times[end - 1]) + settings.clock.step, REASONS[code], detail)


def _detail(variable: str, code: int, bad: Floats, before: Floats, after: Floats, settings: SeriesSettings) -> str:
    unit = settings.unit_of(variable)
    span = f"{bad[0]:g}" if bad.min() == bad.max() else f"{bad.min():g} to {bad.max():g}"
    what = f"{_count(len(bad), 'reading')} of {span} {unit}"
    sides = [f"{side[0]:g} {unit} {word}" for side, word in ((before, "before"), (after, "after")) if len(side)]
    if sides and code != STUCK:
        what += f", with {' and '.join(sides)}"
    if code == STUCK:
        why = "The value repeats for far longer than is usual"
    elif code == FALSE_ZERO:
        why = "Zero is out of keeping with the surrounding readings"
    elif code == DOUBLED_HOUR:
        why = "The hour is about twice its size, as when both passes of a repeated clock hour are added up"
    elif code == IMPOSSIBLE and variable == "load":
        why = "That is far outside the usual range, as with a slip of units or a code for a missing value"
    elif code == IMPOSSIBLE:
        low, high = settings.limits(variable)
        why = f"The possible range is {low:g} to {high:g} {unit}"
    else:
        why = "The jump is far larger than is usual"
    pending = variable == "load" and not len(after) and code not in (STUCK, FALSE_ZERO)
    return f"{what}. {why}." + (" A new level is accepted if it lasts." if pending else "")


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
