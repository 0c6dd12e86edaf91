"""Everything known about a series: load, measured weather, weather forecasts and events."""

import hashlib
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from forecasting.calendars.rules import CalendarRules
from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import Moment
from forecasting.core.memo import fingerprint
from forecasting.core.readings import Readings
from forecasting.core.strays import without_strays
from forecasting.core.temperature import converted_temperatures
from forecasting.core.variables import WEATHER_VARIABLES
from forecasting.events import Event
from forecasting.series import SeriesSettings


@dataclass(frozen=True)
class WeatherIssue:
    """One weather forecast run, by variable."""

    issued_at: int
    readings: Mapping[str, Readings]


def runs_fingerprint(issues: Iterable[WeatherIssue], variable: str | None = None) -> bytes:
    """Of these runs, or of what they say of one variable."""
    digest = hashlib.sha256()
    for issue in issues:
        for name, each in issue.readings.items():
            if variable in (None, name):
                content = each.content
                digest.update(f"{issue.issued_at} {name} {len(content)};".encode() + content)
    return digest.digest()


@dataclass(frozen=True)
class History:
    """Values on the series' intervals from ``start``, uncleaned, with NaN where there is none."""

    settings: SeriesSettings
    start: int
    load: Floats
    weather: Mapping[str, Floats] = field(default_factory=dict)
    issues: tuple[WeatherIssue, ...] = ()
    """Oldest first."""
    events: tuple[Event, ...] = ()
    stations: Mapping[str, "History"] = field(default_factory=dict)
    """The weather of the stations that it may use, by id, each under this series' settings. See ``with_stations``."""
    calendar: CalendarRules = field(default_factory=CalendarRules)
    """A model puts its own here as it forecasts."""

    def __post_init__(self) -> None:
        given = {*self.weather, *(name for issue in self.issues for name in issue.readings)}
        if unknown := sorted(given.difference(self.settings.weather_variables)):
            warnings.warn(
                f"No model reads {', '.join(map(repr, unknown))}. Name it in the settings' inputs, or use one of "
                f"{', '.join(self.settings.weather_variables)}.",
                stacklevel=3,
            )

    def __repr__(self) -> str:
        settings, span = self.settings, self.load_span
        load = "load from " + " to ".join(map(settings.clock.text, span)) if span else "no load"
        parts = [f"{load} in {settings.unit} at {settings.resolution_minutes} minutes", *self.weather]
        counts = {"weather forecast runs": self.issues, "stations": self.stations, "events": self.events}
        return f"<History of {', '.join([*parts, *(f'{len(each)} {name}' for name, each in counts.items() if each)])}>"

    @classmethod
    def from_readings(
        cls,
        settings: SeriesSettings,
        readings: Mapping[str, Readings],
        issues: Iterable[WeatherIssue] = (),
        events: Iterable[Event] = (),
    ) -> "History":
        clock = settings.clock
        means = {name: found.by_interval(clock) for name, found in readings.items() if len(found)}
        start = min((int(found.starts[0]) for found in means.values()), default=clock.phase)
        end = max((int(found.starts[-1]) + clock.step for found in means.values()), default=start)
        columns = {name: np.full((end - start) // clock.step, np.nan) for name in {"load": None, **means}}
        for name, found in means.items():
            # On a ramp, a few minutes of an interval say little about its average load.
            usable = found.select(2 * found.seconds >= clock.step) if name == "load" else found
            columns[name][(usable.starts - start) // clock.step] = usable.values
        load = columns.pop("load")
        return cls(
            settings, start, load, columns, tuple(sorted(issues, key=lambda issue: issue.issued_at)), tuple(events)
        )

    @classmethod
    def of_station(
        cls,
        settings: SeriesSettings,
        temperature_unit: str,
        readings: Mapping[str, Readings],
        issues: Iterable[WeatherIssue] = (),
    ) -> "History":
        """A station's weather, with temperatures in ``temperature_unit``, as a series with these settings needs it."""

        def converted(found: Mapping[str, Readings]) -> dict[str, Readings]:
            weather = {name: each for name, each in found.items() if name in WEATHER_VARIABLES}
            if "temperature" in weather and temperature_unit != settings.temperature_unit:
                values = weather["temperature"].values
                values = converted_temperatures(values, temperature_unit, settings.temperature_unit)
                weather["temperature"] = replace(weather["temperature"], values=values)
            return weather

        runs = [WeatherIssue(issue.issued_at, converted(issue.readings)) for issue in issues]
        return cls.from_readings(settings, converted(readings), runs)

    def with_stations(self, stations: Mapping[str, "History"]) -> "History":
        """With the weather of these histories as its stations. They may have other units and resolutions."""
        return replace(self, stations={name: each._as_station_of(self.settings) for name, each in stations.items()})

    def _as_station_of(self, settings: SeriesSettings) -> "History":
        seconds = np.full(len(self.load), self.settings.clock.step)
        readings = {
            name: Readings(self.times, seconds, values).select(~np.isnan(values))
            for name, values in self.weather.items()
        }
        return History.of_station(settings, self.settings.temperature_unit, readings, self.issues)

    def fingerprint(self) -> bytes:
        """The same only for histories that hold the same."""
        stations = {name: each.fingerprint() for name, each in self.stations.items()}
        described = repr((self.settings, self.start, self.events, self.calendar))
        return fingerprint(described, self.load, self.weather, runs_fingerprint(self.issues), stations)

    @property
    def all_issues(self) -> list[WeatherIssue]:
        """Its own weather forecast runs, and then those of each station."""
        return [issue for each in (self, *self.stations.values()) for issue in each.issues]

    @property
    def end(self) -> int:
        return self.start + len(self.load) * self.settings.clock.step

    @property
    def times(self) -> Ints:
        return np.arange(self.start, self.end, self.settings.clock.step)

    @property
    def load_span(self) -> tuple[int, int] | None:
        """The start of the first load interval and the end of the last, leaving out strays with a mistyped date."""
        step = self.settings.clock.step
        times = without_strays(self.start + np.flatnonzero(~np.isnan(self.load)) * step, step)
        return (int(times[0]), int(times[-1]) + step) if len(times) else None

    def values(self, variable: str, start: int, end: int) -> Floats:
        """A copy of one variable between two interval boundaries, padded with NaN."""
        step = self.settings.clock.step
        result = np.full(max(end - start, 0) // step, np.nan)
        stored = self.load if variable == "load" else self.weather.get(variable)
        low, high = max(start, self.start), min(end, self.end)
        if stored is not None and low < high:
            source = slice((low - self.start) // step, (high - self.start) // step)
            result[(low - start) // step : (high - start) // step] = stored[source]
        return result

    def between(self, start: Moment | None = None, end: Moment | None = None) -> "History":
        """The intervals that lie wholly in a period, and the weather forecasts issued by its end."""
        clock = self.settings.clock
        return self.cut(
            None if start is None else clock.time(start, "start"), None if end is None else clock.time(end, "end")
        )

    def cut(self, start: int | None, end: int | None) -> "History":
        """As ``between``, for times in seconds."""
        clock = self.settings.clock
        low = self.start if start is None else max(self.start, clock.ceil(start))
        high = self.end if end is None else min(self.end, clock.floor(end))
        return replace(
            self,
            start=low,
            load=self.values("load", low, high),
            weather={name: self.values(name, low, high) for name in self.weather},
            issues=tuple(issue for issue in self.issues if end is None or issue.issued_at <= end),
            stations={name: station.cut(start, end) for name, station in self.stations.items()},
        )
