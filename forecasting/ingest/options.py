"""What the sender may say about a file, where the file does not settle the matter."""

from dataclasses import dataclass

from forecasting.errors import InvalidInput


@dataclass(frozen=True)
class ReadOptions:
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
        if self.label not in (None, "start", "end"):
            raise InvalidInput("label must be start or end.", code="invalid_option")
