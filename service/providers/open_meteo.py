"""Open-Meteo, public or self-hosted: forecasts, and reanalysis for the past. See https://open-meteo.com/en/docs."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from forecasting.core.clock import DAY, HOUR, day_date
from forecasting.core.readings import Readings
from service.providers.checks import as_readings, checked_run, checked_times, checked_values
from service.providers.provider import Credit, Fetched, Place, bad_reply
from service.providers.transport import Transport

TITLE = "Open-Meteo"
CREDIT = Credit("Weather data by Open-Meteo.com", "https://open-meteo.com/")

_FIELDS = {
    "temperature": "temperature_2m",
    "humidity": "relative_humidity_2m",
    "wind_speed": "wind_speed_10m",
    "irradiance": "shortwave_radiation",
    "cloud_cover": "cloud_cover",
}
_WRONG_UNITS = ("°F", "km/h", "mp/h", "mph", "kn")
"""What it gives if it overlooks the units that were asked for."""
_FORECAST_DAYS = 9
"""From midnight UTC, which covers the seventh local day ahead in every zone."""
_PAST_DAYS = 2
"""These stay part of the run, and bridge the time since the last hour of reanalysis."""
_DAYS_PER_REQUEST = 366


@dataclass(frozen=True)
class OpenMeteo:
    transport: Transport
    url: str
    archive_url: str
    key: str | None = field(default=None, repr=False)

    def forecast(self, place: Place, now: int, last_modified: str | None = None) -> Fetched:
        period = {"forecast_days": str(_FORECAST_DAYS), "past_days": str(_PAST_DAYS)}
        return Fetched(*checked_run(TITLE, self._hourly(f"{self.url}/v1/forecast", place, period), now))

    def history_periods(self, start: int, now: int) -> list[tuple[int, int]]:
        """Whole days in UTC up to yesterday. For today, the archive would answer with a forecast."""
        today, length = now // DAY * DAY, _DAYS_PER_REQUEST * DAY
        return [(first, min(first + length, today)) for first in range(start // DAY * DAY, today, length)]

    def history(self, place: Place, start: int, end: int) -> Fetched:
        period = {"start_date": day_date(start // DAY).isoformat(), "end_date": day_date(end // DAY - 1).isoformat()}
        found = self._hourly(f"{self.archive_url}/v1/archive", place, period, (start, end))
        # The irradiance of the hour before the start comes with this period, and not with the one before.
        past = {name: each.between(start - HOUR, end) for name, each in found.items()}
        return Fetched({name: each for name, each in past.items() if len(each)})

    def _hourly(
        self, url: str, place: Place, period: Mapping[str, str], whole: tuple[int, int] | None = None
    ) -> dict[str, Readings]:
        """``whole`` is a period of which the reply must list every hour, if only with nulls."""
        latitude, longitude = place.rounded()
        query = {"latitude": latitude, "longitude": longitude, "hourly": ",".join(_FIELDS.values()), **period}
        query |= {"wind_speed_unit": "ms", "timeformat": "unixtime"} | ({"apikey": self.key} if self.key else {})
        document = self.transport.get(url, query).document
        try:
            hourly, units = dict(document["hourly"]), dict(document.get("hourly_units", {}))
        except (LookupError, TypeError, ValueError):
            raise bad_reply(TITLE, "holds no hourly weather") from None
        if any(unit in _WRONG_UNITS for unit in units.values()):
            raise bad_reply(TITLE, "is not in the units that were asked for")
        times = checked_times(TITLE, hourly.get("time"))
        if whole and not set(range(*whole, HOUR)).issubset(times.tolist()):
            raise bad_reply(TITLE, "does not cover the days that were asked for")
        found = {}
        for name, column in _FIELDS.items():
            # Irradiance is the mean of the hour before its time. The others are values at that moment.
            starts = times - HOUR if name == "irradiance" else times
            found[name] = as_readings(starts, checked_values(TITLE, name, hourly.get(column), len(times)))
        return found
