"""The demo's small synthetic network: three feeders, a substation with its own meter, and their total.

Only its settings are made before the service answers. Its readings and models follow, behind the first series' own.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from forecasting.core.clock import EARLIEST
from forecasting.core.readings import Readings
from forecasting.core.smoothing import decaying_sums
from service.operations.admin.demo_town import SETTINGS, WEATHER_HOUR, Town, at
from service.operations.context import Context
from service.operations.models import training
from service.operations.models.training import TrainingRequest
from service.operations.schedules import schedules
from service.operations.series import series as series_operations
from service.operations.series import uploads
from service.operations.series.definitions import Definition
from service.operations.series.series import Overview
from service.operations.weather import stations as station_operations
from service.storage import jobs
from service.storage.series import readings
from service.storage.series.series import Series
from service.storage.weather import stations, weather
from service.storage.weather.stations import StationSettings

TAG = "synthetic"
STATION = "synthetic-station"
HOMES, WORKS, NEW = (f"synthetic-feeder-{name}" for name in ("homes", "works", "new"))
SUBSTATION, SYSTEM = "synthetic-substation", "synthetic-system"
HISTORY_DAYS, NEW_DAYS = 120, 10

_STATION_SETTINGS = StationSettings(SETTINGS.timezone, description="Synthetic weather, for the demo's network.")
_LOSSES = 0.04
_SHAPES = {HOMES: (0.012, 19), WORKS: (0.018, 12), NEW: (0.005, 20)}
"""Each feeder's share of the town's load, and the hour at which that share is highest."""


def _definition(description: str, **more: Any) -> Definition:
    return Definition(SETTINGS, f"Synthetic: {description}", stations=(STATION,), tags=(TAG,), **more)


DEFINITIONS = {
    HOMES: _definition("a feeder of homes."),
    WORKS: _definition("a feeder of workshops, which runs near its capacity.", capacity=24),
    NEW: _definition("a new feeder, which borrows from an older one.", like=(HOMES,)),
    SUBSTATION: _definition(
        "two feeders under a meter of its own, which also sees the losses.", members=(HOMES, WORKS)
    ),
    SYSTEM: _definition("the total of the substation and the new feeder.", members=(SUBSTATION, NEW)),
}
"""Each comes after those that it names."""
_METHODS = {NEW: "auto"}
"""The others take ``regression``, which trains in a second."""


def create(context: Context) -> None:
    """It does nothing if any of its names is in use."""
    with context.database.read() as connection:
        taken = stations.find(connection, STATION) is not None
    if taken or series_operations.listed(context, None, 1, DEFINITIONS):
        return
    station_operations.put(context, STATION, _STATION_SETTINGS)
    for name, definition in DEFINITIONS.items():
        series_operations.put(context, name, definition)


def refresh(context: Context, town: Town) -> None:
    """Adds the hours that have passed, and trains each series once those that it names have their models."""
    found = {each.series.id: each for each in _ours(context)}
    if not found:
        return
    _extend_weather(context, town)
    loads = _loads(town, context.now())
    for name, overview in found.items():
        if name in loads:
            since = overview.spans["load"].end if "load" in overview.spans else EARLIEST
            if len(new := loads[name].between(since, context.now())):
                uploads.store_observations(context, overview.series, {"load": new})
    for name, overview in found.items():
        named = [found.get(each.id) for each in (*overview.members, *overview.like)]
        if not overview.active_models and all(each and each.active_models for each in named):
            _train_once(context, overview, _METHODS.get(name, "regression"))


def _ours(context: Context) -> list[Overview]:
    def is_ours(series: Series) -> bool:
        return (series.settings, series.description) == (SETTINGS, DEFINITIONS[series.id].description)

    return [
        each for each in series_operations.listed(context, None, len(DEFINITIONS), DEFINITIONS) if is_ours(each.series)
    ]


def _extend_weather(context: Context, town: Town) -> None:
    now = context.now()
    with context.database.read() as connection:
        station = stations.find(connection, STATION)
        if station is None or station.description != _STATION_SETTINGS.description:
            return
        span = readings.spans(connection, [station])[station.key].get("temperature")
        newest = weather.newest(connection, station, now)
    measured = town.measured(span.end if span else at(town.founded - HISTORY_DAYS, 0), now)["temperature"]
    if len(measured):
        uploads.store_observations(context, station, {"temperature": measured})
    issued_at = max(time for time in (at(town.today - back, WEATHER_HOUR) for back in (0, 1)) if time <= now)
    if newest is None or newest.issued_at < issued_at:
        uploads.store_weather_forecast(context, station, town.weather_forecast(issued_at), issued_at)


def _loads(town: Town, now: int) -> Mapping[str, Readings]:
    """Each feeder follows the town in its own way. A later ``now`` changes nothing earlier."""
    whole = town.plain_load(at(town.founded - HISTORY_DAYS, 0), now)
    hours, loads = SETTINGS.clock.locate(whole.starts)[1], {}
    for seed, (name, (share, peak_hour)) in enumerate(_SHAPES.items()):
        noise = decaying_sums(np.random.default_rng(seed).normal(0, 0.012, len(whole)), 0.85)
        loads[name] = share * whole.values * (1 + 0.2 * np.cos(2 * np.pi * (hours - peak_hour) / 24) + noise)
    loads[SUBSTATION] = (loads[HOMES] + loads[WORKS]) * (1 + _LOSSES)
    found = {name: replace(whole, values=load.round(3)) for name, load in loads.items()}
    return found | {NEW: found[NEW].between(at(town.founded - NEW_DAYS, 0), now)}


def _train_once(context: Context, overview: Overview, method: str) -> None:
    """A training that failed, or a model that a user deleted, is not tried again."""
    series = overview.series
    with context.database.read() as connection:
        if jobs.listed(connection, series.key, None, None, 1):
            return
    training.submit(context, series.id, TrainingRequest(method))
    schedules.create(context, series.id, "issue", "0 9 * * *", product="next-day")
