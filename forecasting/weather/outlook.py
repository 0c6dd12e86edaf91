"""The weather that a forecast rests on: its values, its source and its possible errors."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from forecasting.core.arrays import Bools, Floats
from forecasting.core.clock import DAY, LATEST
from forecasting.core.grid import LOOKBACK, Grid
from forecasting.core.variables import WEATHER_VARIABLES
from forecasting.errors import InvalidInput, Notice
from forecasting.history import History
from forecasting.request import Request, WhatIf
from forecasting.series import SeriesSettings
from forecasting.weather import scenarios
from forecasting.weather.forecast_errors import DEFAULT_HOURS, learn_errors
from forecasting.weather.grids import WeatherGrids
from forecasting.weather.layers import Layers, layered, sampled, span_of
from forecasting.weather.normals import Normal

Climate = Mapping[str, Normal]
_ESTIMATE_HOURS = 22.0
"""How long the error of an estimate lasts."""
_UNSEEN_DEGREES = 5
_UNSEEN_DEVIATIONS = 4.5


@dataclass(frozen=True)
class Track:
    """One variable, as (days, slots)."""

    values: Floats
    error: Floats
    """The standard error of each value; 0 where it was measured."""
    error_hours: float
    estimated: Bools
    forecast: Bools
    replaced: Bools


@dataclass(frozen=True)
class Outlook:
    settings: SeriesSettings
    tracks: Mapping[str, Track]
    source: str
    warnings: tuple[Notice, ...]

    def expected(self) -> WeatherGrids:
        return WeatherGrids({name: track.values[None] for name, track in self.tracks.items()})

    def known(self, days: int) -> Bools:
        track = self.tracks.get("temperature")
        return np.ones(days, bool) if track is None else mostly_known(track.estimated)

    def possible(self, first_row: int) -> WeatherGrids | None:
        """From this day on: the expected weather, then each scenario. None if all of it was measured."""
        if not any(track.error[first_row + LOOKBACK - 1 :].any() for track in self.tracks.values()):
            return None
        grids, streams = {}, list(dict.fromkeys([*WEATHER_VARIABLES, *self.tracks]))
        for name, track in self.tracks.items():
            values, error = track.values[first_row:], track.error[first_row:]
            memory = track.error_hours * self.settings.clock.per_hour
            errors = scenarios.standard_errors(values.size, memory, streams.index(name))
            others = np.clip(values + error * errors.reshape(-1, *values.shape), *self.settings.limits(name))
            grids[name] = np.concatenate([values[None], others])
        return WeatherGrids(grids)


def mostly_known(estimated: Bools) -> Bools:
    return estimated.mean(axis=1) <= 0.25


def outlook(history: History, request: Request, grid: Grid, climate: Climate, row: int) -> Outlook:
    """For the variables of ``climate``. ``row`` is the first day that has to be forecast."""
    tracks = {name: _track(history, request, grid, name, normal) for name, normal in climate.items()}
    used = slice(row - 1, None)
    estimated = {name: track.estimated for name, track in tracks.items() if track.estimated[used].any()}
    forecast = any(track.forecast[used].any() for track in tracks.values())
    source = "estimated" if estimated else "forecast" if forecast else "observed" if tracks else "none"
    warnings = []
    if estimated:
        first = np.argmax(np.any([flags[used] for flags in estimated.values()], axis=0)) + used.start * grid.clock.slots
        since = grid.clock.text(grid.times[np.argmax(grid.positions >= first)])
        remedy = "measurements" if request.weather == "observed" else "a weather forecast"
        detail = (
            f"Some of the {_listed(estimated)} from {since} on is estimated from recent weather and the seasonal "
            f"normal, so the intervals are wider. Upload {remedy} up to {grid.clock.text(grid.end)}."
        )
        warnings.append(Notice("weather_estimated", detail))
    elif gaps := [name for name, track in tracks.items() if track.estimated[row - LOOKBACK : row].any()]:
        warnings.append(Notice("weather_gaps", f"Gaps in last week's {_listed(gaps)} were estimated."))
    if faulty := [name for name, track in tracks.items() if track.replaced[used].any()]:
        warnings.append(Notice("weather_replaced", f"Faulty values of {_listed(faulty)} were replaced."))
    if "temperature" in tracks:
        warnings += _unseen(
            tracks["temperature"].values[used], climate["temperature"], grid.first_day + used.start, history.settings
        )
    if request.what_if is not None and climate:
        warnings += _unused(request.what_if, climate)
    return Outlook(history.settings, tracks, source, tuple(warnings))


def _track(history: History, request: Request, grid: Grid, variable: str, normal: Normal) -> Track:
    settings, known = history.settings, request.weather == "known"
    issues = [
        issue
        for issue in (() if request.weather == "observed" else history.issues)
        if not known or issue.issued_at <= request.as_of
    ]
    layers = layered(history, variable, grid, request.as_of if known else LATEST, issues)
    assumed = np.zeros(len(grid.times), bool)
    if request.what_if is not None and request.what_if.readings.get(variable):
        layers, assumed = _assuming(layers, request, grid, variable, settings)
    line, hours = layers.values, DEFAULT_HOURS
    error: Floats = np.zeros((grid.days, grid.clock.slots))
    missing, issued = np.isnan(line), ~np.isnan(layers.lead)
    if issued.any():
        deviation = normal.deviation(grid.first_day, grid.days).ravel()[grid.positions]
        errors = learn_errors(variable, settings, issues, grid, layers.measured, deviation)
        sizes = np.where(issued, errors.size(variable, settings, np.nan_to_num(layers.lead), deviation), 0)
        error, hours = grid.place_whole(sizes), errors.hours
    estimated = _flags(grid, missing)
    if missing.any():
        guess, guess_error = normal.estimate(grid.place(line), grid.first_day)
        line = np.where(missing, np.clip(guess.ravel()[grid.positions], *settings.limits(variable)), line)
        if missing[-8 * grid.clock.slots :].sum() > issued[-8 * grid.clock.slots :].sum():
            hours = _ESTIMATE_HOURS
        # An estimate that starts from a forecast is no surer than that forecast was.
        carried = np.maximum.accumulate(error.ravel()).reshape(error.shape)
        error = np.where(estimated, np.maximum(guess_error, carried), error)
    if request.what_if is not None and variable == "temperature":
        line = line + request.what_if.temperature_offset * (grid.times + grid.clock.step > request.as_of)
    forecast, replaced = _flags(grid, issued | assumed), _flags(grid, layers.replaced)
    return Track(grid.place_whole(line), error, hours, estimated, forecast, replaced)


def _assuming(
    layers: Layers, request: Request, grid: Grid, variable: str, settings: SeriesSettings
) -> tuple[Layers, Bools]:
    """The layers under a what-if's table, and where it applies."""
    assert request.what_if is not None
    readings, (low, high) = request.what_if.readings[variable], settings.limits(variable)
    if readings.values.min() < low or readings.values.max() > high:
        raise InvalidInput(f"The what-if's {variable} must lie from {low:g} to {high:g} {settings.unit_of(variable)}.")
    table, part = np.full(len(grid.times), np.nan), span_of(readings, grid)
    table[part] = sampled(readings, grid, part, (low, high))
    table[: grid.index(request.as_of)] = np.nan
    assumed = ~np.isnan(table)
    if not assumed.any():
        raise InvalidInput(
            f"The what-if's {variable} has no value from as_of {grid.clock.text(request.as_of)} to "
            f"{grid.clock.text(grid.end)}, so it would change nothing. Check its times."
        )
    lead = np.where(assumed, np.nan, layers.lead)
    return replace(layers, values=np.where(assumed, table, layers.values), lead=lead), assumed


def _flags(grid: Grid, flags: Bools) -> Bools:
    placed = np.zeros(grid.days * (DAY // grid.clock.step), bool)
    placed[grid.positions[flags]] = True
    return placed.reshape(grid.days, -1)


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


def _unused(what_if: WhatIf, climate: Climate) -> list[Notice]:
    given = dict.fromkeys([*what_if.readings, *(["temperature"] if what_if.temperature_offset else [])])
    unused = [name for name in given if name not in climate]
    return [Notice("what_if_unused", f"This model does not use {_listed(unused)}.")] if unused else []
