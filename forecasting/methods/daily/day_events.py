"""The events that a paper's method learns from, and the one that marks each day."""

from collections.abc import Sequence

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.features.days import Days, Samples

MOST_EVENTS = 24
"""The most event names that a model learns. gmdh names each by a letter, so it cannot pass 26. Set by judgement."""


def learnt_events(days: Days, rows: Ints, most: int = MOST_EVENTS) -> tuple[str, ...]:
    """The names that touch most of these days, the commonest first."""
    counts = {name: int(grid[rows].any(axis=1).sum()) for name, grid in days.events.items()}
    return tuple(sorted((name for name in counts if counts[name]), key=lambda name: (-counts[name], name))[:most])


def event_symbols(events: Sequence[str]) -> tuple[str, ...]:
    """What each value of ``day_event`` stands for."""
    nothing = "none"
    while nothing in events:
        nothing = f"({nothing})"
    return (nothing, *events)


def day_event(samples: Samples, events: Sequence[str]) -> Floats:
    """Each day's event, counted from 1, or 0 for none.

    Of several it is the last in ``events``, the rarest: a match during term says more about its day than term does.
    """
    found = np.zeros(len(samples))
    for number, name in enumerate(events, 1):
        found[samples.event(name).any(axis=1)] = number
    return found
