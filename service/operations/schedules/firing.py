"""Running a schedule whose time has come.

A run is stored, with the forecast or the job that it makes, in the transaction that moves its schedule on. So a crash
leaves the schedule due, and of several workers only the first to commit has any effect.
"""

import logging
from collections.abc import Callable, Mapping
from dataclasses import asdict
from functools import partial
from typing import Any

from sqlalchemy import Connection

from forecasting.core.clock import Clock, day_date
from forecasting.errors import ForecastingError, Notice
from forecasting.request import DAY_PRODUCTS
from service.operations.context import Context
from service.operations.forecasts import issued
from service.operations.jobs import announce
from service.operations.models import training
from service.operations.models.training import TrainingRequest
from service.operations.schedules import cron
from service.storage import jobs
from service.storage.outages import outage_of
from service.storage.schedules import schedules
from service.storage.schedules.schedules import Outcome, Schedule
from service.storage.series import series as stored
from service.storage.series.series import Series

log = logging.getLogger(__name__)

Store = Callable[[Connection], Outcome]
"""Runs with the series locked."""


def fire(context: Context, schedule_key: int) -> bool:
    """Makes the schedule's oldest run that is due, and says whether there was one."""
    now = context.now()
    with context.database.read() as connection:
        schedule = schedules.by_key(connection, schedule_key)
        if schedule is None or schedule.next_run_at is None or schedule.next_run_at > now:
            return False
        series = stored.by_key(connection, schedule.series_key)
    first = schedule.next_run_at
    due_at = _next_worth_running(series.clock, schedule, cron.overdue(schedule.cron, series.clock, first, now), now)
    if schedule.action == "issue":
        store = _issue(context, series, schedule, due_at)
    else:
        store = partial(_train, context, series, schedule, due_at)
    with context.database.write() as connection:
        stored.by_key(connection, series.key, lock=True)
        if schedules.by_key(connection, schedule.key) != schedule:
            return False
        outcome = store(connection)
        schedules.add_run(connection, schedule.key, due_at, context.now(), first if first < due_at else None, outcome)
        schedules.update(connection, schedule.key, next_run_at=cron.following(schedule.cron, series.clock, due_at))
        job = jobs.get(connection, outcome.job_id) if outcome.job_id else None
    if job and job.status == "queued":
        announce(context, job)
    if outcome.error:
        log.warning("Schedule %s of %s %s: %s", schedule.id, series.id, outcome.status, outcome.error["detail"])
    return True


def _next_worth_running(clock: Clock, schedule: Schedule, times: list[int], now: int) -> int:
    """Of the times that are due, the newest stands for all. But each day that is not over still gets its forecast."""
    if schedule.options.get("product") not in DAY_PRODUCTS:
        return times[-1]
    newest = {_day_forecast(clock, schedule.options, time): time for time in times}
    return min((time for day, time in newest.items() if day >= clock.day_of(now)), default=times[-1])


def _day_forecast(clock: Clock, options: Mapping[str, Any], time: int) -> int:
    return clock.day_of(time) + options["days_ahead"] if "days_ahead" in options else clock.first_day_from(time)


def _issue(context: Context, series: Series, schedule: Schedule, due_at: int) -> Store:
    """As of the time that was due, so that a late run forecasts the same period from what was known then."""
    asked = {name: value for name, value in schedule.options.items() if name != "days_ahead"}
    if "days_ahead" in schedule.options:
        asked["date"] = day_date(_day_forecast(series.clock, schedule.options, due_at))
    try:
        draft = issued.draft(context, series.id, as_of=series.clock.local(due_at), **asked)
    except Exception as error:
        # An outage passes, so the schedule stays due. Anything else would fail again at every tick.
        if outage_of(error):
            raise
        request = {**schedule.options, "schedule_id": schedule.id, "as_of": series.clock.text(due_at)}
        return partial(_fail, context, series, request, _cause(schedule, error))

    def store(connection: Connection) -> Outcome:
        record, _ = issued.archive(context, connection, draft, schedule.id)
        return Outcome("succeeded", {"issued_forecast_id": record.id, "fallback": record.document["fallback"]})

    return store


def _train(context: Context, series: Series, schedule: Schedule, due_at: int, connection: Connection) -> Outcome:
    if schedules.is_training(connection, schedule.key):
        detail = "The training of an earlier run has not finished. Train less often, or add a worker."
        return Outcome("skipped", error={"code": "still_training", "detail": detail})
    options = schedule.options
    days = options.get("history_days")
    start = str(day_date(series.clock.day_of(due_at) - days)) if days else None
    request = TrainingRequest(options["method"], start, params=options.get("params", {}), activate="if-better")
    return Outcome("running", job_id=jobs.insert(connection, series, training.KIND, asdict(request), context.now()).id)


def _fail(
    context: Context, series: Series, request: Mapping[str, Any], cause: Notice, connection: Connection
) -> Outcome:
    job = jobs.insert_failed(connection, series, "issue", request, cause, context.now())
    return Outcome("failed", error=job.error, job_id=job.id)


def _cause(schedule: Schedule, error: Exception) -> Notice:
    if isinstance(error, ForecastingError):
        return Notice(error.code, error.detail)
    log.error("Fault in schedule %s", schedule.id, exc_info=error)
    detail = f"{type(error).__name__} in the worker, whose log has the details."
    return Notice("internal_error", detail)
