"""Creating, changing and looking at schedules."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, cast

from sqlalchemy import Connection

from forecasting import METHODS
from forecasting.errors import InvalidInput
from forecasting.request import DAY_PRODUCTS, Options
from service.errors import NotFound
from service.operations.context import Context
from service.operations.forecasts import forecasts
from service.operations.preconditions import Precondition
from service.operations.schedules import cron as cron_times
from service.storage.schedules import schedules
from service.storage.schedules.schedules import Run, Schedule
from service.storage.series import series as stored
from service.storage.series.series import Series

MAX_SCHEDULES = 50
KEEP_MODELS = 3

_OPTIONS = {
    "issue": (
        *("product", "days_ahead", "hours", "weeks", "model", "quantiles", "threshold"),
        *("explain", "with_weather", "cross_check"),
    ),
    "train": ("method", "params", "history_days", "keep_models"),
}
_DEFAULTS = {"issue": {"product": "next-day"}, "train": {"method": "auto", "keep_models": KEEP_MODELS}}


@dataclass(frozen=True)
class ScheduleOverview:
    series: Series
    schedule: Schedule
    last_run: Run | None


def create(
    context: Context, series_id: str, action: str, cron: str, enabled: bool = True, **options: Any
) -> tuple[ScheduleOverview, bool]:
    """Also says whether it is new."""
    if foreign := [name for name in options if name not in _OPTIONS[action]]:
        raise InvalidInput(
            f"{foreign[0]} does not go with the action {action}, which takes {', '.join(_OPTIONS[action])}."
        )
    options, now = {**cast(dict[str, Any], _DEFAULTS[action]), **options}, context.now()
    with context.database.write() as connection:
        series = stored.get(connection, series_id, lock=True)
        cron = cron_times.checked(cron, series.clock, now)
        if action == "train":
            METHODS[options["method"]].checked_params(options.get("params"))
        else:
            _check_issue(connection, series, options, now)
        others = schedules.listed(connection, series.key, None, MAX_SCHEDULES)
        for other in others:
            if (other.action, other.cron, other.options, other.enabled) == (action, cron, options, enabled):
                return _overview(connection, series, other), False
        if len(others) >= MAX_SCHEDULES:
            raise InvalidInput(
                f"A series has {MAX_SCHEDULES} schedules at most. Delete one.", code="too_many_schedules"
            )
        first = cron_times.following(cron, series.clock, now) if enabled else None
        values = {"action": action, "cron": cron, "options": options, "enabled": enabled, "next_run_at": first}
        return ScheduleOverview(series, schedules.insert(connection, series.key, created_at=now, **values), None), True


def change(
    context: Context,
    series_id: str,
    schedule_id: str,
    cron: str | None = None,
    enabled: bool | None = None,
    precondition: Precondition[ScheduleOverview] = None,
) -> ScheduleOverview:
    """After a change it counts from now, so the times that passed during a pause are not made up."""
    with context.database.write() as connection:
        series = stored.get(connection, series_id, lock=True)
        schedule, now = schedules.get(connection, series, schedule_id), context.now()
        if precondition:
            precondition(_overview(connection, series, schedule))
        cron = schedule.cron if cron is None else cron_times.checked(cron, series.clock, now)
        enabled = schedule.enabled if enabled is None else enabled
        if (cron, enabled) != (schedule.cron, schedule.enabled):
            # A worker's clock may be ahead of this one.
            after = max(now, schedules.last_due(connection, schedule.key) or now)
            following = cron_times.following(cron, series.clock, after) if enabled else None
            schedule = schedules.update(connection, schedule.key, cron=cron, enabled=enabled, next_run_at=following)
        return _overview(connection, series, schedule)


def get(context: Context, series_id: str, schedule_id: str) -> ScheduleOverview:
    with context.database.read() as connection:
        series = stored.get(connection, series_id)
        return _overview(connection, series, schedules.get(connection, series, schedule_id))


def listed(context: Context, series_id: str, before: int | None, limit: int) -> list[ScheduleOverview]:
    with context.database.read() as connection:
        series = stored.get(connection, series_id)
        return [_overview(connection, series, each) for each in schedules.listed(connection, series.key, before, limit)]


def runs(
    context: Context, series_id: str, schedule_id: str, before: int | None, limit: int
) -> tuple[Series, list[Run]]:
    with context.database.read() as connection:
        series = stored.get(connection, series_id)
        schedule = schedules.get(connection, series, schedule_id)
        return series, schedules.listed_runs(connection, schedule.key, before, limit)


def delete(
    context: Context, series_id: str, schedule_id: str, precondition: Precondition[ScheduleOverview] = None
) -> None:
    """What it issued and trained stays."""
    with context.database.write() as connection:
        series = stored.get(connection, series_id, lock=True)
        schedule = schedules.get(connection, series, schedule_id)
        if precondition:
            precondition(_overview(connection, series, schedule))
        schedules.delete(connection, schedule.key)


def _check_issue(connection: Connection, series: Series, options: Mapping[str, Any], now: int) -> None:
    product, model = options["product"], options.get("model")
    if "days_ahead" in options and product not in DAY_PRODUCTS:
        raise InvalidInput(f"days_ahead applies to {', '.join(DAY_PRODUCTS)} only, not to {product}. Leave it out.")
    known = {name: value for name, value in options.items() if name in Options.__annotations__}
    forecasts.checked(series.clock, product, now, cast(Options, known), options.get("cross_check", False))
    if model is None:
        return
    try:
        # A method may be named before its first model is trained.
        served = METHODS[model].products if model in METHODS else forecasts.named(connection, series, model).products
    except NotFound as error:
        raise InvalidInput(error.detail, code=error.code) from None
    if product not in served:
        raise InvalidInput(f"model {model} serves {', '.join(served)}, but not {product}.")


def _overview(connection: Connection, series: Series, schedule: Schedule) -> ScheduleOverview:
    return ScheduleOverview(
        series, schedule, next(iter(schedules.listed_runs(connection, schedule.key, None, 1)), None)
    )
