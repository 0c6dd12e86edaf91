"""What needs a dispatcher's attention in a series."""

from dataclasses import dataclass

from forecasting.core.clock import DAY, HOUR
from forecasting.features.freshness import MODEL_DAYS
from service.api.blueprint import context
from service.console.remedies import advice
from service.operations import jobs
from service.operations.forecasts.accuracy import AccuracyReport
from service.operations.forecasts.forecasts import ServedForecast
from service.operations.schedules import schedules
from service.operations.series.series import Overview

LATE_SECONDS = 3 * HOUR
_WARNINGS = {
    "fallback": ("Fallback forecast", "alarm", "models"),
    "weather_out_of_range": ("Unusual weather", "warning", "forecast"),
    "weather_forecast_implausible": ("Implausible weather forecast", "warning", "data"),
    "station_silent": ("Silent station", "warning", "data"),
    "holidays_changed": ("Holidays changed", "warning", "models"),
    "calendar_empty": ("No holidays known", "warning", "forecast"),
    "load_replaced": ("Faulty readings", "warning", "data"),
    "load_implausible": ("Implausible load", "alarm", "data"),
    "load_at_zero": ("Load at zero", "warning", "data"),
    "load_jump": ("Jump in load", "warning", "data"),
    "load_gaps": ("Gaps in load", "warning", "data"),
}


@dataclass(frozen=True)
class Concern:
    title: str
    level: str
    """``alarm`` or ``warning``."""
    page: str
    """Where it is put right."""
    detail: str


def at_a_glance(overview: Overview, now: int) -> list[Concern]:
    """What the list of series itself shows, which is cheap enough to ask of thousands."""
    end, found = overview.load_end, []
    if end is None:
        return [Concern("No load", "warning", "data", "Upload the series' load.")]
    if now - end > MODEL_DAYS * DAY:
        found.append(Concern("Load too old", "alarm", "data", f"A model needs load from the last {MODEL_DAYS} days."))
    elif now - end > LATE_SECONDS:
        found.append(Concern("Load is late", "warning", "data", "Check the feed from the meter."))
    if overview.spans["load"].end > end:
        found.append(Concern("Load in the future", "warning", "data", "It is left out of forecasts. Delete it."))
    if not overview.active_models:
        found.append(Concern("No model", "warning", "models", "Train a model, or activate one."))
    return found


def in_forecast(served: ServedForecast) -> list[Concern]:
    no_model = served.fallback is not None and served.fallback.reason == "no_model"
    known: dict[str, tuple[str, str, str]] = {"weather_estimated": (_estimated_title(served), "warning", "data")}
    known |= _WARNINGS
    return [
        Concern(*known[warning.code], advice(warning))
        for warning in served.forecast.warnings
        if warning.code in known and not (no_model and warning.code == "fallback")
    ]


def estimated_variables(served: ServedForecast) -> list[str]:
    """Those that had to be estimated while another never was. Empty if all or none were."""
    weather = [point.weather or {} for point in served.forecast.points]
    names = weather[0] if weather else {}
    estimated = [name for name in names if any(each[name].source == "estimated" for each in weather)]
    return estimated if len(estimated) < len(names) else []


def _estimated_title(served: ServedForecast) -> str:
    if lacking := estimated_variables(served):
        return f"No forecast of {', '.join(lacking).replace('_', ' ')}"
    sources = {used.source for point in served.forecast.points for used in (point.weather or {}).values()}
    return "No weather forecast" if sources <= {"estimated"} else "Weather partly estimated"


def in_accuracy(report: AccuracyReport) -> list[Concern]:
    drifts = [each.drift for each in report.products if each.drift and each.drift.degraded]
    return [Concern("Accuracy degraded", "alarm", "accuracy", drift.detail) for drift in drifts[:1]]


def in_work(series_id: str) -> list[Concern]:
    """Whether the last job, or a schedule's last run, failed."""
    found = []
    for each in jobs.listed(context(), series_id, None, None, 1):
        if each.job.status == "failed" and each.job.error:
            page = "backtests" if each.job.kind == "backtest" else "models"
            found.append(Concern(f"{each.job.kind.title()} failed", "alarm", page, each.job.error["detail"]))
    runs = [each.last_run for each in schedules.listed(context(), series_id, None, 100) if each.schedule.enabled]
    errors = [run.error["detail"] for run in runs if run and run.status == "failed" and run.error]
    return [*found, *(Concern("Schedule failed", "alarm", "accuracy", detail) for detail in errors[:1])]
