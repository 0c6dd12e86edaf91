"""``clearload worker``, alone or as a child of ``clearload serve``."""

import contextlib
import logging

from service.processes.lifetime import exit_after, stop_on_signals, stop_with_supervisor
from service.settings import Settings

log = logging.getLogger(__name__)

_GRACE_SECONDS = 3
"""Enough to hand a job back. If that fails, its lease runs out."""


def run_worker(settings: Settings, *, supervised: bool) -> None:
    stop = stop_on_signals()
    exit_after(stop, _GRACE_SECONDS)
    if supervised:
        stop_with_supervisor()
    else:
        from service.processes.startup import prepare_data

        prepare_data(settings)

    # These take a second or two, in which a signal must already be handled.
    from threadpoolctl import threadpool_limits

    from service.jobs.worker import work
    from service.operations.context import Context
    from service.processes.warmup import warm_up

    warm_up()
    # BLAS counts the machine's cores, not a container's quota, and crawls when it has too many threads.
    threadpool_limits(1)
    log.log(logging.DEBUG if supervised else logging.INFO, "Waiting for jobs in %s", settings.database_name)
    with contextlib.closing(Context(settings)) as context:
        work(context, stop)
