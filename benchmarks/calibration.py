"""How often the 90% band holds the outcome: by lead time, by hour, on hard days, and with imperfect weather."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy.signal import lfilter

from benchmarks.cases import Case, cases_parser, chosen_cases
from benchmarks.measuring import pool_of_cores
from benchmarks.tables import print_table
from forecasting import METHODS, Model, train
from forecasting.core.arrays import Bools
from forecasting.core.clock import HOUR
from forecasting.core.readings import Readings
from forecasting.evaluation import groups
from forecasting.evaluation.measurements import Measurements
from forecasting.evaluation.metrics import figures
from forecasting.evaluation.plan import origins
from forecasting.evaluation.points import Points, rows_of
from forecasting.evaluation.replay import replay
from forecasting.history import History, WeatherIssue

_CURVE_STRIDE = 29 * HOUR
"""So that the forecast origins rotate through the day and the week."""
_LEADS = {"To 3 h": 3, "3 to 12 h": 12, "12 to 24 h": 24, **{f"Day {day}": 24 * day for day in range(2, 8)}}
_HOTTEST = 0.05
_NOISE_MEMORY = 12 * HOUR
"""Real forecast errors last for hours. Noise drawn afresh for each interval would average away."""
_ISSUES_BEFORE = 80
"""Days of weather forecasts that are on record when the test starts."""

Tables = Mapping[str, Mapping[str, float | str | None]]
"""By title, one case's cell in each column."""


def main() -> None:
    parser = cases_parser(__doc__)
    curves = [name for name, method in METHODS.items() if "curve" in method.products]
    parser.add_argument("--method", default="auto", choices=curves)
    options = parser.parse_args()
    with pool_of_cores() as pool:
        cases = chosen_cases(options)
        pending = {case.name: pool.submit(run, options.data, case, options.method, options.days) for case in cases}
        results = {name: future.result() for name, future in pending.items()}
    for title, columns in next(iter(results.values()), {}).items():
        rows = ([name, *tables[title].values()] for name, tables in results.items())
        print_table(f"Percentage in the 90% band of {options.method}: {title}", ["Case", *columns], rows)


def run(data: Path, case: Case, method: str, days: int | None) -> Tables:
    history = case.history(data)
    model, measurements = train(case.training(history), method), Measurements(case.scored(history))
    first, end = case.test_days(days)

    def next_day(known: History, weather: str) -> Points:
        forecast_origins = origins("next-day", case.settings.clock, first, end)
        return replay(model, known, measurements, "next-day", forecast_origins, weather).points

    observed = next_day(history, "observed")
    weathers = {
        "Measured": observed,
        "Forecast, 1 °F off": next_day(with_weather_forecasts(history, first, end, 1), "known"),
        "Forecast, 2 °F off": next_day(with_weather_forecasts(history, first, end, 2), "known"),
        "Estimated": next_day(history, "known"),
    }
    hours = groups.hour(history, observed)
    return {
        "by lead time, with measured weather": _by_lead(model, history, measurements, first, end, "observed"),
        "by lead time, with estimated weather": _by_lead(model, history, measurements, first, end, "known"),
        "next day, by local hour": {
            f"{hour:02d} to {hour + 3:02d}": _coverage(observed.select(hours // 3 == hour // 3))
            for hour in range(0, 24, 3)
        },
        "next day, by kind of day (days)": {
            name: _over_days(history, observed.select(which)) for name, which in _kinds(history, observed).items()
        },
        "next day, by weather (error)": {
            name: f"{_coverage(points):.1f} ({getattr(figures(points), case.metric):#.3g})"
            for name, points in weathers.items()
        },
    }


def with_weather_forecasts(history: History, first: int, end: int, fahrenheit: float) -> History:
    """Each midnight, two days of the measured weather, with synthetic noise of this spread on the temperature."""
    clock, random = history.settings.clock, np.random.default_rng(0)
    spread, keep = fahrenheit / 1.8 * history.settings.degree, np.exp(-clock.step / _NOISE_MEMORY)
    runs = []
    for day in range(first - _ISSUES_BEFORE, end):
        times = clock.intervals(day, 2)
        shocks = spread * random.standard_normal(len(times))
        shocks[1:] *= np.sqrt(1 - keep**2)
        columns = {name: history.values(name, int(times[0]), int(times[-1]) + clock.step) for name in history.weather}
        columns["temperature"] += lfilter([1], [1, -keep], shocks)
        lengths = np.full(len(times), clock.step)
        readings = {name: Readings(times, lengths, each).select(~np.isnan(each)) for name, each in columns.items()}
        runs.append(WeatherIssue(int(times[0]), {name: each for name, each in readings.items() if len(each)}))
    return replace(history, issues=tuple(runs))


def _by_lead(
    model: Model, history: History, measurements: Measurements, first: int, end: int, weather: str
) -> dict[str, float | None]:
    clock = history.settings.clock
    moments = map(clock.local, range(clock.day_start(first), clock.day_start(end), _CURVE_STRIDE))
    curves = (model.forecast(history, "curve", as_of=as_of, hours=168, weather=weather) for as_of in moments)
    points = Points.of("curve", (row for curve in curves for row in rows_of(curve)), measurements)
    points = points.select(points.start < clock.day_start(end))
    lead, edges = points.start - points.as_of, [0, clock.step, *(hours * HOUR for hours in _LEADS.values())]
    return {
        name: _coverage(points.select((low <= lead) & (lead < high)))
        for name, (low, high) in zip(("One interval", *_LEADS), pairwise(edges), strict=True)
    }


def _kinds(history: History, points: Points) -> dict[str, Bools]:
    temperature = history.weather["temperature"][(points.start - history.start) // history.settings.clock.step]
    days, places = np.unique(groups.day(history, points), return_inverse=True)
    highest, lowest = np.full(len(days), -np.inf), np.full(len(days), np.inf)
    np.fmax.at(highest, places, temperature)
    np.fmin.at(lowest, places, temperature)
    count, types = max(round(_HOTTEST * len(days)), 1), groups.day_type(history, points)
    return {
        **{f"{name.capitalize()}s": types == name for name in ("workday", "weekend", "holiday")},
        f"Hottest {_HOTTEST:.0%}": np.isin(places, np.argsort(-highest)[:count]),
        f"Coldest {_HOTTEST:.0%}": np.isin(places, np.argsort(lowest)[:count]),
    }


def _over_days(history: History, points: Points) -> str | None:
    """Errors within a day move together, so the number of days says how far a figure can be trusted."""
    coverage = _coverage(points)
    return None if coverage is None else f"{coverage:.1f} ({len(np.unique(groups.day(history, points)))})"


def _coverage(points: Points) -> float | None:
    return figures(points).coverage.get("90")


if __name__ == "__main__":
    main()
