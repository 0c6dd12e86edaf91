"""A dispatcher's changes to a forecast."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.errors import InvalidInput

OPERATIONS = ("add", "scale", "set")


@dataclass(frozen=True)
class Adjustment:
    """Adds ``amount`` to the load, multiplies the load by it, or puts it in the load's place."""

    start: int
    end: int
    operation: str
    amount: float
    reason: str = ""
    author: str = ""
    id: str | None = None

    def __post_init__(self) -> None:
        if self.operation not in OPERATIONS:
            raise InvalidInput(f"operation must be one of {', '.join(OPERATIONS)}, not {self.operation[:40]!r}.")
        if not math.isfinite(self.amount) or abs(self.amount) > 1e15:
            raise InvalidInput("amount must be a number no larger than 1e15.")
        if self.operation == "scale" and not 0 <= self.amount <= 10:
            raise InvalidInput("To scale, amount must be a factor from 0 to 10: 1.05 adds 5%.")
        if self.end <= self.start:
            raise InvalidInput("An adjustment's end must come after its start. The end itself is left out.")

    def applied(self, load: Floats, times: Ints, step: int) -> Floats:
        """``load`` (..., intervals) after this adjustment. An interval covered in part gets that part of the change."""
        share = np.clip((np.minimum(times + step, self.end) - np.maximum(times, self.start)) / step, 0, 1)
        factor, offset = {"add": (1, self.amount), "scale": (self.amount, 0), "set": (0, self.amount)}[self.operation]
        changed = load * factor + offset
        return np.where(share == 1, changed, load + share * (changed - load))


def touching(adjustments: Iterable[Adjustment], start: int, end: int) -> tuple[Adjustment, ...]:
    return tuple(each for each in adjustments if each.start < end and start < each.end)


def adjusted(
    load: Floats, times: Ints, step: int, adjustments: Iterable[Adjustment], around: Floats | None = None
) -> Floats:
    """``load`` (..., intervals) after each adjustment in turn.

    For quantiles or paths, ``around`` is the forecast itself. Setting the load then moves them with it, and does not
    make it certain: their spread shrinks only as far as the load does.
    """
    for adjustment in adjustments:
        moved = None if around is None else adjustment.applied(around, times, step)
        if around is not None and moved is not None and adjustment.operation == "set":
            load = moved + (load - around) * np.minimum(np.abs(moved) / np.maximum(np.abs(around), 1e-300), 1)
        else:
            load = adjustment.applied(load, times, step)
        around = moved
    return load
