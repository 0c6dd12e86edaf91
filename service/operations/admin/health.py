"""Whether the service can do its work, and how it is keeping up."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass

from service.operations.alerts.alerts import open_alerts
from service.operations.alerts.kinds import Alert
from service.operations.context import Context
from service.operations.delivery.webhooks import MAX_WEBHOOKS
from service.storage.admin import statistics
from service.storage.admin.statistics import JobTimes
from service.storage.alerts import checks
from service.storage.delivery import exports, outbox, webhooks
from service.storage.outages import outage_of, reason_of
from service.storage.series import series

log = logging.getLogger(__name__)

MAX_WATCHED_SERIES = 5000
_JOB_SECONDS = (1, 5, 15, 60, 300, 1800)


@dataclass(frozen=True)
class Backlog:
    count: int
    oldest_age: int


@dataclass(frozen=True)
class State:
    """Times are in seconds."""

    queued: int
    running: int
    longest_wait: int
    job_times: list[JobTimes]
    reading_ages: Mapping[str, int]
    alerts: list[Alert]
    oldest_check_age: int
    undelivered: Mapping[tuple[str, str], Backlog]
    """By webhook and status."""
    exports: Backlog


def check_ready(context: Context) -> None:
    """Raises if the database or the artifact store is unreachable.

    It writes nothing: a replica whose disk is full still serves forecasts, and must keep getting requests for them.
    """
    with context.database.read() as connection:
        series.listed(connection, None, 1)
    context.artifacts.check()


def state(context: Context) -> State | None:
    """None while the database is unreachable."""
    now = context.now()
    try:
        with context.database.read() as connection:
            queued, oldest = statistics.jobs_in(connection, "queued")
            running, _ = statistics.jobs_in(connection, "running")
            times = statistics.job_times(connection, _JOB_SECONDS)
            ends = statistics.newest_load(connection, MAX_WATCHED_SERIES)
            alerts, checked_at = list(open_alerts(context, connection)), checks.oldest(connection)
            undelivered = {
                (webhook.id, status): _backlog(*outbox.undelivered(connection, webhook.key, status), now)
                for webhook in webhooks.listed(connection, None, MAX_WEBHOOKS)
                for status in ("pending", "failed")
            }
            files = _backlog(*exports.waiting(connection), now)
    except Exception as error:
        if outage_of(error) is None:
            raise
        log.warning("The database gave no metrics: %s", reason_of(error))
        return None
    ages = {series_id: now - end for series_id, end in ends.items()}
    return State(queued, running, _age(oldest, now), times, ages, alerts, _age(checked_at, now), undelivered, files)


def _backlog(count: int, oldest: int | None, now: int) -> Backlog:
    return Backlog(count, _age(oldest, now))


def _age(time: int | None, now: int) -> int:
    return 0 if time is None else now - time
