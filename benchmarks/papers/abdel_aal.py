"""Abdel-Aal's experiments: Puget Sound, trained on 1985 to 1989 and tested on 1990 with measured temperatures."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from benchmarks.papers.bench import Bench, day_range, mape
from benchmarks.papers.table import Row
from forecasting.core.arrays import Floats
from forecasting.features.days import Days
from forecasting.methods.daily.gmdh import method as gmdh
from forecasting.methods.spec import ParamValue
from forecasting.weather.grids import WeatherGrids

TITLE = "Abdel-Aal: abductive networks"
DATA, SPLIT = "puget", "1990-01-01"
TEST = day_range("1990-01-02", "1991-01-01")
"""The paper leaves out the first day of the year."""
DRAWS = 5
HOUR_12 = 11
"""The slot of the hour that ends at noon."""


def rows(bench: Bench) -> Iterator[Row]:
    past, days = bench.days(DATA, None, SPLIT), bench.days(DATA)
    test = TEST - days.first_day
    measured = days.target[test]
    auto_day = bench.forecasts(bench.model(DATA, "auto", None, SPLIT), DATA, "next-day", TEST)[0].reshape(-1, 24)
    auto, auto_noon = mape(auto_day, measured), mape(auto_day[:, HOUR_12], measured[:, HOUR_12])

    def fitted(past: Days, step: bool, **given: ParamValue) -> gmdh.IntervalNetworks:
        return gmdh.fit_networks(past, past.usable_rows, gmdh.METHOD.checked_params(given), step, lambda done: None)

    def next_day(past: Days = past, days: Days = days, **given: ParamValue) -> Floats:
        return gmdh.NextDay(fitted(past, False, **given), iterated=False).curves(days.samples(test))

    def at_noon(curves: Floats) -> float:
        return mape(curves[:, HOUR_12], measured[:, HOUR_12])

    plain, steps = next_day(), fitted(past, True)
    yield Row("Next day", DATA, 2.67, mape(plain, measured), auto)
    yield Row("Next day, growth as an input", DATA, 2.66, mape(next_day(growth="input"), measured), auto)
    yield Row("Next day, regularity criterion", DATA, None, mape(next_day(criterion="regularity"), measured), auto)
    next_hour = mape(gmdh.NextStep(steps).steps(days.samples(test), days.load[test]), measured)
    yield Row("Next hour", DATA, 1.14, next_hour, bench.auto(DATA, "next-hour", TEST, end=SPLIT))
    iterated = gmdh.NextDay(steps, iterated=True).curves(days.samples(test))
    yield Row("Next day, iterating the next hour", DATA, 4.87, mape(iterated, measured), auto)
    for cpm, paper in ((0.2, 2.21), (1, 2.40), (5, 3.69)):
        yield Row(f"Hour 12, `cpm` {cpm}", DATA, paper, at_noon(plain if cpm == 1 else next_day(cpm=cpm)), auto_noon)
    for spread, paper in ((1, 2.53), (2, 2.60)):
        # Each draw leads the search to another network, which moves the error as much as the noise does.
        draws = [next_day(_with_noise(past, spread, seed), _with_noise(days, spread, seed)) for seed in range(DRAWS)]
        error = float(np.mean([at_noon(curves) for curves in draws]))
        yield Row(f"Hour 12, temperature noise of {spread} °F, mean of {DRAWS} draws", DATA, paper, error)
    yield Row("Last week's load", DATA, 6.59, mape(days.load[test - 7], measured), auto)


def _with_noise(days: Days, spread: float, seed: int) -> Days:
    """Independent Gaussian errors on each day's lowest and highest temperature, which are all that the networks read.

    The paper spares yesterday's extremes. Here they keep their errors, which is a little harder.
    """
    temperature = days.weather.get("temperature")[0]
    errors = np.random.default_rng(seed).normal(0, spread, (len(days), 2))
    extremes = np.column_stack([temperature.min(axis=1), temperature.max(axis=1)]) + errors
    return replace(days, weather=WeatherGrids({"temperature": np.repeat(extremes, 12, axis=1)[None]}))
