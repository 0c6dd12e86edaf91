"""The experiments of Rajagopalan (1993): January to March, learnt from the three years before.

Its data is not public, so they run on a university's buildings and on Puget Sound.
"""

from collections.abc import Iterator

import numpy as np

from benchmarks.papers.bench import Bench, day_range, mape
from benchmarks.papers.table import Row
from forecasting.features.days import AVERAGE, PEAK
from forecasting.methods.daily.thesis import local_ann, tree, two_step

TITLE = "Rajagopalan (1993): trees and local networks"
TEST_YEARS = {"campus": 2019, "puget": 1990}


def rows(bench: Bench) -> Iterator[Row]:
    for data, year in TEST_YEARS.items():
        yield from _rows(bench, data, f"{year}-01-01", f"{year}-04-01")


def _rows(bench: Bench, data: str, split: str, end: str) -> Iterator[Row]:
    past, days = bench.days(data, None, split), bench.days(data)
    test = day_range(split, end) - days.first_day
    samples, known = days.samples(test), past.usable_rows
    trees = tree.fit_trees(past, known, tree.METHOD.checked_params({}), lambda done: None).totals(samples)
    local = local_ann.fit_local_networks(past, known, local_ann.METHOD.checked_params({})).totals(samples)
    both = two_step.fit_two_steps(past, known, two_step.METHOD.checked_params({}), lambda done: None).totals(samples)
    every, working = np.ones(len(test), bool), ~samples.calendar.day_off
    for name, paper, totals, column, chosen in (
        ("`tree`, average load", 3.83, trees, AVERAGE, every),
        ("`tree`, peak", 4.71, trees, PEAK, every),
        ("`local-ann`, average load, working days", 2.02, local, AVERAGE, working),
        ("`local-ann`, peak (one step)", 10.76, local, PEAK, every),
        ("`two-step`, peak", 4.39, both, PEAK, every),
        ("`two-step`, peak, working days", 2.01, both, PEAK, working),
    ):
        ours = mape(totals[chosen, column], days.totals[test[chosen], column])
        auto = bench.auto(data, "peak" if column == PEAK else "energy", days.first_day + test[chosen], end=split)
        yield Row(name, data, paper, ours, auto, comparable=False)
