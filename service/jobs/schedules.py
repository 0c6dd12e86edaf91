"""Fires the schedules that are due, sharing them with the other workers."""

import logging
import random
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import groupby

from service.errors import NotFound
from service.operations.context import Context
from service.operations.forecasts.sources import BATCH
from service.operations.schedules.firing import fire
from service.operations.schedules.retraining import settle
from service.operations.series.hierarchy import levels
from service.storage.outages import outage_of, reason_of
from service.storage.schedules import schedules
from service.storage.series import network

log = logging.getLogger(__name__)

Share = list[list[int]]
"""Batches of schedules' keys, which one worker fires in this order."""


def tick(context: Context) -> None:
    """Every worker calls this every few seconds."""
    with context.database.read() as connection:
        ended, due = schedules.ended_trainings(connection), schedules.due(connection, context.now())
        hierarchy = network.hierarchy(connection) if due else {}
    for run, outcome in ended:
        with _on_its_own():
            settle(context, run, outcome)
    for stage in stages(due, hierarchy):
        # Each worker takes its own order, and leaves till last what another has begun. So they share a network's 09:00
        # with no lock, and seldom make the same forecast.
        begun = []
        for share in random.sample(stage, len(stage)):
            if len(stage) > 1 and _is_begun(context, share):
                begun.append(share)
            else:
                _fire_all(context, share)
        for share in begun:
            _fire_all(context, share)


def stages(due: Mapping[int, int], hierarchy: Mapping[int, Sequence[int]]) -> list[list[Share]]:
    """Orders the schedules, which come with their series' keys, so that totals follow their members.

    A total of plain series is in one share with them, since the worker then still has their forecasts at hand.
    """
    level = levels(hierarchy)
    total_of = {member: total for total, members in hierarchy.items() if level[total] == 1 for member in members}
    families: dict[int | None, list[int]] = defaultdict(list)
    for key in sorted(due, key=lambda key: (level.get(due[key], 0), key)):
        families[due[key] if due[key] in hierarchy else total_of.get(due[key])].append(key)
    found: dict[int, list[Share]] = defaultdict(list)
    found[1] = [[batch] for batch in _batches(families.pop(None, []))]
    for total, keys in families.items():
        parts = groupby(keys, key=lambda key: due[key] in hierarchy)
        found[level.get(total or 0, 1)].append([batch for _, part in parts for batch in _batches(list(part))])
    return [found[each] for each in sorted(found)]


def _batches(keys: list[int]) -> list[list[int]]:
    return [keys[first : first + BATCH] for first in range(0, len(keys), BATCH)]


def _is_begun(context: Context, share: Share) -> bool:
    with context.database.read() as connection:
        return len(schedules.due_among(connection, share[0], context.now())) < len(share[0])


def _fire_all(context: Context, share: Share) -> None:
    for batch in share:
        with _on_its_own():
            try:
                _catch_up(context, batch)
            except Exception as error:
                if len(batch) == 1 or outage_of(error):
                    raise
                # A batch is stored whole, so the schedule that is at fault has to be set apart.
                _fire_all(context, [[key] for key in batch])


def _catch_up(context: Context, keys: Sequence[int]) -> None:
    while keys:
        keys = fire(context, keys)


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
