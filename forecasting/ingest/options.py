"""What the sender may say about a file, where the file does not settle the matter."""

from dataclasses import dataclass

from forecasting.core.variables import VARIABLES
from forecasting.errors import InvalidInput
from forecasting.ingest.wording import quoted

_CHOICES = {"label": ("start", "end"), "date_order": ("dmy", "mdy", "ymd"), "decimal": (".", ",")}


@dataclass(frozen=True)
class ReadOptions:
    """The upload parameters; docs/uploads.md describes each."""

    load_column: str | tuple[str, ...] | None = None
    """Several are added up."""
    timestamp_column: str | None = None
    temperature_column: str | None = None
    label: str | None = None
    timezone: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    interval_minutes: int | None = None
    encoding: str | None = None
    load_unit: str | None = None
    temperature_unit: str | None = None
    sheet: str | None = None
    filter: tuple[str, ...] = ()
    cumulative: bool | None = None
    resample: bool = False
    humidity_column: str | None = None
    wind_speed_column: str | None = None
    irradiance_column: str | None = None
    cloud_cover_column: str | None = None

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if getattr(self, name) not in (None, *choices):
                raise invalid_option(f"{name} must be {' or '.join(map(quoted, choices))}.")
        if self.interval_minutes is not None and self.interval_minutes not in range(1, 1441):
            raise invalid_option("interval_minutes must be a whole number from 1 to 1440.")
        object.__setattr__(self, "filter", (self.filter,) if isinstance(self.filter, str) else tuple(self.filter))
        for condition in self.filter:
            if "=" not in condition:
                raise invalid_option(f"filter {quoted(condition)} must have the form COLUMN=VALUE.")
        if not isinstance(self.cumulative, bool | None) or not isinstance(self.resample, bool):
            raise invalid_option("cumulative and resample must each be true or false.")
        if not isinstance(self.load_column, str | None):
            given = tuple(self.load_column)
            object.__setattr__(self, "load_column", given[0] if len(given) == 1 else given or None)

    @property
    def load_columns(self) -> tuple[str, ...]:
        return self.columns_of("load")

    @property
    def value_columns(self) -> tuple[str, ...]:
        """All that the sender named for the load or for weather."""
        return tuple(name for variable in VARIABLES for name in self.columns_of(variable))

    def columns_of(self, variable: str) -> tuple[str, ...]:
        given = getattr(self, f"{variable}_column", None)
        return (given,) if isinstance(given, str) else given or ()


def invalid_option(detail: str) -> InvalidInput:
    return InvalidInput(detail, code="invalid_option")
