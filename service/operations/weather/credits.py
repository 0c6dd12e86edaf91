"""The credit that each weather provider's terms ask for, wherever its data is shown."""

from collections.abc import Iterable

from service.providers.provider import Credit
from service.providers.registry import CREDITS
from service.storage.weather.stations import Station


def credits_of(stations: Iterable[Station]) -> list[Credit]:
    providers = {station.provider for station in stations}
    return [credit for provider, credit in CREDITS.items() if provider in providers]
