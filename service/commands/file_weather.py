"""``--provider``: weather for a file of load, fetched as the command runs."""

import time
from collections.abc import Mapping
from typing import Any

from forecasting.core.clock import DAY
from forecasting.errors import NotEnoughData
from forecasting.history import History, WeatherIssue
from service.commands.file_history import Files, merged
from service.commands.terminal import Failure, note, warn
from service.errors import CannotStart
from service.providers.provider import Place
from service.providers.registry import CREDITS, provider_named
from service.settings import Settings


def now() -> int:
    return int(time.time())


def with_fetched_weather(files: Files, flags: Mapping[str, Any], until: int, issued_at: int | None) -> History:
    """Adds the past weather up to ``until`` and, given ``issued_at``, the newest run. The files' own values stay."""
    try:
        setup = Settings.from_environment()
    except CannotStart as error:
        raise Failure(str(error)) from None
    name, settings = flags["provider"], files.history.settings
    provider, place = provider_named(name, setup), Place(flags["latitude"], flags["longitude"])
    start = max(files.load_span[0], until - setup.weather_history_days * DAY)
    periods = provider.history_periods(start, min(until + DAY, now())) if setup.weather_history_days else []
    if not periods and issued_at is None:
        raise NotEnoughData(f"{name} gives no past weather, and its forecast of today says nothing of a past day.")
    parts = []
    for period in periods:
        if readings := provider.history(place, *period).readings:
            parts.append(History.of_station(settings, "C", readings))
    if not any("temperature" in each.weather for each in (*parts, files.history)):
        raise NotEnoughData(
            f"{name} gives no past weather, and no file has any, so a model could not learn what the weather does to "
            "this load. Add measured temperatures with --weather-file, or fetch them with --provider open-meteo."
        )
    if issued_at is not None:
        run = provider.forecast(place, now())
        warn(map(vars, run.warnings))
        parts.append(History.of_station(settings, "C", {}, [WeatherIssue(issued_at, run.readings)]))
    if periods and start > files.load_span[0]:
        note(f"Fetched weather from {settings.clock.text(start)} on, as CLEARLOAD_WEATHER_HISTORY_DAYS allows.")
    note(str(CREDITS[name]))
    return merged(*parts, files.history)
