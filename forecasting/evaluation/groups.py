"""Figures broken down by hour, day type, month, day or lead time."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from forecasting.core.arrays import Ints
from forecasting.core.clock import HOUR
from forecasting.evaluation.metrics import Figures, figures, has_percentages
from forecasting.evaluation.points import Points
from forecasting.features.almanac import Almanac
from forecasting.features.calendar import Calendar
from forecasting.history import History

Labeller = Callable[[History, Points], NDArray[Any]]
"""Gives each point the label of its group."""

LEAD_EDGES = (0, 1, 3, 6, 12, *range(24, 168, 24), *range(168, 55 * 168, 168))
"""In hours. A group of lead times runs from one edge up to the next."""


def grouped(history: History, label: Labeller, points: Points, peaks: Points | None = None) -> dict[Any, Figures]:
    """The figures of each group that has a scored point, in the order of the labels."""
    scored = points.scored
    labels, percentages = label(history, scored), has_percentages(scored)
    peak_labels = None if peaks is None else label(history, peaks)
    return {
        group: figures(
            scored.select(labels == group),
            None if peaks is None else peaks.select(peak_labels == group),
            percentages=percentages,
        )
        for group in np.unique(labels).tolist()
    }


def hour(history: History, points: Points) -> Ints:
    """On the local clock."""
    clock = history.settings.clock
    return clock.locate(points.start)[1] // clock.per_hour


def day(history: History, points: Points) -> NDArray[np.str_]:
    return np.datetime_as_string(_days(history, points).astype("datetime64[D]"))


def month(history: History, points: Points) -> NDArray[np.str_]:
    return np.datetime_as_string(_days(history, points).astype("datetime64[D]"), "M")


def day_type(history: History, points: Points) -> NDArray[np.str_]:
    """``holiday``, ``weekend`` or ``workday``, by the calendar and by the events that cover the day's noon."""
    settings, days = history.settings, _days(history, points)
    within = range(days.min(), days.max() + 1) if len(days) else range(0)
    calendar = Calendar(settings, days, Almanac.of(history.calendar, history.events, settings.clock, within))
    return np.where(calendar.holiday, "holiday", np.where(calendar.weekend, "weekend", "workday"))


def lead(history: History, points: Points) -> Ints:
    """The lower of the ``LEAD_EDGES`` between which the time from ``as_of`` to the point's start lies."""
    edges = np.array(LEAD_EDGES)
    return edges[np.searchsorted(edges * HOUR, points.start - points.as_of, side="right") - 1]


def _days(history: History, points: Points) -> Ints:
    return history.settings.clock.locate(points.start)[0]
