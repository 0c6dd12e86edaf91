"""MET Norway's Locationforecast 2.0: forecasts only. See https://api.met.no/doc/TermsOfService."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import DAY, HOUR
from forecasting.core.readings import Readings
from forecasting.errors import Notice
from service.providers.checks import as_readings, checked_run, checked_times, checked_values
from service.providers.provider import Credit, Fetched, Place, ProviderError, bad_reply
from service.providers.transport import Transport, http_time, seconds_until

TITLE = "MET Norway"
CREDIT = Credit("Based on data from MET Norway", "https://api.met.no/")

_FIELDS = {
    "temperature": ("air_temperature", "celsius"),
    "humidity": ("relative_humidity", "%"),
    "wind_speed": ("wind_speed", "m/s"),
    "cloud_cover": ("cloud_area_fraction", "%"),
}
_LONGEST_STEP = 6 * HOUR
_SHAPE_HOURS = 48
_DEPRECATED = Notice("provider_deprecated", f"{TITLE} will withdraw this version of its API. Upgrade Clearload.")


@dataclass(frozen=True)
class MetNorway:
    transport: Transport
    url: str

    def forecast(self, place: Place, now: int, last_modified: str | None = None) -> Fetched:
        query = dict(zip(("lat", "lon"), place.rounded(), strict=True))
        reply = self.transport.get(f"{self.url}/weatherapi/locationforecast/2.0/compact", query, last_modified)
        fresh_for = seconds_until(reply.headers, "Expires", now)
        if reply.status == 304:
            return Fetched({}, (), last_modified, fresh_for)
        try:
            readings, warnings = checked_run(TITLE, _readings(reply.document), now)
        except ProviderError as error:
            error.wait = fresh_for
            raise
        modified = reply.headers.get("Last-Modified", "")
        warnings += (_DEPRECATED,) if reply.status == 203 else ()
        return Fetched(readings, warnings, modified if http_time(modified) else None, fresh_for)

    def history_periods(self, start: int, now: int) -> list[tuple[int, int]]:
        return []

    def history(self, place: Place, start: int, end: int) -> Fetched:
        return Fetched({})


def _readings(document: Any) -> dict[str, Readings]:
    try:
        steps, units = document["properties"]["timeseries"], dict(document["properties"]["meta"]["units"])
        moments = [datetime.fromisoformat(step["time"]) for step in steps]
        details = [dict(step["data"].get("instant", {}).get("details", {})) for step in steps]
    except (LookupError, TypeError, ValueError, AttributeError):
        raise bad_reply(TITLE, "holds no readable time series") from None
    times = checked_times(TITLE, [int(moment.timestamp()) if moment.tzinfo else None for moment in moments])
    seconds = np.minimum(np.diff(times, append=times[-1] + HOUR), _LONGEST_STEP)
    found = {}
    for name, (column, unit) in _FIELDS.items():
        if units.get(column, unit) != unit:
            raise bad_reply(TITLE, f"does not give {column} in {unit}")
        values = checked_values(TITLE, name, [each.get(column) for each in details], len(times))
        found[name] = as_readings(times, values, seconds)
    return found | {"temperature": hourly_temperature(found["temperature"])}


def hourly_temperature(readings: Readings) -> Readings:
    """Fills the six-hourly steps with the daily cycle of the run's first two days, and keeps every given value.

    A straight line between those steps would cut off the afternoon's peak.
    """
    starts, values = readings.starts, readings.values
    if len(starts) <= _SHAPE_HOURS or starts[_SHAPE_HOURS] - starts[0] != _SHAPE_HOURS * HOUR:
        return readings
    cycle = _daily_cycle(starts, values)
    hours = np.concatenate(
        [np.arange(start, start + length, HOUR) for start, length in zip(starts, readings.seconds, strict=True)]
    )
    filled = np.interp(hours, starts, values - cycle[starts % DAY // HOUR]) + cycle[hours % DAY // HOUR]
    return as_readings(hours, np.round(filled, 2))


def _daily_cycle(starts: Ints, values: Floats) -> Floats:
    """By hour in UTC, the first two days' mean departure from their straight trend."""
    departures = values[:_SHAPE_HOURS] - np.linspace(values[0], values[_SHAPE_HOURS], _SHAPE_HOURS, endpoint=False)
    return np.bincount(starts[:_SHAPE_HOURS] % DAY // HOUR, departures, 24) / (_SHAPE_HOURS / 24)
