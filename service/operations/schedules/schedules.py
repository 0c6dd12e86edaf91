"""Creating, changing and looking at schedules."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, cast

from sqlalchemy import Connection

from forecasting import METHODS
from forecasting.core.clock import Clock
from forecasting.errors import InvalidInput
from forecasting.request import DAY_PRODUCTS, Options
from forecasting.totals.training import total_params
from service.errors import Conflict, NotFound
from service.operations.context import Context
from service.operations.forecasts import forecasts
from service.operations.preconditions import Precondition
from service.operations.schedules import cron as cron_times
from service.operations.totals.answers import not_a_total
from service.storage.schedules import schedules, shared
from service.storage.schedules.schedules import Run, Schedule
from service.storage.series import network
from service.storage.series import series as stored
from service.storage.series.series import Series

MAX_SCHEDULES = 50
KEEP_MODELS = 3

_OPTIONS = {
    "issue": (
        *("product", "days_ahead", "hours", "weeks", "model", "quantiles", "threshold"),
        *("explain", "with_weather", "compare", "month_peak", "cross_check", "members"),
    ),
    "train": ("method", "params", "history_days", "keep_models"),
}
_DEFAULTS = {"issue": {"product": "next-day"}, "train": {"method": "auto", "keep_models": KEEP_MODELS}}


@dataclass(frozen=True)
class ScheduleOverview:
    series: Series
    schedule: Schedule
    last_run: Run | None
    shared_id: str | None = None
    """Of the shared schedule that it is a copy of."""


def create(
    context: Context, series_id: str, action: str, cron: str, enabled: bool = True, **options: Any
) -> tuple[ScheduleOverview, bool]:
    """Also says whether it is new."""
    options, now = with_defaults(action, options), context.now()
    with context.database.write() as connection:
        series = stored.get(connection, series_id, lock=True)
        cron = cron_times.checked(cron, series.clock, now)
        is_total = network.is_total(connection, series.key)
        if action == "issue":
            check_issue_options(series.clock, options, now)
        elif is_total:
            total_params(options["method"], options.get("params"))
        else:
            METHODS[options["method"]].checked_params(options.get("params"))
        if options.get("members") and not is_total:
            raise not_a_total()
        _check_model(connection, series, options)
        others = schedules.listed(connection, series.key, None, None)
        copied = shared.origins(connection, [other.key for other in others])
        others = [other for other in others if other.key not in copied]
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
        schedule, now = _own(connection, series, schedule_id), context.now()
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
        schedule = _own(connection, series, schedule_id)
        if precondition:
            precondition(_overview(connection, series, schedule))
        schedules.delete(connection, schedule.key)


def with_defaults(action: str, options: Mapping[str, Any]) -> dict[str, Any]:
    if foreign := [name for name in options if name not in _OPTIONS[action]]:
        raise InvalidInput(
            f"{foreign[0]} does not go with the action {action}, which takes {', '.join(_OPTIONS[action])}."
        )
    return {**cast(dict[str, Any], _DEFAULTS[action]), **options}


def check_issue_options(clock: Clock, options: Mapping[str, Any], now: int) -> None:
    product, model = options["product"], options.get("model")
    if "days_ahead" in options and product not in DAY_PRODUCTS:
        raise InvalidInput(f"days_ahead applies to {', '.join(DAY_PRODUCTS)} only, not to {product}. Leave it out.")
    if options.get("days_ahead") == 0 and product == "next-day":
        raise InvalidInput("days_ahead 0 is today, which only peak and energy serve. Use curve for the rest of a day.")
    known = {name: value for name, value in options.items() if name in Options.__annotations__}
    forecasts.checked(clock, product, now, cast(Options, known), options.get("cross_check", False))
    # A method may be named before its first model is trained.
    if model in METHODS:
        _require_served(model, METHODS[model].products, product)


def _check_model(connection: Connection, series: Series, options: Mapping[str, Any]) -> None:
    if (model := options.get("model")) is None or model in METHODS:
        return
    try:
        _require_served(model, forecasts.named(connection, series, model).products, options["product"])
    except NotFound as error:
        raise InvalidInput(error.detail, code=error.code) from None


def _require_served(model: str, served: Sequence[str], product: str) -> None:
    if product not in served:
        raise InvalidInput(f"model {model} serves {', '.join(served)}, but not {product}.")


def _own(connection: Connection, series: Series, schedule_id: str) -> Schedule:
    """One that may be changed for this series alone."""
    schedule = schedules.get(connection, series, schedule_id)
    if origin := shared.origins(connection, [schedule.key]).get(schedule.key):
        raise Conflict(
            f"This schedule is shared with other series. Change it at /v1/schedules/{origin}, or take its tag "
            "off the series.",
            code="schedule_shared",
        )
    return schedule


def _overview(connection: Connection, series: Series, schedule: Schedule) -> ScheduleOverview:
    last = next(iter(schedules.listed_runs(connection, schedule.key, None, 1)), None)
    return ScheduleOverview(series, schedule, last, shared.origins(connection, [schedule.key]).get(schedule.key))
