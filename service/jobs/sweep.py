"""Finds the jobs that a crash left behind."""

import logging

from forecasting.errors import Notice
from service.operations.context import Context
from service.storage import jobs

log = logging.getLogger(__name__)

MAX_ATTEMPTS = 3

_GAVE_UP = Notice(
    "worker_lost",
    f"The worker died on each of {MAX_ATTEMPTS} attempts, perhaps for lack of memory. "
    "Give it more, or use a shorter period.",
)
_WAIT_IF_QUEUE_EMPTY = 2
_WAIT_IF_QUEUE_BUSY = 600


def sweep(context: Context) -> None:
    """Queues again the jobs whose lease has run out, and those that may never have reached the queue."""
    with context.database.read() as connection:
        if not jobs.any_unfinished(connection):
            return
    wait = _WAIT_IF_QUEUE_BUSY if context.queue.size() else _WAIT_IF_QUEUE_EMPTY
    # Read before the wait for the lock, since whatever holds that also keeps live workers from renewing.
    now = context.now()
    with context.database.write() as connection:
        interrupted = jobs.recover_expired(connection, now, MAX_ATTEMPTS, _GAVE_UP)
        overlooked = jobs.requeue_waiting(connection, now - wait, now)
    for job in interrupted:
        log.warning("Job %s lost its worker, and is queued again", job.id)
        context.queue.put(job.id, first=True)
    for job in overlooked:
        context.queue.put(job.id)
