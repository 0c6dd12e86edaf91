"""A history as predictors see it: cut at ``as_of``, cleaned, and laid on the local clock. No method can see past it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from forecasting.cleaning import REASONS, load_faults
from forecasting.cleaning.gaps import filled
from forecasting.cleaning.rests import Rest, rests_in
from forecasting.cleaning.sunshine import irradiance_of
from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.core.clock import DAY, LATEST
from forecasting.core.grid import LOOKBACK, Grid
from forecasting.errors import NotEnoughData, Notice
from forecasting.events import Event, coverage
from forecasting.features.almanac import Almanac
from forecasting.features.customary_days import with_customary_days
from forecasting.features.days import Days
from forecasting.features.freshness import history_window, require_fresh, staleness
from forecasting.history import History
from forecasting.weather.grids import WeatherGrids
from forecasting.weather.training import training_weather

LONGEST_TRAINING = 20 * 366
"""Days."""


@dataclass(frozen=True)
class RecentLoad:
    """The load that a forecast may use, on a grid that reaches on to the last day it needs."""

    grid: Grid
    days: Days
    """Without weather."""
    origin: int
    """The position after the last valid reading."""
    warnings: tuple[Notice, ...]
    readings: Floats
    """The valid reading of each real interval of the grid, or NaN."""


def training_days(history: History) -> Days:
    """From the first day with load to the last, with the weather variables that there is enough of."""
    clock, span = history.settings.clock, history.load_span
    if span is None:
        raise NotEnoughData("There is no load to train on. Upload some, or widen start and end.")
    last = clock.day_of(span[1] - 1)
    first = max(clock.day_of(span[0]), last - LONGEST_TRAINING)
    grid = Grid(clock, first, last - first + 1)
    days = _days(history, grid, grid.place(_valid_load(history, grid, LATEST)[0]))
    days = replace(days, rests=tuple(rests_in(_outside_outages(history, grid), grid.times, clock.step)))
    weather = training_weather(history, grid, days.target)
    grids = WeatherGrids({name: values[None] for name, values in weather.grids.items()})
    days = with_customary_days(days)
    return replace(days, weather=grids, weather_known=weather.known, sources=weather.sources, training_weather=weather)


def recent_load(history: History, as_of: int, end: int, stale_days: int, rests: Sequence[Rest] = ()) -> RecentLoad:
    """Reads only ``history_window``, so the result does not depend on how much else is stored.

    ``rests`` are those of the model's training, which stand in for the years before the window.
    """
    clock = history.settings.clock
    first = clock.first_day_from(history_window(as_of)[0])
    grid = Grid(clock, first, clock.day_of(max(end - 1, as_of)) - first + 1)
    load, faults = _valid_load(history, grid, as_of, rests)
    valid = np.flatnonzero(~np.isnan(load))
    count = int(valid[-1]) + 1 if len(valid) else 0
    last_end = grid.start + count * clock.step if count else None
    later = history.values("load", grid.start + count * clock.step, clock.floor(as_of))
    require_fresh(history.settings, last_end, as_of, days=stale_days, set_aside=not np.isnan(later).all())
    if len(valid) < clock.slots:
        raise NotEnoughData(f"Less than a day of recent load is stored before {clock.text(as_of)}. Upload more of it.")
    # In the first pass of a repeated hour, what is still to come lies earlier on the clock face.
    origin = int(min(grid.positions[count - 1] + 1, grid.positions[count:].min(initial=LATEST)))
    placed = grid.place(load)
    placed.ravel()[origin:] = np.nan
    warnings = [*staleness(history.settings, grid.start + count * clock.step, as_of)]
    warnings += _replacements(grid, load, faults, count, grid.index(as_of))
    return RecentLoad(grid, _days(history, grid, placed, origin), origin, tuple(warnings), load)


def recent_days(history: History, as_of: int, rests: Sequence[Rest] = ()) -> tuple[Days, tuple[Notice, ...]]:
    """The load of the weeks up to the day of ``as_of``, without weather."""
    found = recent_load(history, as_of, as_of, 7, rests)
    return found.days, found.warnings


def _outside_outages(history: History, grid: Grid) -> Floats:
    load = history.values("load", grid.start, grid.end)
    if outages := [event for event in history.events if event.kind == "outage"]:
        load[coverage(outages, grid.times, grid.clock.step) > 0] = np.nan
    return load


def _valid_load(history: History, grid: Grid, as_of: int, rests: Sequence[Rest] = ()) -> tuple[Floats, Ints]:
    """The load of each real interval with NaN for faults and outages, and the fault codes up to ``as_of``."""
    load, cut = _outside_outages(history, grid), grid.index(as_of)
    load[cut:] = np.nan
    is_forecast = as_of != LATEST
    faults = load_faults(
        load[:cut],
        grid.times[:cut],
        history.settings,
        history.events,
        earlier_rests=rests,
        trust_lasting_zeros=is_forecast,
        irradiance=irradiance_of(history, grid.start, grid.start + cut * grid.clock.step),
    )
    load[:cut][faults > 0] = np.nan
    return load, faults


def _days(history: History, grid: Grid, load: Floats, origin: int | None = None) -> Days:
    measured = ~np.isnan(load)
    if not measured.any():
        raise NotEnoughData("Every load reading is faulty or lies in an outage. Check the series' quality report.")
    if origin is not None and measured.ravel()[:origin].all():
        load = np.where(measured, load, load.ravel()[origin - 1])
    # With a margin, since the eve of a holiday is an input too.
    within = range(grid.first_day - LOOKBACK, grid.first_day + grid.days + 2)
    events, almanac = _events(history, grid), Almanac.of(history.calendar, history.events, grid.clock, within)
    known: Bools = np.ones(len(load), bool)
    return Days(history.settings, grid.first_day, filled(load), measured, WeatherGrids({}), known, events, almanac)


def _events(history: History, grid: Grid) -> dict[str, Floats]:
    """Those whose effect is learnt by name. A whole working day acts through the calendar alone."""
    named: dict[str, list[Event]] = {}
    for event in sorted(history.events, key=lambda event: (event.name, event.start)):
        learnt = event.kind != "outage" and not (event.kind == "working_day" and event.days(grid.clock))
        if learnt and event.start < grid.end + 2 * DAY and event.end > grid.start - DAY:
            named.setdefault(event.name, []).append(event)
    return {name: grid.place_whole(coverage(found, grid.times, grid.clock.step)) for name, found in named.items()}


def _replacements(grid: Grid, load: Floats, faults: Ints, count: int, cut: int) -> list[Notice]:
    """What was done to the days that serve as inputs. ``count`` intervals lead up to the last valid reading."""
    start, found = max(count - LOOKBACK * grid.clock.slots, 0), []
    if len(faulty := start + np.flatnonzero(faults[start:cut])):
        reasons = ", ".join(REASONS[code].replace("_", " ") for code in np.unique(faults[faulty]))
        detail = (
            f"{len(faulty)} recent load reading(s) looked faulty ({reasons}) and were replaced, the last at "
            f"{grid.clock.text(grid.times[faulty[-1]])}. The quality report lists them."
        )
        found.append(Notice("load_replaced", detail))
    if (
        first := int(np.argmax(~np.isnan(load) | np.append(faults > 0, np.zeros(len(load) - len(faults), bool))))
    ) > start:
        detail = (
            f"The recent load begins only at {grid.clock.text(grid.times[first])}, and a forecast reads {LOOKBACK} "
            "days. Later days stand in for the missing ones."
        )
        found.append(Notice("load_gaps", detail))
        start = first
    if len(gaps := start + np.flatnonzero(np.isnan(load[start:count]) & (faults[start:count] == 0))):
        detail = (
            f"{len(gaps)} recent interval(s) have no load or lie in an outage, the last at "
            f"{grid.clock.text(grid.times[gaps[-1]])}. They were filled from other weeks."
        )
        found.append(Notice("load_gaps", detail))
    return found
