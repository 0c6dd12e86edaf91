"""One weather variable as a forecast uses it: measured, then forecast and corrected, then estimated."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from forecasting.core.arrays import Bools, Floats
from forecasting.core.clock import HOUR, LATEST
from forecasting.core.grid import Grid
from forecasting.errors import InvalidInput
from forecasting.history import History
from forecasting.request import Request
from forecasting.series import SeriesSettings
from forecasting.weather.correction import TrainedCorrection
from forecasting.weather.forecast_errors import DEFAULT_HOURS, errors_left, learn_errors
from forecasting.weather.layers import Layers, sampled, span_of
from forecasting.weather.normals import Normal
from forecasting.weather.sources import Archive, Known, WeatherSources, blended, exists_only_as_forecasts

_ESTIMATE_HOURS = 22.0
"""How long the error of an estimate lasts. Set by judgement."""
_FELT_SHARE = 0.85
"""Of the error that a correction leaves. The rest is local to the station, and the load does not feel it. Chosen on the
validation years."""


@dataclass(frozen=True)
class Track:
    """Each array is (days, slots)."""

    values: Floats
    error: Floats
    """The standard error of each value; 0 where it was measured."""
    error_hours: float
    """How long an error lasts."""
    estimated: Bools
    forecast: Bools
    replaced: Bools
    stations: Mapping[str, Layers]
    """What each station that was read gave."""


def known_to(request: Request) -> Known:
    measured_until = request.as_of if request.weather == "known" else LATEST
    return Known(
        measured_until, LATEST if request.weather == "latest" else request.as_of, request.weather != "observed"
    )


def track_of(
    history: History, request: Request, grid: Grid, variable: str, normal: Normal, sources: WeatherSources
) -> Track:
    settings, known = history.settings, known_to(request)
    layers, stations = blended(history, variable, grid, known, sources.of(variable))
    issued, hours = ~np.isnan(layers.lead), DEFAULT_HOURS
    sizes: Floats = np.zeros(len(grid.times))
    # An input that is never measured has no error: the model learnt from the forecasts themselves.
    if issued.any() and not exists_only_as_forecasts(history, variable, grid):
        deviation = normal.deviation(grid.first_day, grid.days).ravel()[grid.positions]
        if trained := sources.corrections.get(variable):
            archive = Archive(history, variable, sources.of(variable), grid, layers.measured, known.issued_by)
            layers, sizes, hours = _corrected(layers, archive, trained, request, deviation)
        else:
            errors = learn_errors(variable, settings, known.issues(history), grid, layers.measured, deviation)
            sizes, hours = errors.size(variable, settings, np.nan_to_num(layers.lead), deviation), errors.hours
    assumed = np.zeros(len(grid.times), bool)
    if request.what_if is not None and request.what_if.readings.get(variable):
        layers, assumed = _assuming(layers, request, grid, variable, settings)
    line, missing, issued = layers.values, np.isnan(layers.values), issued & ~assumed
    error, estimated = grid.place_whole(np.where(issued, sizes, 0)), flagged(grid, missing)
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
    forecast, replaced = flagged(grid, issued | assumed), flagged(grid, layers.replaced)
    return Track(grid.place_whole(line), error, hours, estimated, forecast, replaced, stations)


def flagged(grid: Grid, flags: Bools) -> Bools:
    """(days, slots) from a flag for each real interval."""
    placed = np.zeros(grid.days * grid.clock.slots, bool)
    placed[grid.positions[flags]] = True
    return placed.reshape(grid.days, -1)


def _corrected(
    layers: Layers, archive: Archive, trained: TrainedCorrection, request: Request, deviation: Floats
) -> tuple[Layers, Floats, float]:
    """The layers with their forecasts corrected, the standard error of each, and how long an error lasts."""
    grid, settings, variable = archive.grid, archive.history.settings, archive.variable
    origin = archive.fitted_origin(request.as_of)
    found = archive.corrected(origin, trained)
    hours_ahead, issued = (grid.times - origin) / HOUR, ~np.isnan(layers.lead)
    change = np.interp(hours_ahead, np.arange(len(found.change)), found.change)
    # Where measurements arrive late, a forecast stands in for hours before the origin too. Those get tomorrow's bias.
    change = np.where(
        hours_ahead < 0, np.interp(hours_ahead % 24, np.arange(len(found.change)), found.change, right=0), change
    )
    sizes, hours = errors_left(variable, settings, found.residuals, hours_ahead, np.nan_to_num(layers.lead), deviation)
    # The hours measured since the fitted origin show the error that is left, which fades as such errors usually do.
    since = archive.measured[grid.index(origin) : grid.index(archive.hour_of(request.as_of)) : grid.clock.per_hour]
    error, shares = found.latest_error(since, hours_ahead, hours)
    change, sizes = change + shares * error, _FELT_SHARE * sizes * np.sqrt(1 - shares**2)
    values = np.where(issued, np.clip(layers.values + change, *settings.limits(variable)), layers.values)
    return replace(layers, values=values), sizes, hours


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
