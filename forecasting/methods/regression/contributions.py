"""Contributions in load, from effects on the load's scale."""

from collections.abc import Mapping

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.explanations.point import InputValue, PointExplanation
from forecasting.features.calendar import WEEKDAYS
from forecasting.features.context import FeatureContext

_DRIVERS = {
    "baseline": "average load at this time of day over the last week",
    "recent_load": "effect of the load of the last days",
    "calendar": "effect of the weekday, holidays and the season",
    "events": "effect of the utility's events",
    "solar_output": "estimated solar generation behind the meter, which the baseline is without",
    "recent_errors": "effect of what was learnt since training",
    "unseen_load": "effect of the day before not being over yet",
}


def contribution_explanations(
    context: FeatureContext, slots: Ints, effects: Mapping[str, Floats]
) -> list[PointExplanation]:
    """For a single sample. Each effect has an entry for every slot, and they add up to the departure from the base.

    On a logarithmic scale effects multiply, so the change in load is shared out in proportion to them.
    """
    sample, variables = context.samples, context.preprocessing.variables
    total = np.sum([*effects.values()], axis=0)
    baseline, step = context.to_load(0 * total)[0], np.where(np.abs(total) > 1e-7, total, 1e-7)
    rate = (context.to_load(step)[0] - baseline) / step
    amounts = {"baseline": baseline, **{name: effect * rate for name, effect in effects.items()}}
    if context.solar is not None:
        amounts["baseline"] = baseline + context.solar[0, -1]
        amounts["solar_output"] = amounts["solar_output"] - context.solar[0, -1]
    settings, calendar = sample.settings, sample.calendar
    by_slot = {"load_yesterday": sample.load(1)[0], "load_last_week": sample.load(7)[0]}
    by_slot |= {name: sample.weather(name)[0] for name in variables}
    daily: dict[str, InputValue] = {
        "last_load": float(sample.load(1)[0, -1]),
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
        **{name: _meaning(name, settings.unit_of(name)) for name in variables},
    }
    return [
        PointExplanation(
            {**{name: float(values[slot]) for name, values in by_slot.items()}, **daily},
            meanings,
            contributions={name: float(values[slot]) for name, values in amounts.items()},
        )
        for slot in slots.tolist()
    ]


def _meaning(variable: str, unit: str) -> str:
    return variable.replace("_", " ") + (f" ({unit})" if unit else ", one of the series' inputs")
