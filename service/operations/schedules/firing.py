"""Running the schedules whose time has come.

A run is stored, with the forecast or the job that it makes, in the transaction that moves its schedule on. So a crash
leaves the schedule due, and of several workers only the first to commit has any effect.
"""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Connection

from forecasting.core.clock import Clock, day_date
from forecasting.errors import ForecastingError, Notice
from forecasting.request import DAY_PRODUCTS
from service.operations.context import Context
from service.operations.forecasts import issued, many
from service.operations.forecasts.issued import Draft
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


@dataclass(frozen=True)
class _Due:
    series: Series
    schedule: Schedule
    due_at: int
    missed_since: int | None

    @property
    def following(self) -> int | None:
        return cron.following(self.schedule.cron, self.series.clock, self.due_at)


def fire(context: Context, schedule_keys: Sequence[int]) -> list[int]:
    """Makes the oldest run that is due of each schedule, all in one transaction. Returns those that are due again."""
    now = context.now()
    with context.database.read() as connection:
        found = schedules.due_among(connection, schedule_keys, now)
        owners = stored.by_keys(connection, [schedule.series_key for schedule in found])
    if not found:
        return []
    due = [_oldest_due(owners[schedule.series_key], schedule, now) for schedule in found]
    drafts = _drafts(context, [each for each in due if each.schedule.action == "issue"])
    with context.database.write() as connection:
        stored.by_keys(connection, owners, lock=True)
        current = {schedule.key: schedule for schedule in schedules.due_among(connection, schedule_keys, now)}
        due = [each for each in due if current.get(each.schedule.key) == each.schedule]
        outcomes = _store(context, connection, due, drafts)
        runs = [(each.schedule.key, each.due_at, each.missed_since, outcomes[each.schedule.key]) for each in due]
        schedules.add_runs(connection, runs, context.now())
        schedules.move_on(connection, {each.schedule.key: each.following for each in due})
    for each in due:
        outcome = outcomes[each.schedule.key]
        if outcome.job_id and outcome.status == "running":
            announce(context, outcome.job_id)
        if outcome.error:
            detail = outcome.error["detail"]
            log.warning("Schedule %s of %s %s: %s", each.schedule.id, each.series.id, outcome.status, detail)
    return [each.schedule.key for each in due if each.following is not None and each.following <= context.now()]


def _oldest_due(series: Series, schedule: Schedule, now: int) -> _Due:
    first = schedule.next_run_at or now
    due_at = _next_worth_running(series.clock, schedule, cron.overdue(schedule.cron, series.clock, first, now), now)
    return _Due(series, schedule, due_at, first if first < due_at else None)


def _next_worth_running(clock: Clock, schedule: Schedule, times: list[int], now: int) -> int:
    """Of the times that are due, the newest stands for all. But each day that is not over still gets its forecast."""
    if schedule.options.get("product") not in DAY_PRODUCTS:
        return times[-1]
    newest = {_day_forecast(clock, schedule.options, time): time for time in times}
    return min((time for day, time in newest.items() if day >= clock.day_of(now)), default=times[-1])


def _day_forecast(clock: Clock, options: Mapping[str, Any], time: int) -> int:
    return clock.day_of(time) + options["days_ahead"] if "days_ahead" in options else clock.first_day_from(time)


def _drafts(context: Context, due: Sequence[_Due]) -> dict[int, Draft | Exception]:
    """By the schedule's key. As of the time that was due, so that a late run forecasts from what was known then."""
    alike: dict[str, tuple[dict[str, Any], list[_Due]]] = {}
    for each in due:
        options, clock = each.schedule.options, each.series.clock
        asked = {name: value for name, value in options.items() if name != "days_ahead"}
        asked["as_of"] = datetime.fromtimestamp(each.due_at, UTC)
        if "days_ahead" in options:
            asked["date"] = day_date(_day_forecast(clock, options, each.due_at))
        alike.setdefault(repr(asked), (asked, []))[1].append(each)
    found = {}
    for asked, group in alike.values():
        made = many.drafts(context, [each.series.id for each in group], **asked)
        for each, draft in zip(group, made, strict=True):
            # An outage passes, so the schedule stays due. Anything else would fail again at every tick.
            if isinstance(draft, Exception) and outage_of(draft):
                raise draft
            found[each.schedule.key] = draft
    return found


def _store(
    context: Context, connection: Connection, due: Sequence[_Due], drafts: Mapping[int, Draft | Exception]
) -> dict[int, Outcome]:
    """By the schedule's key. The series are locked."""
    outcomes, ready = {}, {}
    for each in due:
        series, schedule, draft = each.series, each.schedule, drafts.get(each.schedule.key)
        if draft is None:
            outcomes[schedule.key] = _train(context, series, schedule, each.due_at, connection)
        elif isinstance(draft, Exception):
            request = {**schedule.options, "schedule_id": schedule.id, "as_of": series.clock.text(each.due_at)}
            outcomes[schedule.key] = _fail(context, series, request, _cause(schedule, draft), connection)
        else:
            ready[schedule.key] = draft, schedule.id
    for key, (record, _) in zip(ready, issued.archive(context, connection, list(ready.values())), strict=True):
        outcomes[key] = Outcome("succeeded", {"issued_forecast_id": record.id, "fallback": record.document["fallback"]})
    return outcomes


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
