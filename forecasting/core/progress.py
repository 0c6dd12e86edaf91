"""Reporting how far a long piece of work has come."""

from collections.abc import Callable

Progress = Callable[[float], None]
"""Takes the share of the work done, from 0 to 1. It may raise, to cancel the work."""


def part_of(progress: Progress, start: float, end: float) -> Progress:
    """The progress of a step that takes the work from ``start`` to ``end``."""
    return lambda done: progress(start + (end - start) * done)
