"""The weather that training learns from, and what it finds out about the stations and their forecasts."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from forecasting.core.arrays import Bools, Floats
from forecasting.core.clock import DAY, HOUR, LATEST
from forecasting.core.grid import LOOKBACK, Grid
from forecasting.history import History
from forecasting.weather.correction import ORIGIN_SPACING, TRAINED_HOURS, TrainedCorrection
from forecasting.weather.grids import WeatherGrids
from forecasting.weather.layers import layered
from forecasting.weather.normals import Normal
from forecasting.weather.outlook import mostly_known
from forecasting.weather.sources import Archive, Known, WeatherSources, blended
from forecasting.weather.station_choice import choose_stations
from forecasting.weather.stations import OWN, StationWeights, candidates, fit_offsets

TEMPERATURE_DAYS, OTHER_SHARE = 28, 0.7
"""Days without temperature are not learnt from, so four weeks will do. Other gaps are estimated, and must be few."""
STATION_SHARE = 0.7
"""A station is weighed only if it has this share of the days that the most complete one has."""
FORECAST_DAYS = 30
"""A variable counts as forecast if a run from this long before the newest one carries it."""
CORRECTION_DAYS, FEWEST_RUN_DAYS = 3 * 365, 90
"""The most that a correction is trained on, and the least. A forecast reads 80 days of runs by itself."""
MORNING_HOUR = 9
"""When most forecasts for the next day are issued."""
MORNING_SCENARIOS = LOOKBACK + 2


@dataclass(frozen=True)
class TrainingWeather:
    """Of the variables that there is enough of."""

    grids: Mapping[str, Floats]
    """(days, slots) without gaps."""
    known: Bools
    """For each day, whether its temperature was known."""
    sources: WeatherSources
    archives: Mapping[str, Archive]
    """Of the variables that recent runs carry."""
    any_runs: bool
    first_day: int

    @cached_property
    def on_mornings(self) -> WeatherGrids:
        """The weather as it was known at 09:00 on the day before: corrected forecasts, or else estimates.

        For a day in row ``r`` it is in scenario ``r % MORNING_SCENARIOS``, whose days before that are as measured.
        """
        return WeatherGrids({name: self._on_mornings(name) for name in self.grids})

    def _on_mornings(self, variable: str) -> Floats:
        values, archive = self.grids[variable], self.archives.get(variable)
        (days, slots), first_day = values.shape, self.first_day
        if not self.any_runs or (archive and np.isnan(archive.measured).all()):
            return np.broadcast_to(values, (MORNING_SCENARIOS, days, slots))
        ahead = np.full((days, 2 * slots), np.nan) if archive is None else self._forecasts(archive)
        morning, normal, scenarios = MORNING_HOUR * slots // 24, Normal.fit(values, first_day), []
        for scenario in range(MORNING_SCENARIOS):
            grid, rows = values.copy(), np.arange(scenario or MORNING_SCENARIOS, days, MORNING_SCENARIOS)
            grid[rows - 1, morning:], grid[rows] = ahead[rows, morning:slots], ahead[rows, slots:]
            scenarios.append(normal.estimate(grid, first_day)[0] if np.isnan(grid).any() else grid)
        return np.array(scenarios)

    def _forecasts(self, archive: Archive) -> Floats:
        """(days, 2 * slots): for each day, the corrected forecast of the day before and itself. A day that has none
        while others do keeps its measurements, since the archive may be younger than the history.
        """
        grid, values = archive.grid, self.grids[archive.variable]
        origin = archive.hour_of(grid.clock.day_start(grid.first_day + grid.days - 2) + MORNING_HOUR * HOUR)
        by_hour = self.sources.corrections[archive.variable].applied(archive.rows(origin, origin, 42))
        ahead = np.hstack([np.roll(values, 1, axis=0), values])
        for back, hourly in enumerate(by_hour[::-1][: grid.days - 1]):
            row = grid.days - 1 - back
            times = grid.clock.day_start(grid.first_day + row) + grid.clock.step * np.arange(
                -len(values.T), len(values.T)
            )
            forecast = np.interp((times - origin + back * DAY) / HOUR, np.arange(len(hourly)), hourly)
            ahead[row] = np.where(np.isnan(forecast), ahead[row], forecast)
        return np.clip(ahead, *archive.history.settings.limits(archive.variable))


def training_weather(history: History, grid: Grid, load: Floats) -> TrainingWeather:
    """``load`` is (days, slots), with NaN where it is not valid."""
    settings, with_load = history.settings, ~np.isnan(load).all(axis=1)
    known, forecast = np.ones(grid.days, bool), _forecast_variables(history)
    grids, stations, corrections, left_out = {}, {}, {}, {}
    archives: dict[str, Archive] = {}
    chosen: Mapping[str, float] = {}
    for name in settings.weather_variables:
        holders = {id: each for id, each in candidates(history).items() if _holds(each, name)}
        if not holders:
            continue
        weights = StationWeights()
        if set(holders) != {OWN}:
            weights = stations[name] = _weighed(holders, name, grid, load, chosen, forecast.get(name, set()))
            chosen = weights.weights if name == "temperature" else chosen
        layers = blended(history, name, grid, Known(LATEST, LATEST), weights)[0]
        values = grid.place(layers.values)
        covered = mostly_known(np.isnan(values))
        if reason := _too_little(name, values, covered[with_load & known]):
            left_out[name] = reason
            continue
        whole = (
            Normal.fit(values, grid.first_day).estimate(values, grid.first_day)[0] if np.isnan(values).any() else values
        )
        grids[name], known = np.clip(whole, *settings.limits(name)), covered if name == "temperature" else known
        archive = Archive(history, name, weights, grid, layers.measured)
        corrections[name] = _trained_correction(archive, grids[name], name in forecast)
        archives |= {name: archive} if name in forecast else {}
    sources = WeatherSources({name: stations[name] for name in grids if name in stations}, corrections, left_out)
    return TrainingWeather(grids, known, sources, archives, bool(forecast), grid.first_day)


def _holds(history: History, variable: str) -> bool:
    return variable in history.weather or any(variable in issue.readings for issue in history.issues)


def _forecast_variables(history: History) -> dict[str, set[str]]:
    """The stations whose recent runs carry each variable."""
    found: dict[str, set[str]] = {}
    newest = max((each.issues[-1].issued_at for each in candidates(history).values() if each.issues), default=0)
    for name, station in candidates(history).items():
        for issue in station.issues:
            for variable in issue.readings if issue.issued_at >= newest - FORECAST_DAYS * DAY else ():
                found.setdefault(variable, set()).add(name)
    return found


def _too_little(variable: str, values: Floats, covered: Bools) -> str | None:
    """``covered`` has an entry for each day with load."""
    # A new series has few days, and its first and its last are seldom whole.
    most = min(0.9 * len(covered), len(covered) - 2)
    needed = min(most, TEMPERATURE_DAYS) if variable == "temperature" else OTHER_SHARE * len(covered)
    if covered.sum() < max(needed, 1):
        return f"It is known on only {covered.sum()} of the {len(covered)} days with load."
    if len(covered) > TEMPERATURE_DAYS and covered[-365:].mean() < 0.5:
        return "It is missing on most days of the last year."
    return "It never changes." if np.nanmin(values) == np.nanmax(values) else None


def _weighed(
    holders: Mapping[str, History],
    variable: str,
    grid: Grid,
    load: Floats,
    chosen: Mapping[str, float],
    forecast: set[str],
) -> StationWeights:
    """The temperature's weights are chosen by the load. Other variables follow them where they can."""
    lines = {name: layered(each, variable, grid, LATEST, each.issues).values for name, each in holders.items()}
    counts = {name: np.count_nonzero(~np.isnan(line)) for name, line in lines.items()}
    complete = [name for name in lines if counts[name] >= STATION_SHARE * max(counts.values())]
    # A station without forecasts would be silent in every forecast.
    eligible = [name for name in complete if name in forecast] or complete
    weights = dict.fromkeys(eligible, 1 / len(eligible))
    if variable == "temperature" and max(counts.values()):
        weights = choose_stations(
            _without_gaps({name: grid.place(lines[name]) for name in eligible}), load, grid.first_day
        )
    elif total := sum(chosen.get(name, 0) for name in eligible):
        weights = {name: chosen[name] / total for name in eligible if name in chosen}
    return StationWeights(weights, fit_offsets(lines, weights, grid.times))


def _without_gaps(grids: Mapping[str, Floats]) -> dict[str, Floats]:
    """Each station's gaps take the others' mean departure from their averages."""
    departures = np.array([grid - np.nanmean(grid) for grid in grids.values()])
    common = np.nansum(departures, axis=0) / np.maximum((~np.isnan(departures)).sum(axis=0), 1)
    return {name: np.where(np.isnan(grid), np.nanmean(grid) + common, grid) for name, grid in grids.items()}


def _trained_correction(archive: Archive, values: Floats, is_forecast: bool) -> TrainedCorrection:
    centre, spread, by_origin = float(values.mean()), float(values.std()) or 1.0, []
    issued = {issue.issued_at // DAY for each in candidates(archive.history).values() for issue in each.issues}
    if is_forecast and len(issued) >= FEWEST_RUN_DAYS and not np.isnan(archive.measured).all():
        last_midnight = archive.grid.end // DAY * DAY - DAY
        for hour in range(0, 24, ORIGIN_SPACING):
            origin = archive.hour_of(last_midnight + (hour + 1) * HOUR - 1)
            by_origin.append(archive.rows(origin, origin + HOUR, TRAINED_HOURS).last(CORRECTION_DAYS))
    return TrainedCorrection.fit(centre, spread, by_origin)
