"""Alerts as the overview's badges."""

from collections.abc import Iterable
from dataclasses import dataclass

from service.console.remedies import advice
from service.operations.alerts.kinds import Alert

_PAGES = {
    **dict.fromkeys(("no_model", "training_failed", "fallback", "holidays_changed"), "models"),
    **dict.fromkeys(("schedule_failed", "schedule_overdue", "export_failed"), "schedules"),
    **dict.fromkeys(("accuracy_degraded", "not_scored"), "accuracy"),
    **dict.fromkeys(("no_forecast", "over_capacity", "level_shift"), "forecast"),
    **dict.fromkeys(("weather_out_of_range", "calendar_empty"), "forecast"),
    **dict.fromkeys(("member_silent", "member_fallback", "member_unavailable"), "members"),
}
"""Every other alert is put right under Data."""


@dataclass(frozen=True)
class Concern:
    title: str
    level: str
    """``alarm`` or ``warning``."""
    page: str
    """Where it is put right."""
    detail: str


def concerns(alerts: Iterable[Alert]) -> list[Concern]:
    """Alarms first."""
    found = sorted((alert.finding for alert in alerts), key=lambda each: each.severity)
    return [Concern(each.title, each.severity, _PAGES.get(each.code, "data"), advice(each)) for each in found]
