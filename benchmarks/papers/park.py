"""Park et al.'s experiments: the working days of one winter at Puget Sound, each test set of Table 1 left out in turn.

As in the paper, the networks also learn from days after a test set, and one network serves all working days.
``auto`` sees only the years before that winter.
"""

from collections.abc import Callable, Iterator

import numpy as np

from benchmarks.papers.bench import Bench, day_range, mape
from benchmarks.papers.table import Row
from forecasting.core.arrays import Floats, Ints
from forecasting.features.days import AVERAGE, PEAK
from forecasting.methods.daily.ann import method as ann
from forecasting.methods.daily.ann.curves import fit_hourly
from forecasting.methods.daily.ann.inputs import NEXT_STEP
from forecasting.methods.daily.ann.totals import fit_daily

TITLE = "Park et al.: layered perceptrons"
DATA, START, END = "puget", "1988-11-01", "1989-01-31"
SETS = (
    ("1989-01-23", "1989-01-31"),
    ("1988-11-09", "1988-11-18"),
    ("1988-11-18", "1988-11-30"),
    ("1988-12-08", "1988-12-16"),
    ("1988-12-27", "1989-01-05"),
)
DAY_AFTER_THANKSGIVING = day_range("1988-11-25", "1988-11-26")
"""No public holiday, but set 3 has the paper's six normal days only without it."""


def rows(bench: Bench) -> Iterator[Row]:
    days = bench.days(DATA)
    params = ann.METHOD.checked_params({"day_types": False, "steps": 4000})

    def normal(start: str, end: str) -> Ints:
        found = np.setdiff1d(day_range(start, end), DAY_AFTER_THANKSGIVING) - days.first_day
        return found[~days.calendar.day_off[found]]

    def left_out(sets: list[Ints], forecast: Callable[[Ints, Ints], Floats]) -> Floats:
        return np.concatenate([forecast(np.setdiff1d(normal(START, END), test), test) for test in sets])

    def totals(sets: list[Ints], inputs: str) -> Floats:
        given = params | {"inputs": inputs}
        return left_out(sets, lambda past, test: fit_daily(days, past, given, _quiet).totals(days.samples(test)))

    def hourly(sets: list[Ints], lags: tuple[str, ...]) -> Floats:
        return left_out(
            sets,
            lambda past, test: fit_hourly(days, past, lags, params, _quiet).steps(days.samples(test), days.load[test]),
        )

    def auto(product: str, test: Ints) -> float | None:
        return bench.auto(DATA, product, days.first_day + test, end=START)

    sets = [normal(*period) for period in SETS]
    test, paper_inputs, extended = np.concatenate(sets), totals(sets, "paper"), totals(sets, "extended")
    seen = fit_daily(days, normal(START, END), params, _quiet).totals(days.samples(test))
    for name, product, column, paper in (("Peak", "peak", PEAK, 2.04), ("Total load", "energy", AVERAGE, 1.68)):
        measured, best = days.totals[test, column], auto(product, test)
        yield Row(name, DATA, paper, mape(paper_inputs[:, column], measured), best)
        # No forecast: it shows how much of this load the three temperatures can explain at all.
        yield Row(f"{name}, fitted to the test days too", DATA, None, mape(seen[:, column], measured))
        yield Row(f"{name}, `inputs=extended`", DATA, None, mape(extended[:, column], measured), best)
    yield Row("Next hour", DATA, 1.40, mape(hourly(sets, NEXT_STEP), days.target[test]), auto("next-hour", test))
    # At a lead of 24 hours, the paper's two lagged loads are the same one.
    day_ahead = mape(hourly(sets[1:2], ("day",)), days.target[sets[1]])
    yield Row("24 hours ahead, set 2 (`auto`: from midnight)", DATA, 2.06, day_ahead, auto("next-day", sets[1]))


def _quiet(done: float) -> None:
    """Takes progress."""
