"""How far last week's load was from what its season and weather would lead one to expect.

A small departure tends to pass, so a forecast should lean against it. A large one must be followed.
"""

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.clock import YEAR
from forecasting.features.context import FeatureContext, annual_waves, hinges
from forecasting.features.preprocessing import UsualLevel

LASTING_DEVIATIONS = 4.0
"""A departure of this many standard deviations is taken for a new level, which will not pass. Set by judgement."""


def fit_usual_level(context: FeatureContext, weights: Floats) -> UsualLevel:
    last_day = int(context.calendar.days[-1])
    terms = _terms(context, last_day)
    penalty = np.diag([1e-9] + [1.0] * (len(terms) - 1))
    fitted = np.linalg.solve(terms * weights @ terms.T + penalty, terms @ (weights * context.level))
    return UsualLevel(fitted, float(np.std(context.level - fitted @ terms)) + 1e-6, last_day)


def passing_departure(context: FeatureContext) -> Floats:
    """(samples): the departure from the usual level, faded out where it is too large to pass."""
    usual = context.preprocessing.usual_level
    assert usual is not None
    departure = context.level - usual.weights @ _terms(context, usual.last_day)
    lasting = np.minimum(np.abs(departure) / (LASTING_DEVIATIONS * usual.deviation), 3)
    return departure * np.exp(-(lasting**4))


def _terms(context: FeatureContext, last_day: int) -> Floats:
    week, fitted = context.calendar.around, context.preprocessing
    holidays = (week.holiday & ~week.weekend)[1:8].sum(axis=0, keepdims=True)
    terms = [np.ones((1, len(context.level))), holidays]
    if fitted.seasonal:
        years = (context.calendar.days - last_day) / YEAR
        terms += [annual_waves(context, 2), np.array([0.3 * years, (week.year_end[1:8] >= 0).sum(axis=0)])]
    if "temperature" in fitted.variables:
        terms.append(hinges(context.week("temperature")[1:].mean(axis=2), fitted.knots).mean(axis=1))
    return np.concatenate(terms)
