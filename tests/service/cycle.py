"""Shared by the tests of the daily cycle."""

import contextlib
from pathlib import Path

from service.operations.context import Context
from service.storage.models import models
from tests.service.helpers import Client


def model_file(context, model_id):
    with context.database.read() as connection:
        path = models.get(connection, model_id).path
    return next(Path(context.settings.data_dir).rglob(Path(path).name))


@contextlib.contextmanager
def replica(settings, clock):
    """Another process on the same storage, or the same one after a restart: it remembers nothing."""
    with contextlib.closing(Context(settings, clock)) as context:
        yield Client(context)


def values(forecast):
    return [point["value"] for point in forecast["points"]]


def widths(forecast):
    return [point["quantiles"]["0.95"] - point["quantiles"]["0.05"] for point in forecast["points"]]


def codes(forecast):
    return [warning["code"] for warning in forecast["warnings"]]


def adjustment(**changes):
    period = {"start": "2025-03-06T17:00", "end": "2025-03-06T20:00"}
    return {**period, "operation": "add", "amount": 200, "reason": "Smelter restarts", "author": "Day desk", **changes}
