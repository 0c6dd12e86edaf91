"""How well calibrated today's peak and energy are, and the probability that a day sets the peak of its month."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks.calibration import with_weather_forecasts
from benchmarks.cases import Case, cases_parser, chosen_cases
from benchmarks.measuring import pool_of_cores
from benchmarks.tables import print_table
from forecasting import METHODS, History, Model, train
from forecasting.core.arrays import Floats
from forecasting.core.clock import HOUR, day_date
from forecasting.evaluation.measurements import Measurements
from forecasting.request import Month

_HOURS = (6, 12, 17)
_MORNING = 9 * HOUR
_FAHRENHEIT_OFF = 2
_BINS = (0, 0.01, 0.1, 0.3, 0.6, 1.01)


@dataclass(frozen=True)
class Result:
    months: Floats
    """(days, 3): the probability, 1 if the day set its month's peak, and one over the days of the month."""
    today: Floats
    """(days, hours, 2): 1 where the 90% band held the peak, and the energy."""


def main() -> None:
    parser = cases_parser(__doc__)
    curves = [name for name, method in METHODS.items() if "curve" in method.products]
    parser.add_argument("--method", default="auto", choices=curves)
    parser.add_argument("--every", type=int, default=8, help="score today's peak on every so many days")
    options = parser.parse_args()
    with pool_of_cores() as pool:
        arguments = (options.method, options.days, options.every)
        pending = {case.name: pool.submit(run, options.data, case, *arguments) for case in chosen_cases(options)}
        results = {name: future.result() for name, future in pending.items()}
    columns = [f"{product} at {hour:02d}:00" for hour in _HOURS for product in ("Peak", "Energy")]
    rows = (
        [name, *(f"{100 * share:.0f}" for share in each.today.mean(axis=0).ravel())] for name, each in results.items()
    )
    print_table("Today: percentage in the 90% band", ["Case", *columns], rows)
    if months := {name: each.months for name, each in results.items() if len(each.months)}:
        skills = ([name, str(len(each)), f"{brier_skill(each):.2f}"] for name, each in months.items())
        print_table(
            "The month's peak: skill over an equal chance for each day", ["Case", "Days", "Brier skill"], skills
        )
        header = ["Probability", "Days", "Peaks expected", "Peaks that came"]
        print_table("The month's peak: calibration", header, reliability(np.vstack(list(months.values()))))


def run(data: Path, case: Case, method: str, days: int | None, every: int) -> Result:
    history, (first, end) = case.history(data), case.test_days(days)
    model, measured = train(case.training(history), method), Measurements.valid(case.scored(history)).history
    known = with_weather_forecasts(history, first, end, _FAHRENHEIT_OFF)
    today = [found for day in range(first, end, every) if (found := _today(model, known, measured, day))]
    months = [row for day in range(first, end) if (row := _month(model, known, measured, day, range(first, end)))]
    return Result(np.array(months), np.array(today))


def brier_skill(months: Floats) -> float:
    probability, outcome, equal = months.T
    return float(1 - np.square(probability - outcome).mean() / np.square(equal - outcome).mean())


def reliability(months: Floats) -> list[list[str]]:
    groups = np.digitize(months[:, 0], _BINS) - 1
    return [
        [
            f"{_BINS[group]:.0%} to {min(_BINS[group + 1], 1):.0%}",
            str(len(own)),
            f"{own[:, 0].sum():.1f}",
            f"{own[:, 1].sum():.0f}",
        ]
        for group in range(len(_BINS) - 1)
        if len(own := months[groups == group])
    ]


def _today(model: Model, known: History, measured: History, day: int) -> list[list[bool]] | None:
    clock = known.settings.clock
    load = measured.values("load", clock.day_start(day), clock.day_start(day + 1))
    if np.isnan(load).any():
        return None

    def held(product: str, outcome: float, hour: int) -> bool:
        as_of = clock.local(clock.day_start(day) + hour * HOUR)
        quantiles = model.forecast(known, product, as_of=as_of, date=day_date(day)).points[0].quantiles
        return quantiles[0.05] <= outcome <= quantiles[0.95]

    outcomes = {"peak": float(load.max()), "energy": float(load.sum() * clock.step / HOUR)}
    return [[held(product, outcome, hour) for product, outcome in outcomes.items()] for hour in _HOURS]


def _month(model: Model, known: History, measured: History, day: int, test: range) -> list[float] | None:
    """As forecast on the morning before. Only months that lie wholly in the test count."""
    clock = known.settings.clock
    month = Month.around(clock, clock.day_start(day), ())
    days = range(clock.day_of(month.start), clock.day_of(month.end))
    if days[0] not in test or days[-1] not in test:
        return None
    peak_time = month.start + clock.step * int(np.nanargmax(measured.values("load", month.start, month.end)))
    as_of = clock.local(clock.day_start(day - 1) + _MORNING)
    found = model.forecast(known, "peak", as_of=as_of, month_peak=True).points[0].month_peak
    assert found is not None
    return [found.probability, float(clock.day_of(peak_time) == day), 1 / len(days)]


if __name__ == "__main__":
    main()
