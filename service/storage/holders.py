"""What holds observations and weather forecast runs: a series or a station. Each kind has tables of its own."""

from dataclasses import dataclass
from typing import Protocol

from sqlalchemy import Table

from forecasting.core.clock import Clock
from forecasting.series import SeriesSettings
from service.storage.schema import station_tables, tables


@dataclass(frozen=True, eq=False)
class Kind:
    noun: str
    collection: str
    """Its name in URLs."""
    rows: Table
    blocks: Table
    runs: Table

    @property
    def owner(self) -> str:
        """The column of ``blocks`` and ``runs`` that holds the key."""
        return f"{self.noun}_key"


SERIES = Kind("series", "series", tables.series, tables.reading_blocks, tables.weather_issues)
STATION = Kind(
    "station",
    "stations",
    station_tables.stations,
    station_tables.station_reading_blocks,
    station_tables.station_weather_issues,
)


class Holder(Protocol):
    @property
    def kind(self) -> Kind: ...

    @property
    def key(self) -> int: ...

    @property
    def id(self) -> str: ...

    @property
    def settings(self) -> SeriesSettings:
        """Those under which its files are read."""

    @property
    def clock(self) -> Clock: ...
