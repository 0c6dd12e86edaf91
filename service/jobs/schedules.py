"""Fires the schedules that are due."""

from service.operations.context import Context


def tick(context: Context) -> None:
    """The worker calls this every few seconds."""
