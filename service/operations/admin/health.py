"""Whether the service can do its work, and how it is keeping up."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass

from service.operations.context import Context
from service.storage.admin import statistics
from service.storage.admin.statistics import JobTimes
from service.storage.outages import outage_of, reason_of
from service.storage.series import series

log = logging.getLogger(__name__)

MAX_WATCHED_SERIES = 5000
_JOB_SECONDS = (1, 5, 15, 60, 300, 1800)


@dataclass(frozen=True)
class State:
    """Times are in seconds."""

    queued: int
    running: int
    longest_wait: int
    job_times: list[JobTimes]
    reading_ages: Mapping[str, int]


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
    except Exception as error:
        if outage_of(error) is None:
            raise
        log.warning("The database gave no metrics: %s", reason_of(error))
        return None
    ages = {series_id: now - end for series_id, end in ends.items()}
    return State(queued, running, 0 if oldest is None else now - oldest, times, ages)
