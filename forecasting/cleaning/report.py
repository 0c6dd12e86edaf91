"""What was set aside, and why."""

from dataclasses import dataclass

import numpy as np

from forecasting.cleaning.load import load_faults
from forecasting.cleaning.reasons import REASONS
from forecasting.cleaning.runs import runs
from forecasting.history import History


@dataclass(frozen=True)
class Flag:
    variable: str
    start: int
    end: int
    reason: str
    detail: str


def quality(history: History) -> list[Flag]:
    times, step = history.times, history.settings.clock.step
    faults = load_faults(history.load, times, history.settings)
    return [
        Flag("load", int(times[a]), int(times[b - 1]) + step, REASONS[faults[a]], "Far from the other readings.")
        for a, b in zip(*runs(np.asarray(faults > 0)), strict=True)
    ]
