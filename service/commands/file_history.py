"""The history that the commands on a file work with: its load, and the weather from files and from a provider."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any, BinaryIO

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.clock import LATEST
from forecasting.core.readings import Readings
from forecasting.errors import ForecastingError, NotEnoughData
from forecasting.history import History, WeatherIssue
from forecasting.ingest import ReadOptions, Upload, read_upload
from forecasting.ingest.loading import archived_runs
from forecasting.ingest.settings_fit import finest_resolution, first_temperatures
from forecasting.series import SeriesSettings
from service.commands import options
from service.commands.terminal import Failure, note, warn


@dataclass(frozen=True)
class Files:
    history: History
    """With the archived runs, and with all other weather as if it were measured."""
    load_span: tuple[int, int]
    main: Mapping[str, Readings]
    weather_file: Mapping[str, Readings]

    def runs_ahead(self, as_of: int) -> list[WeatherIssue]:
        """Weather ahead is a forecast, and the bands must allow for its error. Weather beside load was measured."""
        runs = []
        for readings, since in ((self.weather_file, as_of), (self.main, max(as_of, self.load_span[1]))):
            ahead = {name: found.between(since, LATEST) for name, found in readings.items() if name != "load"}
            if filled := {name: found for name, found in ahead.items() if len(found)}:
                runs.append(WeatherIssue(as_of, filled))
        return runs


@contextmanager
def as_failure() -> Iterator[None]:
    try:
        yield
    except ForecastingError as error:
        raise Failure(error.detail, error.code) from error


def read_files(file: BinaryIO, flags: Mapping[str, Any]) -> Files:
    try:
        return _read_files(file, flags)
    except ForecastingError as error:
        raise Failure(error.detail + options.reading_hint(error.detail), error.code) from error


def merged(*histories: History) -> History:
    """Where several have a value, the last one's. Of runs issued at the same time, too, the last one's counts."""
    filled = [each for each in histories if len(each.load)]
    start, end = min(each.start for each in filled), max(each.end for each in filled)
    columns: dict[str, Floats] = {}
    for history in filled:
        for name in ("load", *history.weather):
            values = history.values(name, start, end)
            columns[name] = np.where(np.isnan(values), columns.get(name, values), values)
    runs = sorted((run for each in histories for run in each.issues), key=lambda run: run.issued_at)
    return History(histories[-1].settings, start, columns.pop("load"), columns, tuple(runs))


def _read_files(file: BinaryIO, flags: Mapping[str, Any]) -> Files:
    named = options.given(flags, (*options.SETTINGS, "latitude", "longitude"))
    settings = SeriesSettings(**named, inputs=flags["input"])
    upload = _read(file, settings, ReadOptions(**options.reading(flags)))
    if "load" not in upload.readings:
        raise NotEnoughData("The file holds no load. Name its column with load_column.")
    if flags["resolution_minutes"] is None:
        settings = replace(settings, resolution_minutes=finest_resolution(upload.readings["load"], settings))
    weather: Mapping[str, Readings] = {}
    if flags["weather_file"] is not None:
        weather = _read(flags["weather_file"], settings, ReadOptions(), weather_only=True, one_run=True).readings
    runs = () if flags["weather_forecasts"] is None else _runs(flags["weather_forecasts"], settings)
    history = merged(History.from_readings(settings, weather, runs), History.from_readings(settings, upload.readings))
    if history.load_span is None:
        raise NotEnoughData("No interval is even half measured. Check interval_minutes.")
    found = {*history.weather, *(name for run in runs for name in run.readings)}
    if missing := [name for name in settings.inputs if name not in found]:
        raise Failure(f"No file has values in a column named {missing[0]}. Check --input.", "unknown_column")
    start, end = history.load_span
    note(
        f"Read the load ({upload.interpretation.columns.get('load', 'load')!r}) from {settings.clock.text(start)} to "
        f"{settings.clock.text(end)}, as {settings.unit} at {settings.resolution_minutes} minutes, with "
        f"{', '.join(history.weather) or 'no weather'}."
    )
    return Files(history, history.load_span, upload.readings, weather)


def _runs(file: BinaryIO, settings: SeriesSettings) -> tuple[WeatherIssue, ...]:
    try:
        runs = archived_runs(_read(file, settings, ReadOptions(), weather_only=True))
    except ForecastingError as error:
        raise Failure(f"--weather-forecasts: {error.detail}", error.code) from error
    first, last = (settings.clock.text(run.issued_at) for run in (runs[0], runs[-1]))
    note(f"Read {len(runs):,} weather forecast runs, issued from {first} to {last}.")
    return runs


def _read(file: BinaryIO, settings: SeriesSettings, how: ReadOptions, **kind: bool) -> Upload:
    upload = read_upload(options.read_file(file), settings, how, **kind)
    warn(map(vars, (*upload.warnings, *first_temperatures(upload, settings, how))))
    return upload
