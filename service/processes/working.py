"""``clearload worker``, alone or as a child of ``clearload serve``."""

import contextlib
import logging
import os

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
    from service.jobs.worker import work
    from service.operations.context import Context
    from service.processes.warmup import warm_up

    warm_up()
    _share_cores(settings.job_workers if supervised else 1)
    log.log(logging.DEBUG if supervised else logging.INFO, "Waiting for jobs in %s", settings.database_name)
    with contextlib.closing(Context(settings)) as context:
        work(context, stop)


def _share_cores(workers: int) -> None:
    """OpenMP and BLAS count the machine's cores, not a container's quota, and crawl when they have too many threads."""
    from joblib import cpu_count
    from threadpoolctl import threadpool_limits

    if "OMP_NUM_THREADS" not in os.environ:
        threadpool_limits(max(1, cpu_count() // workers))
