"""Fires the schedules that are due."""

import logging
import random
from collections.abc import Iterator
from contextlib import contextmanager

from service.errors import NotFound
from service.operations.context import Context
from service.operations.schedules.firing import fire
from service.operations.schedules.retraining import settle
from service.operations.series.hierarchy import levels
from service.storage.outages import outage_of, reason_of
from service.storage.schedules import schedules
from service.storage.series import network

log = logging.getLogger(__name__)


def tick(context: Context) -> None:
    """Every worker calls this every few seconds."""
    with context.database.read() as connection:
        ended, due = schedules.ended_trainings(connection), schedules.due(connection, context.now())
        level = levels(network.hierarchy(connection)) if due else {}
    for run, outcome in ended:
        with _on_its_own():
            settle(context, run, outcome)
    # Each worker takes its own order, so that they share a fleet's 09:00 and seldom make the same forecast.
    for key in sorted(random.sample(list(due), len(due)), key=lambda key: level.get(due[key], 0)):
        with _on_its_own():
            while fire(context, key):
                pass


@contextmanager
def _on_its_own() -> Iterator[None]:
    """One schedule's trouble holds up no other. It is tried again at the next tick."""
    try:
        yield
    except NotFound:
        log.info("A series was deleted while its schedule ran")
    except Exception as error:
        if outage_of(error):
            log.warning("A schedule has to wait for storage: %s", reason_of(error))
        else:
            log.exception("A schedule could not be run")
