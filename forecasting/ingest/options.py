"""What the sender may say about a file, where the file does not settle the matter."""

from dataclasses import dataclass

from forecasting.errors import InvalidInput
from forecasting.ingest.wording import quoted

_CHOICES = {"label": ("start", "end"), "date_order": ("dmy", "mdy", "ymd"), "decimal": (".", ",")}


@dataclass(frozen=True)
class ReadOptions:
    """The upload parameters; docs/uploads.md describes each."""

    load_column: str | None = None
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


def invalid_option(detail: str) -> InvalidInput:
    return InvalidInput(detail, code="invalid_option")
