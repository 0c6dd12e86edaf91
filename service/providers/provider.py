"""What every weather provider offers, and how it fails."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

from forecasting.core.readings import Readings
from forecasting.errors import ForecastingError, Notice


class ProviderError(ForecastingError):
    """A provider gave nothing that can be used. The message never holds a key or a URL."""

    code = "provider_unavailable"

    def __init__(self, detail: str, *, code: str | None = None, wait: int = 0) -> None:
        super().__init__(detail, code=code)
        self.wait = wait
        """The seconds for which the provider is not to be asked again."""


THROTTLED = "provider_throttled"


def bad_reply(title: str, fault: str) -> ProviderError:
    return ProviderError(f"The reply of {title} {fault}, so none of it was used.", code="provider_bad_reply")


@dataclass(frozen=True)
class Credit:
    """What a provider's licence asks to have shown with its data."""

    text: str
    url: str
    licence: str = "CC BY 4.0"
    licence_url: str = "https://creativecommons.org/licenses/by/4.0/"

    def __str__(self) -> str:
        return f"{self.text} ({self.url}), under {self.licence} ({self.licence_url})."


@dataclass(frozen=True)
class Place:
    latitude: float
    longitude: float

    def rounded(self) -> tuple[str, str]:
        """With four decimals, which is about 10 m. MET Norway refuses more."""
        return f"{self.latitude:z.4f}", f"{self.longitude:z.4f}"


@dataclass(frozen=True)
class Fetched:
    readings: Mapping[str, Readings]
    """By variable. Empty if there is nothing new."""
    warnings: tuple[Notice, ...] = ()
    last_modified: str | None = None
    """To send back with the next request."""
    fresh_for: int = 0
    """The seconds for which the provider is not to be asked again about this place."""


class Provider(Protocol):
    def forecast(self, place: Place, now: int, last_modified: str | None = None) -> Fetched:
        """The newest run."""

    def history_periods(self, start: int, now: int) -> list[tuple[int, int]]:
        """The past from ``start`` on, oldest first, in the parts that one request takes. None if it has no history."""

    def history(self, place: Place, start: int, end: int) -> Fetched:
        """The weather of one of those periods."""
