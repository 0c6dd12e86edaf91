"""One schedule for many series.

Each series gets a copy among its own schedules, which runs on its own clock, exactly once, and keeps its own runs. The
copies follow the tag in the transaction that changes a series' tags.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection

from forecasting import METHODS
from forecasting.core.clock import HOUR, Clock
from forecasting.errors import InvalidInput
from forecasting.totals.training import check_shared_params
from service.errors import Conflict
from service.operations.context import Context
from service.operations.schedules import cron as cron_times
from service.operations.schedules.schedules import check_issue_options, with_defaults
from service.operations.series.selection import Selection, selected, take_network_turn
from service.storage.schedules import shared
from service.storage.schedules.schedules import Run
from service.storage.schedules.shared import Progress, SharedSchedule
from service.storage.series import series as stored
from service.storage.series.series import Series

MAX_SHARED_SCHEDULES = 200

ANY_CLOCK = Clock("UTC", HOUR)


@dataclass(frozen=True)
class SharedOverview:
    schedule: SharedSchedule
    progress: Progress


def create(
    context: Context, selection: Selection, action: str, cron: str, enabled: bool = True, **options: Any
) -> tuple[SharedOverview, bool]:
    """Also says whether it is new. A tag need not have any series yet."""
    options, now = with_defaults(action, options), context.now()
    cron = cron_times.checked(cron, ANY_CLOCK, now)
    if options.get("model", "auto") not in METHODS:
        raise InvalidInput("A model's id belongs to one series. Give a method as model, or leave it out.")
    if action == "train":
        check_shared_params(options["method"], options.get("params"))
    else:
        check_issue_options(ANY_CLOCK, options, now)
    values = {"tag": selection.tag, "action": action, "cron": cron, "options": options, "enabled": enabled}
    with context.database.write() as connection:
        take_network_turn(connection)
        chosen = stored.by_keys(connection, [each.key for each in selected(connection, selection)], lock=True)
        others = shared.listed(connection, None, None, MAX_SHARED_SCHEDULES)
        for other in others:
            if all(getattr(other, name) == value for name, value in values.items()) and (
                other.tag or {copy.series_key for copy in shared.copies_of(connection, other.key)} == chosen.keys()
            ):
                return _overview(connection, other, now), False
        if len(others) >= MAX_SHARED_SCHEDULES:
            detail = f"There are {MAX_SHARED_SCHEDULES} shared schedules at most. Delete one."
            raise InvalidInput(detail, code="too_many_schedules")
        schedule = shared.insert(connection, created_at=now, **values)
        _copy(connection, schedule, chosen.values(), now)
        return _overview(connection, schedule, now), True


def follow_tags(
    connection: Connection, gained: Mapping[str, Iterable[Series]], lost: Mapping[str, Iterable[Series]], now: int
) -> None:
    """Takes the series by tag. The caller has taken the network's turn, and holds their locks."""
    for schedule in shared.listed(connection, None, None, MAX_SHARED_SCHEDULES) if gained or lost else ():
        if schedule.tag is not None:
            _copy(connection, schedule, gained.get(schedule.tag, ()), now)
            shared.delete_copies(connection, schedule.key, [series.key for series in lost.get(schedule.tag, ())])


def change(context: Context, schedule_id: str, cron: str | None = None, enabled: bool | None = None) -> SharedOverview:
    """After a change it counts from now, so the times that passed during a pause are not made up."""
    with context.database.write() as connection:
        schedule, chosen = _locked(connection, schedule_id)
        now = context.now()
        cron = schedule.cron if cron is None else cron_times.checked(cron, ANY_CLOCK, now)
        enabled = schedule.enabled if enabled is None else enabled
        if (cron, enabled) != (schedule.cron, schedule.enabled):
            # A worker's clock may be ahead of this one.
            following = {
                copy.key: cron_times.following(cron, chosen[copy.series_key].clock, max(now, copy.last_due or now))
                for copy in shared.copies_of(connection, schedule.key)
            }
            shared.update(connection, schedule.key, cron, enabled, following if enabled else dict.fromkeys(following))
        return _overview(connection, shared.get(connection, schedule_id), now)


def run_now(context: Context, schedule_id: str) -> SharedOverview:
    """One further run for each series, which the workers share. The usual times are kept."""
    with context.database.write() as connection:
        schedule, _ = _locked(connection, schedule_id)
        if not schedule.enabled:
            raise Conflict('The schedule is paused. PATCH it with {"enabled": true} first.', code="schedule_paused")
        now = context.now()
        shared.make_due(connection, schedule.key, now)
        return _overview(connection, schedule, now)


def delete(context: Context, schedule_id: str) -> None:
    with context.database.write() as connection:
        shared.delete(connection, _locked(connection, schedule_id)[0].key)


def get(context: Context, schedule_id: str) -> SharedOverview:
    with context.database.read() as connection:
        return _overview(connection, shared.get(connection, schedule_id), context.now())


def listed(context: Context, tag: str | None, before: int | None, limit: int) -> list[SharedOverview]:
    with context.database.read() as connection:
        return [_overview(connection, each, context.now()) for each in shared.listed(connection, tag, before, limit)]


def last_runs(
    context: Context, schedule_id: str, status: str | None, after: str | None, limit: int
) -> list[tuple[Series, Run]]:
    with context.database.read() as connection:
        return shared.last_runs(connection, shared.get(connection, schedule_id).key, status, after, limit)


def _locked(connection: Connection, schedule_id: str) -> tuple[SharedSchedule, dict[int, Series]]:
    take_network_turn(connection)
    schedule = shared.get(connection, schedule_id)
    keys = [copy.series_key for copy in shared.copies_of(connection, schedule.key)]
    return schedule, stored.by_keys(connection, keys, lock=True)


def _copy(connection: Connection, schedule: SharedSchedule, chosen: Iterable[Series], now: int) -> None:
    first = {
        each.key: cron_times.following(schedule.cron, each.clock, now) if schedule.enabled else None for each in chosen
    }
    shared.add_copies(connection, schedule, first, now)


def _overview(connection: Connection, schedule: SharedSchedule, now: int) -> SharedOverview:
    return SharedOverview(schedule, shared.progress(connection, schedule.key, now))
