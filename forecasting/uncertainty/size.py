"""How large an error to expect, from the time of day, the calendar, the weather and recent errors."""

from dataclasses import dataclass

import numpy as np

from forecasting.arrays import Floats
from forecasting.days import Cases
from forecasting.smoothing import neighbours, running_mean

_PRIOR_DAYS = 2.0
"""How many days of evidence it takes to move an effect halfway."""
_SMALLEST = 1e-5


@dataclass(frozen=True)
class Circumstances:
    """The facts about an interval that make its load harder or easier to forecast."""

    variables: tuple[str, ...]
    centres: tuple[float, ...]
    deviations: tuple[float, ...]
    seasonal: bool

    @classmethod
    def fit(cls, cases: Cases, variables: tuple[str, ...]) -> "Circumstances":
        used = tuple(name for name in variables if name in ("temperature", "irradiance", "wind_speed"))
        centres = tuple(float(cases.weather(name).mean()) for name in used)
        deviations = tuple(float(cases.weather(name).std() or 1) for name in used)
        return cls(used, centres, deviations, len(np.unique(cases.calendar.month)) == 12 and len(cases) > 330)

    def of(self, cases: Cases, events: Floats) -> Floats:
        """(cases, slots, facts)."""
        calendar, slots = cases.calendar, cases.settings.clock.slots
        daytime = np.sin(np.pi * (np.arange(slots) + 0.5) / slots) ** 2 - 0.5
        unusual = calendar.bridge | (calendar.year_end >= 0)
        daily = [calendar.holiday, calendar.weekend, calendar.around.holiday[1], unusual, calendar.weekday == 0]
        if self.seasonal:
            daily += [wave(turns * calendar.season) for turns in (1, 2) for wave in (np.cos, np.sin)]
        facts = [events, *(fact[:, None] * shape for fact in daily for shape in (np.ones(slots), daytime))]
        for name, centre, deviation in zip(self.variables, self.centres, self.deviations, strict=True):
            now, before = ((cases.weather(name, back, 2) - centre) / deviation for back in (0, 1))
            facts += [np.maximum(now, 0), np.maximum(now - 1, 0), np.maximum(-now - 0.5, 0), np.abs(now - before)]
        return np.stack(facts, axis=-1)


@dataclass(frozen=True)
class ErrorSize:
    """The mean absolute error: a level for each slot, times a factor for each circumstance."""

    levels: Floats
    effects: Floats

    @classmethod
    def fit(cls, errors: Floats, facts: Floats) -> "ErrorSize":
        """A gamma regression with a log link, on (days, slots) of errors with NaN for gaps."""
        days, slots = errors.shape
        known, sizes = ~np.isnan(errors), np.nan_to_num(np.abs(errors))
        kernel = neighbours(slots, min(1.5, 8 / np.sqrt(days)))
        centre = facts[known].mean(axis=0)
        table = facts[known] - centre
        penalty = _PRIOR_DAYS * slots * np.eye(table.shape[1])
        curvature = table.T @ table + penalty
        effects, ratios = np.zeros(table.shape[1]), np.zeros(errors.shape)
        for _ in range(7):
            ratios[known] = sizes[known] / np.exp(table @ effects)
            overall = ratios.sum() / known.sum()
            levels = (kernel @ ratios.sum(axis=0) + overall) / (kernel @ known.sum(axis=0) + 1) + _SMALLEST
            excess = np.minimum((ratios / levels)[known], 8)
            effects = effects + 0.7 * np.linalg.solve(curvature, table.T @ (excess - excess.mean()) - penalty @ effects)
        return cls(levels * np.exp(-centre @ effects), effects)

    def of(self, facts: Floats) -> Floats:
        return self.levels * np.exp(np.clip(facts @ self.effects, -1.5, 2.5))


def drift(errors: Floats, sizes: Floats) -> Floats:
    """(days + 1): for each day and the next, how much larger than ``sizes`` the errors before it had been running."""
    known = ~np.isnan(errors)
    ratios = np.where(known, np.abs(errors) / sizes, 0).sum(axis=1) / np.maximum(known.sum(axis=1), 1)
    ratios = np.concatenate([[np.nan], np.where(known.mean(axis=1) >= 0.5, ratios, np.nan)])
    slow = running_mean(ratios, 20, 1, 6)
    return slow * running_mean(ratios / slow, 1.5, 1, 6)


def unrest(errors: Floats, sizes: Floats) -> Floats:
    """(positions + 1): the same as ``drift`` over the last few hours, for each position and the next."""
    ratios = np.concatenate([[np.nan], (np.abs(errors) / sizes).ravel()])
    memory = 2 + errors.shape[1] / 24
    return running_mean(ratios, memory, 1, 2.2 * memory)
