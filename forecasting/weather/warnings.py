"""What a forecast has to say about its weather."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.clock import DAY
from forecasting.core.grid import LOOKBACK, Grid
from forecasting.errors import Notice
from forecasting.history import History, WeatherIssue
from forecasting.request import Request, WhatIf
from forecasting.series import SeriesSettings
from forecasting.weather.normals import Normal
from forecasting.weather.plausibility import run_warnings
from forecasting.weather.sources import WeatherSources
from forecasting.weather.stations import OWN, candidates
from forecasting.weather.track import Track, known_to

_UNSEEN_DEGREES = 5
_UNSEEN_DEVIATIONS = 4.5
"""How far past its records, in °C, or from its seasonal normal the temperature may be. Set by judgement."""
SILENT_HOURS = 6
"""A station that lacks this much more of the days in use than the others is silent. Set by judgement."""
_CHECKED_RUNS = 3


def weather_warnings(
    history: History,
    request: Request,
    grid: Grid,
    tracks: Mapping[str, Track],
    climate: Mapping[str, Normal],
    sources: WeatherSources,
    row: int,
) -> Iterator[Notice]:
    """``row`` is the first day that has to be forecast."""
    used = slice(row - 1, None)
    if any(track.estimated[used].any() for track in tracks.values()):
        yield _estimated(tracks, request, grid, used)
    elif gaps := [name for name, track in tracks.items() if track.estimated[row - LOOKBACK : row].any()]:
        yield Notice("weather_gaps", f"Gaps in last week's {_listed(gaps)} were estimated.")
    if faulty := [name for name, track in tracks.items() if track.replaced[used].any()]:
        yield Notice("weather_replaced", f"Faulty values of {_listed(faulty)} were replaced.")
    if "temperature" in tracks:
        yield from _unseen(
            tracks["temperature"].values[used], climate["temperature"], grid.first_day + used.start, history.settings
        )
    if request.what_if is not None and climate:
        yield from _unused(request.what_if, climate)
    yield from _silent_stations(history, grid, tracks, sources, used.start)
    if any(track.forecast[used].any() for track in tracks.values()):
        yield from _implausible(history, request, grid, tracks, sources)


def _estimated(tracks: Mapping[str, Track], request: Request, grid: Grid, used: slice) -> Notice:
    estimated = [name for name, track in tracks.items() if track.estimated[used].any()]
    first = np.argmax(np.any([tracks[name].estimated[used] for name in estimated], axis=0))
    since = grid.clock.text(grid.times[np.argmax(grid.positions >= first + used.start * grid.clock.slots)])
    remedy = f"Upload {'measurements' if request.weather == 'observed' else 'a weather forecast'} up to "
    remedy += f"{grid.clock.text(grid.end)}."
    lacking = [name for name in estimated if not tracks[name].forecast[used].any()]
    if lacking and request.weather != "observed" and any(track.forecast[used].any() for track in tracks.values()):
        remedy = (
            f"The weather forecast has no {_listed(lacking)}. Add that to it, or train again: training leaves out what "
            "the stored forecasts lack, unless it helps even when estimated."
        )
    detail = (
        f"Some of the {_listed(estimated)} from {since} on is estimated from recent weather and the seasonal normal, "
        f"so the prediction intervals are wider. {remedy}"
    )
    return Notice("weather_estimated", detail)


def _silent_stations(
    history: History, grid: Grid, tracks: Mapping[str, Track], sources: WeatherSources, row: int
) -> Iterator[Notice]:
    """A station is silent where it lacks a measurement or a forecast that another station has."""
    used, silent = grid.positions >= row * grid.clock.slots, {}
    for variable, track in tracks.items():
        weights = sources.of(variable).weights
        if not track.stations and set(weights) == {OWN}:
            continue
        for layer in ("measured", "values"):
            has = {name: ~np.isnan(getattr(each, layer)[used]) for name, each in track.stations.items()}
            anyone = np.any([np.zeros(used.sum(), bool), *has.values()], axis=0)
            for name in weights:
                if name not in has or (anyone & ~has[name]).sum() >= SILENT_HOURS * grid.clock.per_hour:
                    silent[name] = name in candidates(history)
    for name, is_named in silent.items():
        who = "The series' own weather" if name == OWN else f"The station {name}"
        state = "lacks recent measurements or a forecast" if is_named else "is no longer among the series' stations"
        remedy = "Upload its weather" if is_named else "Name it again"
        yield Notice("station_silent", f"{who} {state}, so any other stations cover for it. {remedy}, or train again.")


def _implausible(
    history: History, request: Request, grid: Grid, tracks: Mapping[str, Track], sources: WeatherSources
) -> Iterator[Notice]:
    """Of each station's newest runs, those that this forecast uses. One warning is enough."""
    known, stations = known_to(request), candidates(history)
    for name in dict.fromkeys(name for variable in tracks for name in sources.of(variable).weights if name in stations):
        leads = {variable: each.stations[name].lead for variable, each in tracks.items() if name in each.stations}
        for issue in reversed(known.issues(stations[name])[-_CHECKED_RUNS:]):
            own_lead = np.maximum(grid.times - issue.issued_at, 0) / DAY
            in_use = {
                variable: readings
                for variable, readings in issue.readings.items()
                if variable in leads and ((leads[variable] == own_lead) & (grid.times >= request.as_of)).any()
            }
            until = max(request.as_of, issue.issued_at)
            for notice in run_warnings(stations[name], WeatherIssue(issue.issued_at, in_use), until):
                yield notice if name == OWN else Notice(notice.code, f"Station {name}: {notice.detail}")
                return


def _listed(variables: Iterable[str]) -> str:
    *others, last = (name.replace("_", " ") for name in variables)
    return f"{', '.join(others)} and {last}" if others else last


def _unseen(temperature: Floats, normal: Normal, first_day: int, settings: SeriesSettings) -> list[Notice]:
    low, high, days = temperature.min(), temperature.max(), len(temperature)
    usual = normal.usual(first_day, days)
    deviations = np.maximum(normal.deviation(first_day, days), settings.degree)
    if max(normal.lowest - low, high - normal.highest) > _UNSEEN_DEGREES * settings.degree:
        known = f"the model has only seen {normal.lowest:.1f} to {normal.highest:.1f}"
    elif normal.seasonal and np.abs(((temperature - usual) / deviations).mean(axis=1)).max() > _UNSEEN_DEVIATIONS:
        known = f"{usual.min():.1f} to {usual.max():.1f} is usual at this time of year"
    else:
        return []
    detail = (
        f"The temperature runs from {low:.1f} to {high:.1f} {settings.unit_of('temperature')}, and {known}. "
        "Check the weather and its unit, and treat the forecast with care."
    )
    return [Notice("weather_out_of_range", detail)]


def _unused(what_if: WhatIf, climate: Mapping[str, Normal]) -> list[Notice]:
    given = dict.fromkeys([*what_if.readings, *(["temperature"] if what_if.temperature_offset else [])])
    unused = [name for name in given if name not in climate]
    return [Notice("what_if_unused", f"This model does not use {_listed(unused)}.")] if unused else []
