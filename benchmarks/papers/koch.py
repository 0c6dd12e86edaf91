"""Koch et al.: weekly averages of ISO New England, trained on 2010 and 2011 and tested on 2012."""

from collections.abc import Iterator

import numpy as np

from benchmarks.papers.bench import Bench, day_range
from benchmarks.papers.table import Row
from forecasting import Model
from forecasting.core.clock import day_date
from forecasting.features.weeks import Weeks, week_of
from forecasting.methods.spec import ParamValue

TITLE = "Koch et al.: weekly average load, as mean absolute error over base load"
DATA, START, END = "isone", "2010-01-01", "2012-01-02"
MONDAYS = day_range(END, "2012-12-31")[::7]
SEEDS = range(11)


def rows(bench: Bench) -> Iterator[Row]:
    first = week_of(int(MONDAYS[0]))
    base = np.nanmean(Weeks.for_training(bench.days(DATA, START, END)).load)
    measured = Weeks.of(bench.days(DATA), first, first + len(MONDAYS)).load

    def error(model: Model, weeks: int) -> float:
        """Eq. 6, with a new forecast every ``weeks`` weeks."""
        forecast = [
            point.value
            for monday in MONDAYS[::weeks]
            for point in model.forecast(bench.history(DATA), "weekly", as_of=day_date(monday), weeks=weeks).points
        ]
        return float(100 * np.nanmean(np.abs(forecast - measured)) / base)

    def trained(method: str, **params: ParamValue) -> Model:
        return bench.model(DATA, method, START, END, **params)

    year_ahead, week_ahead = error(trained("auto"), len(MONDAYS)), error(trained("auto"), 1)
    for method, paper in (("decomposition", 3.37), ("least-squares", 3.36)):
        yield Row(f"`{method}`, a year ahead", DATA, paper, error(trained(method), len(MONDAYS)), year_ahead)
    for method, median, best in (("rbf-grnn", 4.13, 3.36), ("hierarchical", 3.67, 2.90)):
        runs = [
            error(trained(method, centres=centres, seed=seed), 1)
            for centres in ("clustered", "random")
            for seed in SEEDS
        ]
        name = f"`{method}`, a week ahead"
        yield Row(f"{name}: median of {len(runs)} runs", DATA, median, float(np.median(runs)), week_ahead)
        yield Row(f"{name}: best run, picked on the test year as in the paper", DATA, best, min(runs), week_ahead)
    genetic = error(trained("hierarchical", combiner="genetic"), 1)
    yield Row("`hierarchical`, a week ahead: `combiner=genetic`", DATA, None, genetic, week_ahead)
