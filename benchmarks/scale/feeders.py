"""A synthetic network of 15-minute feeders whose load runs up to now, as the files that its systems would send."""

import time
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from forecasting import SeriesSettings
from forecasting.core.arrays import Ints
from forecasting.core.clock import DAY, HOUR
from forecasting.evaluation.synthetic import synthetic_history

SETTINGS: dict[str, Any] = {"timezone": "America/New_York", "resolution_minutes": 15, "unit": "kW", "country": "US"}
STATIONS = 4
PER_SUBSTATION = 50
WEATHER_RUNS, RUN_DAYS = 10, 3
_NOISE = 0.02
_LONGEST_DAYS = 200
_TEXTS = np.array([str(number) for number in range(10_000)], object)


class Feeders:
    """Feeder ``n`` is the town of its station, with noise of its own. Each substation lies by one station."""

    def __init__(self, count: int) -> None:
        settings = SeriesSettings(**SETTINGS)
        self.clock, self.now = settings.clock, int(time.time()) // HOUR * HOUR
        self.names = [f"feeder-{number:05}" for number in range(count)]
        self.substations = {
            f"substation-{first // PER_SUBSTATION:03}": self.names[first : first + PER_SUBSTATION]
            for first in range(0, count, PER_SUBSTATION)
        }
        span = self.clock.local(self.now - _LONGEST_DAYS * DAY), self.clock.local(self.now + RUN_DAYS * DAY)
        self._towns = [synthetic_history(settings, *span, seed) for seed in range(STATIONS)]
        self._known_stamps: dict[tuple[int, int], list[str]] = {}

    def station_of(self, name: str) -> int:
        return _number(name) // PER_SUBSTATION % STATIONS

    def wide(self, names: Sequence[str], start: int, end: int) -> bytes:
        """A column for each feeder."""
        rows = _TEXTS[np.column_stack([self._load(name, start, end) for name in names])].tolist()
        lines = (f"{stamp},{','.join(row)}" for stamp, row in zip(self._stamps(start, end), rows, strict=True))
        return "\n".join([",".join(["timestamp", *names]), *lines]).encode()

    def long(self, names: Sequence[str], start: int, end: int) -> bytes:
        """A row for each feeder and interval."""
        stamps = self._stamps(start, end)
        lines = (
            f"{stamp},{name},{load}"
            for name in names
            for stamp, load in zip(stamps, self._load(name, start, end).tolist(), strict=True)
        )
        return "\n".join(["timestamp,feeder,load", *lines]).encode()

    def single(self, name: str, start: int, end: int) -> bytes:
        return self.wide([name], start, end).replace(name.encode(), b"load", 1)

    def weather(self, station: int, start: int, end: int) -> bytes:
        """Hourly."""
        values = self._towns[station].values("temperature", start, end)[:: self.clock.per_hour].tolist()
        lines = map("{},{}".format, map(self.clock.text, range(start, end, HOUR)), values)
        return "\n".join(["timestamp,temperature", *lines]).encode()

    def weather_runs(self, station: int) -> Iterator[tuple[str, bytes]]:
        """One a day, each with its time of issue."""
        for issued_at in range(self.now - (WEATHER_RUNS - 1) * DAY, self.now + 1, DAY):
            yield self.clock.text(issued_at), self.weather(station, issued_at, issued_at + RUN_DAYS * DAY)

    def _load(self, name: str, start: int, end: int) -> Ints:
        town = self._towns[self.station_of(name)].values("load", start, end)
        return np.rint(town * np.random.default_rng([_number(name), start]).normal(1, _NOISE, len(town))).astype(int)

    def _stamps(self, start: int, end: int) -> list[str]:
        if (start, end) not in self._known_stamps:
            self._known_stamps[start, end] = [self.clock.text(each) for each in range(start, end, self.clock.step)]
        return self._known_stamps[start, end]


def _number(name: str) -> int:
    return int(name.rpartition("-")[2])
