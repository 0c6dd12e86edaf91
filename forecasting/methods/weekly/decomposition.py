"""Functional decomposition: base, growth and harmonics, removed one after another (Koch et al., eqs. 2 to 5)."""

from functools import partial

import numpy as np

from forecasting.core.arrays import Ints
from forecasting.core.progress import Progress
from forecasting.features.days import Days
from forecasting.features.weeks import MOST_HARMONICS, WEEKS_A_YEAR, Weeks, harmonic_names
from forecasting.methods.spec import Method, Parameter, Params
from forecasting.methods.weekly.terms import GROWTH_WEEKS, SOURCE, Terms
from forecasting.pipeline.weekly import MIN_DAYS, WeeklyForecaster
from forecasting.pipeline.weekly_validation import FEWEST_WEEKS

_MISSING_WEEKS = 4
"""A span that falls short of whole years by less than about this many weeks counts as whole. Set by judgement."""


def decompose(weeks: Weeks, rows: Ints, params: Params) -> Terms:
    rows = _whole_years(rows)
    load, week = weeks.load[rows], rows - rows[0]
    base = load.mean()
    growth = np.polyfit(week, load - base, 1)[0] if week[-1] >= GROWTH_WEEKS else 0.0
    second_residual = load - base - growth * (week - week.mean())
    # On whole years this is the Fourier sum of eqs. 4 and 5, and the constant is 0. Unlike that sum, it allows gaps.
    names = harmonic_names(params["harmonics"])
    waves = np.column_stack([np.ones(len(rows)), *(weeks.fact(name)[rows] for name in names)])
    constant, *amplitudes = np.linalg.lstsq(waves, second_residual, rcond=1e-2)[0].tolist()
    return Terms(
        weeks.first + int(rows[0]),
        weeks.first + int(rows[-1]),
        float(base + constant - growth * week.mean()),
        float(growth),
        dict(zip(names, amplitudes, strict=True)),
    )


def _whole_years(rows: Ints) -> Ints:
    """The latest whole years, since a season left over would pass for base or growth."""
    years = max((rows[-1] - rows[0] + _MISSING_WEEKS) // WEEKS_A_YEAR, 1)
    kept = rows[rows[-1] - rows < round(years * WEEKS_A_YEAR)]
    return kept if len(kept) >= FEWEST_WEEKS else rows


def train(days: Days, params: Params, progress: Progress) -> WeeklyForecaster[Terms]:
    return WeeklyForecaster[Terms].train(days, partial(decompose, params=params), progress)


METHOD = Method(
    name="decomposition",
    summary="Weekly average load as base, growth and seasons, each found in what the one before leaves.",
    source=SOURCE,
    products=("weekly",),
    min_days=MIN_DAYS,
    train=train,
    forecaster=WeeklyForecaster[Terms],
    parameters=(Parameter("harmonics", 2, "How many harmonics of the year.", minimum=0, maximum=MOST_HARMONICS),),
)
