"""How a forecast point differs from a day that the reader knows, and why."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

CALENDAR, EVENTS, ADJUSTMENTS, OTHER = "calendar", "events", "adjustments", "other"
"""The causes besides the weather variables and the series' inputs."""
SOURCES = ("measured", "forecast", "estimated")


@dataclass(frozen=True)
class Reference:
    """What a point is compared with: the same time of an earlier day, or that day's peak or energy."""

    start: datetime
    """Of the interval, of the peak's interval, or for energy of the day."""
    value: float
    source: str
    """``measured``; ``forecast`` if any of it is still to be measured; ``estimated`` if it rests on filled gaps."""


@dataclass(frozen=True)
class Comparison:
    reference: Reference
    changes: Mapping[str, float]
    """By cause. They add up to the point's value less the reference's."""
    summary: str
    """The same in one sentence."""

    def to_dict(self) -> dict[str, Any]:
        reference = {**vars(self.reference), "start": self.reference.start.isoformat()}
        return {"reference": reference, "changes": dict(self.changes), "summary": self.summary}
