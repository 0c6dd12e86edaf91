"""The credit that each weather provider's terms ask for, wherever its data is shown."""

from collections.abc import Iterable
from dataclasses import dataclass

from service.storage.weather.stations import Station


@dataclass(frozen=True)
class Credit:
    text: str
    url: str
    licence: str = "CC BY 4.0"
    licence_url: str = "https://creativecommons.org/licenses/by/4.0/"


CREDITS = {
    "open-meteo": Credit("Weather data by Open-Meteo.com", "https://open-meteo.com/"),
    "met-norway": Credit("Data from MET Norway", "https://www.met.no/en"),
}


def credits_of(stations: Iterable[Station]) -> list[Credit]:
    providers = {station.provider for station in stations}
    return [credit for provider, credit in CREDITS.items() if provider in providers]
