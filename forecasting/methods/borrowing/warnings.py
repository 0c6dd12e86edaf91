"""Tells the reader of a forecast that its model is borrowed, and when to train again."""

from collections.abc import Mapping

from forecasting.core.clock import DAY
from forecasting.errors import Notice
from forecasting.methods.auto.method import METHOD

OUTGROWN = 2
"""Training again is advised once the series is this many times as old as it was in training. Set by judgement."""


def borrowing_warnings(
    weights: Mapping[str, float], trained_on: tuple[int, int], lent_until: int, as_of: int
) -> list[Notice]:
    """``lent_until`` is the end of the newest load that a lender was trained on. No lender is named, since the reader
    may have no right to know of it.
    """
    start, end = trained_on
    detail = (
        f"{sum(weights.values()):.0%} of this model is borrowed from other series, and it was trained on "
        f"{(end - start) / DAY:.0f} days of this one."
    )
    if as_of - start >= max(METHOD.min_days * DAY, OUTGROWN * (end - start)):
        detail += f" The series is now {(as_of - start) // DAY} days old. Train again, to let its own history count."
    found = [Notice("borrowed_model", detail)]
    if end <= as_of < lent_until:
        detail = (
            "A borrowed model was trained on its own series' load from after as_of, so this forecast may look a "
            "little better than one issued then would have."
        )
        found.append(Notice("trained_past_as_of", detail))
    return found
