"""Days and periods that the utility knows and no calendar does."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import DAY, Clock
from forecasting.errors import InvalidInput

KINDS = ("event", "holiday", "outage", "working_day")


@dataclass(frozen=True)
class Event:
    """Models learn the effect of each name from its past occurrences.

    A ``holiday`` also counts as a public holiday, so it has an effect from its first occurrence.
    A ``working_day`` makes a weekend day or a holiday count as a day of work.
    The load of an ``outage`` says nothing about demand, and is treated as not measured.
    """

    name: str
    start: int
    end: int
    kind: str = "event"

    def __post_init__(self) -> None:
        if not (0 < len(self.name) <= 100 and self.name.isprintable() and self.name.strip()):
            raise InvalidInput("An event's name must be 1 to 100 printable characters.")
        if self.kind not in KINDS:
            raise InvalidInput(f"An event's kind must be one of {', '.join(KINDS)}, not {self.kind[:40]!r}.")
        if self.end <= self.start:
            raise InvalidInput("An event's end must come after its start. The end itself is left out.")

    def days(self, clock: Clock) -> range:
        """The local days whose noon it covers."""
        return range(clock.day_of(self.start + DAY // 2), clock.day_of(self.end - DAY // 2) + 1)


def coverage(events: Iterable[Event], times: Ints, step: int) -> Floats:
    """The share of each interval that the events cover. ``times`` are sorted starts."""
    share = np.zeros(len(times))
    for event in events:
        touched = slice(*np.searchsorted(times, [event.start - step + 1, event.end]))
        share[touched] += (
            np.minimum(times[touched] + step, event.end) - np.maximum(times[touched], event.start)
        ) / step
    return np.minimum(share, 1)
