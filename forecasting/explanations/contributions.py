"""Contributions in load, from effects on the load's scale."""

from collections.abc import Mapping

import numpy as np

from forecasting.arrays import Floats, Ints
from forecasting.days import Cases
from forecasting.explanations.point import InputValue, PointExplanation
from forecasting.features.calendar import WEEKDAYS
from forecasting.features.scale import LoadScale

_DRIVERS = {
    "baseline": "average load at this time of day over the last week",
    "recent_load": "effect of the load of the last days",
    "calendar": "effect of the weekday, holidays and the season",
    "events": "effect of the utility's events",
    "recent_errors": "effect of what was learnt since training",
}


def contribution_explanations(
    case: Cases,
    slots: Ints,
    scale: LoadScale,
    base: Floats,
    effects: Mapping[str, Floats],
    variables: tuple[str, ...],
    weights: Mapping[str, float] | None = None,
) -> list[PointExplanation]:
    """``base`` and each effect have an entry for every slot, and add up to the scaled forecast.

    On a logarithmic scale effects multiply, so the change in load is shared out in proportion to them.
    """
    total = np.sum([*effects.values()], axis=0)
    baseline, step = scale.back(base), np.where(np.abs(total) > 1e-7, total, 1e-7)
    rate = (scale.back(base + step) - baseline) / step
    amounts = {"baseline": baseline, **{name: effect * rate for name, effect in effects.items()}}
    settings, calendar = case.settings, case.calendar
    by_slot = {"load_yesterday": case.load(1)[0], "load_last_week": case.load(7)[0]}
    by_slot |= {name: case.weather(name)[0] for name in variables}
    daily: dict[str, InputValue] = {
        "last_load": float(case.load(1)[0, -1]),
        "weekday": WEEKDAYS[calendar.weekday[0]],
        "holiday": str(calendar.holiday_name[0]) or None,
    }
    meanings = {
        **{name: f"{words} ({settings.unit})" for name, words in _DRIVERS.items() if name in amounts},
        "load_yesterday": f"load at the same time the day before ({settings.unit})",
        "load_last_week": f"load at the same time a week before ({settings.unit})",
        "last_load": f"load in the last interval of the day before ({settings.unit})",
        "weekday": "day of the week",
        "holiday": "public holiday, if it is one",
        **{name: f"{name.replace('_', ' ')} ({settings.unit_of(name)})" for name in variables},
    }
    return [
        PointExplanation(
            {**{name: float(values[slot]) for name, values in by_slot.items()}, **daily},
            meanings,
            contributions={name: float(values[slot]) for name, values in amounts.items()},
            weights=weights,
        )
        for slot in slots.tolist()
    ]
