"""How far last week's load was from what its season and weather would lead one to expect."""

from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.clock import YEAR
from forecasting.features.context import FeatureContext, annual_waves, hinges

_LASTING = 4.0
"""A departure of this many standard deviations is taken for a new level, which will not pass."""


@dataclass(frozen=True)
class UsualLevel:
    """A small departure tends to pass, so a forecast should lean against it. A large one must be followed."""

    weights: Floats
    deviation: float
    last_day: int

    @classmethod
    def fit(cls, context: FeatureContext, weights: Floats) -> "UsualLevel":
        last_day = int(context.calendar.days[-1])
        terms = _terms(context, last_day)
        penalty = np.diag([1e-9] + [1.0] * (len(terms) - 1))
        fitted = np.linalg.solve(terms * weights @ terms.T + penalty, terms @ (weights * context.level))
        return cls(fitted, float(np.std(context.level - fitted @ terms)) + 1e-6, last_day)

    def passing_departure(self, context: FeatureContext) -> Floats:
        departure = context.level - self.weights @ _terms(context, self.last_day)
        return departure * np.exp(-(np.minimum(np.abs(departure) / (_LASTING * self.deviation), 3) ** 4))


def _terms(context: FeatureContext, last_day: int) -> Floats:
    week, design = context.calendar.around, context.design
    terms = [np.ones((1, len(context.level))), (week.holiday & ~week.weekend)[1:8].sum(axis=0, keepdims=True)]
    if design.seasonal:
        years = (context.calendar.days - last_day) / YEAR
        terms += [annual_waves(context, 2), np.array([0.3 * years, (week.year_end[1:8] >= 0).sum(axis=0)])]
    if "temperature" in design.variables:
        terms.append(hinges(context.week("temperature")[1:].mean(axis=2), design.knots).mean(axis=1))
    return np.concatenate(terms)
