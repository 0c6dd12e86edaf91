"""Every kind of alert. One that repeats a forecast's warning has that warning's code."""

from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

from forecasting.core.clock import HOUR, Clock

SEVERITIES = ("alarm", "warning")


class Kind(NamedTuple):
    title: str
    severity: str


OF_STORAGE = {
    "no_load": Kind("No load", "warning"),
    "stale_load": Kind("Load is late", "warning"),
    "future_load": Kind("Load in the future", "warning"),
    "no_model": Kind("No model", "warning"),
    "schedule_failed": Kind("Schedule failed", "alarm"),
    "schedule_overdue": Kind("Schedule overdue", "alarm"),
    "training_failed": Kind("Training failed", "alarm"),
    "export_failed": Kind("Export failed", "alarm"),
}
"""Read from the database whenever the list is asked for, so they show even when no worker runs."""

OF_WARNINGS = {
    "fallback": Kind("Fallback forecast", "alarm"),
    "weather_estimated": Kind("No weather forecast", "warning"),
    "weather_out_of_range": Kind("Unusual weather", "warning"),
    "weather_forecast_implausible": Kind("Implausible weather forecast", "warning"),
    "station_silent": Kind("Silent station", "warning"),
    "holidays_changed": Kind("Holidays changed", "warning"),
    "calendar_empty": Kind("No holidays known", "warning"),
    "level_shift": Kind("Shift of level", "warning"),
    "load_replaced": Kind("Faulty readings", "warning"),
    "load_implausible": Kind("Implausible load", "alarm"),
    "load_at_zero": Kind("Load at zero", "warning"),
    "load_jump": Kind("Jump in load", "warning"),
    "load_gaps": Kind("Gaps in load", "warning"),
    "member_silent": Kind("Silent member", "warning"),
    "member_fallback": Kind("Member on a fallback", "warning"),
    "member_unavailable": Kind("Member without a forecast", "alarm"),
}
"""The warnings of tomorrow's forecast that someone should act on."""

KINDS = {
    **OF_STORAGE,
    **OF_WARNINGS,
    "no_forecast": Kind("No forecast", "alarm"),
    "over_capacity": Kind("Over capacity", "alarm"),
    "accuracy_degraded": Kind("Accuracy degraded", "alarm"),
    "not_scored": Kind("Not scored", "warning"),
}


class Finding(NamedTuple):
    code: str
    since: int
    detail: str
    title: str
    severity: str


def finding(code: str, since: int, detail: str) -> Finding:
    return Finding(code, since, detail, *KINDS[code])


@dataclass(frozen=True)
class Alert:
    """A series has one at most of each code."""

    series_key: int
    series_id: str
    timezone: str
    finding: Finding

    @property
    def name(self) -> tuple[str, str]:
        return self.series_id, self.finding.code

    def document(self) -> dict[str, Any]:
        """As the API and webhooks give it."""
        since = _clock(self.timezone).text(self.finding.since)
        return {"series": self.series_id, **self.finding._asdict(), "since": since}


@cache
def _clock(timezone: str) -> Clock:
    return Clock(timezone, HOUR)
