"""The weather that a forecast rests on: its values, its source and its possible errors."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Bools
from forecasting.core.grid import LOOKBACK, Grid
from forecasting.core.variables import WEATHER_VARIABLES
from forecasting.errors import Notice
from forecasting.history import History
from forecasting.request import Request
from forecasting.series import SeriesSettings
from forecasting.weather import scenarios
from forecasting.weather.grids import WeatherGrids
from forecasting.weather.normals import Normal
from forecasting.weather.sources import WeatherSources
from forecasting.weather.track import Track, track_of
from forecasting.weather.warnings import weather_warnings

Climate = Mapping[str, Normal]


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

    def possible(self, first_row: int, draw: scenarios.Errors = scenarios.standard_errors) -> WeatherGrids | None:
        """From this day on: the expected weather, then each scenario. None if all of it was measured."""
        if not any(track.error[first_row + LOOKBACK - 1 :].any() for track in self.tracks.values()):
            return None
        grids, streams = {}, list(dict.fromkeys([*WEATHER_VARIABLES, *self.tracks]))
        for name, track in self.tracks.items():
            values, error = track.values[first_row:], track.error[first_row:]
            memory = track.error_hours * self.settings.clock.per_hour
            errors = draw(values.size, memory, streams.index(name))
            others = np.clip(values + error * errors.reshape(-1, *values.shape), *self.settings.limits(name))
            grids[name] = np.concatenate([values[None], others])
        return WeatherGrids(grids)


def mostly_known(estimated: Bools) -> Bools:
    return estimated.mean(axis=1) <= 0.25


def outlook(
    history: History, request: Request, grid: Grid, climate: Climate, sources: WeatherSources, row: int
) -> Outlook:
    """For the variables of ``climate``. ``row`` is the first day that has to be forecast."""
    tracks = {name: track_of(history, request, grid, name, normal, sources) for name, normal in climate.items()}
    estimated = any(track.estimated[row - 1 :].any() for track in tracks.values())
    forecast = any(track.forecast[row - 1 :].any() for track in tracks.values())
    source = "estimated" if estimated else "forecast" if forecast else "observed" if tracks else "none"
    warnings = weather_warnings(history, request, grid, tracks, climate, sources, row)
    return Outlook(history.settings, tracks, source, tuple(warnings))
