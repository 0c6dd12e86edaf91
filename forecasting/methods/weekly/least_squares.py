"""Base, growth and harmonics fitted at once, with the number of harmonics chosen from the data (Koch et al.)."""

from dataclasses import replace
from functools import partial

import numpy as np
from scipy.optimize import nnls

from forecasting.core.arrays import Floats, Ints
from forecasting.core.progress import Progress
from forecasting.features.days import Days
from forecasting.features.weeks import DAYS_OFF, MOST_HARMONICS, Weeks, harmonic_names
from forecasting.methods.spec import Method, Parameter, Params
from forecasting.methods.weekly.terms import GROWTH_WEEKS, SOURCE, Terms
from forecasting.pipeline.weekly import MIN_DAYS, WeeklyForecaster

_HALF_LIFE = 156
"""In weeks, of a week's weight with the extended inputs: growth changes, so old years say less. Set by judgement."""
_MOST_CARRIED = 0.95
"""The most that the shares of recent excess load add up to: under 1, so that an excess dies away. Set by judgement."""
_WIDEST_GAP = 8
"""In weeks. Across a longer part of the year that was never measured, more than two harmonics swing freely.

Set by judgement.
"""


def fit_terms(weeks: Weeks, rows: Ints, params: Params) -> Terms:
    extended = params["inputs"] == "extended"
    weights = 0.5 ** ((rows[-1] - rows) / _HALF_LIFE) if extended else np.ones(len(rows))
    most = params["harmonics"] if _widest_gap(rows) <= _WIDEST_GAP else min(params["harmonics"], 2)
    days_off = tuple(name for name in DAYS_OFF if extended and weeks.fact(name)[rows].any())
    fits = [_solve(weeks, rows, harmonic_names(count) + days_off, weights) for count in range(most + 1)]
    terms = min(fits, key=lambda terms: _bic(terms, weeks, rows, weights))
    return _with_recent_load(terms, weeks, rows) if extended else terms


def _widest_gap(rows: Ints) -> int:
    seen = np.unique(rows % 52)
    return int(np.diff(seen, append=seen[0] + 52).max()) - 1


def _solve(weeks: Weeks, rows: Ints, names: tuple[str, ...], weights: Floats) -> Terms:
    week = rows - rows[0]
    years = (week - week.mean()) / 52 * (week[-1] >= GROWTH_WEEKS)
    design = np.column_stack([np.ones(len(rows)), years, *(weeks.fact(name)[rows] for name in names)])
    root, mean = np.sqrt(weights), float(weeks.load[rows].mean())
    solution = np.linalg.lstsq(design * root[:, None], (weeks.load[rows] - mean) * root, rcond=1e-3)[0]
    base, yearly, *rest = solution.tolist()
    growth = yearly / 52 if years.any() else 0.0
    first, last = weeks.first + int(rows[0]), weeks.first + int(rows[-1])
    return Terms(first, last, mean + base - growth * float(week.mean()), growth, dict(zip(names, rest, strict=True)))


def _bic(terms: Terms, weeks: Weeks, rows: Ints, weights: Floats) -> float:
    """The Bayesian information criterion, as a factor on the squared error so that a perfect fit needs no logarithm."""
    error = np.average((weeks.load[rows] - terms.usual(weeks, rows)) ** 2, weights=weights)
    return float(error * len(rows) ** (len(terms.calendar) / len(rows)))


def _with_recent_load(terms: Terms, weeks: Weeks, rows: Ints) -> Terms:
    rows = weeks.following_measured(rows)
    carried = nnls(terms.excesses(weeks.samples(rows)), weeks.load[rows] - terms.usual(weeks, rows))[0]
    return replace(terms, carried=tuple((carried / max(carried.sum() / _MOST_CARRIED, 1)).tolist()))


def train(days: Days, params: Params, progress: Progress) -> WeeklyForecaster[Terms]:
    return WeeklyForecaster[Terms].train(days, partial(fit_terms, params=params), progress)


METHOD = Method(
    name="least-squares",
    summary="Weekly average load as base, growth and seasons, fitted at once.",
    source=SOURCE,
    products=("weekly",),
    min_days=MIN_DAYS,
    train=train,
    forecaster=WeeklyForecaster[Terms],
    parameters=(
        Parameter("harmonics", 3, "The most harmonics of the year to try.", minimum=0, maximum=MOST_HARMONICS),
        Parameter(
            "inputs",
            "paper",
            "The paper's terms, or also days off and the load of recent weeks, with more weight on recent years.",
            choices=("paper", "extended"),
        ),
    ),
)
