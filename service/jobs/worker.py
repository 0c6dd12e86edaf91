"""The worker's loop. It runs one job at a time, which may use every core."""

import logging
import threading
from collections.abc import Callable

from service.jobs import schedules
from service.jobs.runner import run_next
from service.jobs.sweep import sweep
from service.operations.context import Context
from service.operations.weather.fetching import fetch_next
from service.storage.outages import outage_of, reason_of

log = logging.getLogger(__name__)

_POLL_SECONDS = 0.02
_SWEEP_SECONDS = 2.0
_TICK_SECONDS = 2.0
_RETRY_SECONDS = 2.0


def work(context: Context, stop: threading.Event) -> None:
    """Until ``stop`` is set. A job in hand then goes back to the queue."""
    # Each has a thread, so that neither waits for a long job or for the other.
    chores = [
        threading.Thread(target=_repeat, args=(lambda: sweep(context), _SWEEP_SECONDS, stop), name="sweep"),
        threading.Thread(target=_repeat, args=(lambda: schedules.tick(context), _TICK_SECONDS, stop), name="schedules"),
    ]
    for chore in chores:
        chore.start()
    if context.settings.weather_providers:
        # A stop does not wait for a slow provider: the station's lease runs out, and another worker takes over.
        fetching = (lambda: fetch_next(context), _TICK_SECONDS, stop)
        threading.Thread(target=_repeat, args=fetching, name="weather", daemon=True).start()
    try:
        _repeat(lambda: run_next(context, stop), _POLL_SECONDS, stop)
    finally:
        stop.set()
        for chore in chores:
            chore.join()


def _repeat(step: Callable[[], bool | None], pause: float, stop: threading.Event) -> None:
    """Pauses unless the step says that there may be more to do."""
    while not stop.is_set():
        try:
            if not step():
                stop.wait(pause)
        except Exception as error:
            # The database may be away for a while, and the worker has to outlast that.
            trace = None if outage_of(error) else error
            log.error("The worker will try again after: %s", reason_of(error), exc_info=trace)
            stop.wait(_RETRY_SECONDS)
