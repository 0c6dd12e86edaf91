"""What reading a file yields."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from forecasting.core.readings import Readings
from forecasting.errors import Notice
from forecasting.history import WeatherIssue


@dataclass(frozen=True)
class Interpretation:
    """How a file was read. A field is None where the question did not arise."""

    format: str
    """csv (any delimiter), json, jsonl, xlsx, xls, ods, parquet, nem12, mms, green-button, entsoe, nws-grid, influxdb
    or dataframe."""
    compression: str | None = None
    """gzip or zip."""
    encoding: str | None = None
    delimiter: str | None = None
    sheet: str | None = None
    header_row: int | None = None
    layout: str = "long"
    """long (a row for each time) or wide (a row for each day, a column for each interval)."""
    publisher: str | None = None
    """The publisher whose standing conventions were applied."""
    rows: int = 0
    """Rows of data, after any filter."""
    timestamp_columns: tuple[str, ...] = ()
    columns: dict[str, str] = field(default_factory=dict)
    """The file's column for each variable. Columns that were added up are joined by " + "."""
    units: dict[str, str] = field(default_factory=dict)
    """The unit that each variable had in the file, before conversion."""
    unused_columns: tuple[str, ...] = ()
    filter: tuple[str, ...] = ()
    timezone: str | None = None
    """The file's clock, or None if every time gave its own offset."""
    label: str = "start"
    date_order: str | None = None
    decimal: str | None = None
    interval_minutes: float | None = None
    """What most rows cover."""
    cumulative: bool | None = None
    """Whether the load was taken from the differences of a meter's register."""

    def to_dict(self) -> dict[str, Any]:
        return {name: list(value) if isinstance(value, tuple) else value for name, value in asdict(self).items()}


@dataclass(frozen=True)
class Upload:
    readings: Mapping[str, Readings]
    """By variable, in the series' units. A variable with no values is left out."""
    interpretation: Interpretation
    warnings: tuple[Notice, ...] = ()
    runs: tuple[WeatherIssue, ...] = ()
    """The weather forecast runs of a table with an ``issued_at`` column, oldest first. ``readings`` then has the
    newest run's value for each time."""
