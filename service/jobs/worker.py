"""The worker's loop. It runs one job at a time, which may use every core."""

import logging
import threading
import time
from collections.abc import Callable

from service.jobs import schedules
from service.jobs.runner import run_next
from service.jobs.senders import Senders
from service.jobs.sweep import sweep
from service.operations.admin.pruning import prune
from service.operations.alerts.announcing import announce_changes
from service.operations.alerts.checking import check_due
from service.operations.context import Context
from service.operations.delivery.exporting import export_next
from service.operations.weather.fetching import fetch_next
from service.storage.outages import outage_of, reason_of

log = logging.getLogger(__name__)

_POLL_SECONDS = 0.02
_SWEEP_SECONDS = 2.0
_TICK_SECONDS = 2.0
_RETRY_SECONDS = 2.0
_ANNOUNCE_SECONDS = 5.0
_DELIVERY_SECONDS = 0.5
_PRUNE_SECONDS = 3600.0
_REST = 4
"""A chore whose cost grows with the network rests this many times as long as it worked, which leaves jobs the core."""
_LONGEST_QUERY_SECONDS = 5.0

Step = Callable[[], bool | None]


def work(context: Context, stop: threading.Event) -> None:
    """Until ``stop`` is set. A job in hand then goes back to the queue."""
    # Each has a thread, so that neither waits for a long job or for the other.
    chores = [
        threading.Thread(target=_repeat, args=(lambda: sweep(context), _SWEEP_SECONDS, stop), name="sweep"),
        threading.Thread(target=_repeat, args=(lambda: schedules.tick(context), _TICK_SECONDS, stop), name="schedules"),
    ]
    for chore in chores:
        chore.start()
    # A stop waits for none of these: what one has claimed falls due again, and another worker takes over.
    for name, (step, pause) in _background(context, stop).items():
        threading.Thread(target=_repeat, args=(step, pause, stop), name=name, daemon=True).start()
    try:
        _repeat(lambda: run_next(context, stop), _POLL_SECONDS, stop)
    finally:
        stop.set()
        for chore in chores:
            chore.join()


def _background(context: Context, stop: threading.Event) -> dict[str, tuple[Step, float]]:
    """By name, each step and its pause."""
    settings = context.settings
    steps: dict[str, tuple[Step, float]] = {
        "alerts": (_resting(announce_changes, context, stop), _ANNOUNCE_SECONDS),
        "webhooks": (Senders(context, stop).tick, _DELIVERY_SECONDS),
        "pruning": (_resting(prune, context, stop), _PRUNE_SECONDS),
    }
    if settings.alert_check_minutes:
        steps["checks"] = _resting(check_due, context, stop), _TICK_SECONDS
    if settings.export_url:
        steps["exports"] = lambda: export_next(context), _DELIVERY_SECONDS
    if settings.weather_providers:
        steps["weather"] = lambda: fetch_next(context), _TICK_SECONDS
    return steps


def _resting(chore: Callable[[Context], bool | None], context: Context, stop: threading.Event) -> Step:
    def step() -> bool | None:
        started, processor = time.monotonic(), time.thread_time()
        more = chore(context)
        # Time spent on the database counts too, but a long wait for a lock was no work.
        worked = max(time.thread_time() - processor, min(time.monotonic() - started, _LONGEST_QUERY_SECONDS))
        stop.wait(_REST * worked)
        return more

    return step


def _repeat(step: Step, pause: float, stop: threading.Event) -> None:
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
