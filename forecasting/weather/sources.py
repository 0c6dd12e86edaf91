"""Where a model's weather comes from: which stations, and how their forecasts are corrected."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.clock import DAY, HOUR, LATEST
from forecasting.core.grid import Grid
from forecasting.core.memo import Memo, fingerprint
from forecasting.history import History, WeatherIssue, runs_fingerprint
from forecasting.weather.correction import (
    AFTER,
    BEFORE,
    ORIGIN_SPACING,
    Corrected,
    ForecastRows,
    TrainedCorrection,
    corrected,
)
from forecasting.weather.layers import Layers, layered
from forecasting.weather.runs import Runs
from forecasting.weather.stations import StationWeights, candidates

KEPT_CORRECTIONS = 128
"""In one process, at some 50 kB each. Series that were trained together on the same stations share theirs."""
_CORRECTIONS = Memo(KEPT_CORRECTIONS)


@dataclass(frozen=True)
class WeatherSources:
    stations: Mapping[str, StationWeights] = field(default_factory=dict)
    """By variable. One that is not listed comes from the series' own weather."""
    corrections: Mapping[str, TrainedCorrection] = field(default_factory=dict)
    """By variable. The forecasts of one that is not listed are taken as they come, as in files of format 1."""
    left_out: Mapping[str, str] = field(default_factory=dict)
    """The variables that training had and did not use, each with the reason."""

    def of(self, variable: str) -> StationWeights:
        return self.stations.get(variable) or StationWeights()


@dataclass(frozen=True)
class Known:
    """The weather that a forecast may use."""

    measured_until: int
    issued_by: int
    with_forecasts: bool = True
    """If not, only an input that exists as forecasts alone is read from them."""

    def issues(self, history: History) -> Sequence[WeatherIssue]:
        return [issue for issue in history.issues if issue.issued_at <= self.issued_by]


def exists_only_as_forecasts(history: History, variable: str, grid: Grid) -> bool:
    return variable in history.settings.inputs and bool(np.isnan(history.values(variable, grid.start, grid.end)).all())


def blended(
    history: History, variable: str, grid: Grid, known: Known, stations: StationWeights
) -> tuple[Layers, dict[str, Layers]]:
    """A variable's layers over all of its stations, and those of each station that was read."""
    if exists_only_as_forecasts(history, variable, grid):
        runs = Runs.of(known.issues(history), variable, history.settings, grid.start, grid.clock.step)
        values, lead = runs.before_each(len(grid.times))
        return Layers(values, np.full(len(values), np.nan), lead, np.zeros(len(values), bool)), {}
    read: dict[str, Layers] = {}

    def layers_of(name: str, station: History) -> Layers:
        if name not in read:
            issues = known.issues(station) if known.with_forecasts else ()
            read[name] = layered(station, variable, grid, known.measured_until, issues)
        return read[name]

    values = stations.blend(history, grid.times, lambda *station: layers_of(*station).values)
    if not history.stations and len(read) == 1:
        return next(iter(read.values())), read
    measured = np.full(len(values), np.nan)
    if count := grid.index(known.measured_until):
        past = grid.times[:count]
        measured[:count] = stations.blend(history, past, lambda *station: layers_of(*station).measured[:count])
    # One station's measurement says more than the others' forecasts.
    values, layers = np.where(np.isnan(measured), values, measured), [*read.values()]
    lead = np.where(np.isnan(measured), np.fmax.reduce([each.lead for each in layers]), np.nan)
    replaced = np.any([each.replaced for name, each in read.items() if name in stations.weights], axis=0)
    return Layers(values, measured, lead, replaced | np.zeros(len(values), bool)), read


@dataclass(frozen=True)
class Archive:
    """One variable's runs and measurements by the hour, from which the rows of a correction are cut."""

    history: History
    variable: str
    stations: StationWeights
    grid: Grid
    measured: Floats
    """For each interval of the grid."""
    issued_by: int = LATEST
    """Later runs are not read."""
    _runs: dict[str, Runs] = field(default_factory=dict)

    def corrected(self, origin: int, trained: TrainedCorrection) -> Corrected:
        """From this origin to the end of the grid. It reads no later measurement, so later ones find it ready."""
        grid, issues = self.grid, {name: self._issues(each) for name, each in candidates(self.history).items()}
        newest = max((each[-1].issued_at for each in issues.values() if each), default=origin)
        # The earlier rows are cut an hour later at most, since a service issues its runs only at about the same time.
        cut, hours = max(origin, self.hour_of(newest) + HOUR - 1), -((origin - grid.end) // HOUR) + 1
        runs = {name: runs_fingerprint(each, self.variable) for name, each in issues.items()}
        stations = self.stations.weights, self.stations.offsets
        times = grid.start, grid.clock.step, origin, cut, hours
        limits = self.history.settings.limits(self.variable)
        key = fingerprint(trained.fingerprint, self.measured[: grid.index(origin)], runs, stations, times, limits)
        return _CORRECTIONS.get(key, lambda: corrected(self.rows(origin, cut, hours), trained))

    def rows(self, origin: int, issued_by: int, hours: int) -> ForecastRows:
        """``origin`` starts an hour of the grid. Each row before the last knows a day less."""
        grid, width = self.grid, BEFORE + hours + AFTER
        days = max((origin - grid.start) // DAY, 1)
        first = origin - (days - 1) * DAY - BEFORE * HOUR
        times = first + DAY * np.arange(days)[:, None] + HOUR * np.arange(width)

        def as_known(name: str, station: History) -> Floats:
            if name not in self._runs:
                self._runs[name] = Runs.of(self._issues(station), self.variable, station.settings, grid.start, HOUR)
            return self._runs[name].starting_at(first).as_known(issued_by - (days - 1) * DAY, days, width)

        places = (times - grid.start) // grid.clock.step
        inside = (places >= 0) & (places < len(self.measured)) & (times < origin)
        measured = np.where(inside, self.measured.take(places, mode="clip"), np.nan)
        forecast = self.stations.blend(self.history, times, as_known)
        with_runs = {name: each for name, each in candidates(self.history).items() if each.issues}
        if len(with_runs) < 2:
            return ForecastRows(forecast, forecast, measured, origin)
        forecasts = {name: as_known(name, each) for name, each in with_runs.items()}
        return ForecastRows(forecast, self.stations.plain_mean(forecasts, times), measured, origin)

    def fitted_origin(self, time: int) -> int:
        """The latest by this time of the origins that a correction is fitted for."""
        hour = self.hour_of(time)
        return hour - hour % DAY // HOUR % ORIGIN_SPACING * HOUR

    def _issues(self, station: History) -> list[WeatherIssue]:
        return [issue for issue in station.issues if issue.issued_at <= self.issued_by]

    def hour_of(self, time: int) -> int:
        """The start of the grid's hour that holds this time."""
        return time - (time - self.grid.start) % HOUR
