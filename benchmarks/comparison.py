"""How well ``compare=previous-day`` accounts for the change in the daily peak, on the first days of each test period.

python -m benchmarks.comparison DATA_FOLDER --case victoria-2014 --days 90
"""

from dataclasses import dataclass

import numpy as np

from benchmarks.cases import Case, cases_parser, chosen_cases
from forecasting import History, Model, train
from forecasting.core.clock import day_date
from forecasting.explanations.comparison import OTHER

LARGE_CHANGE = 0.05
"""Of the peak: a change that a dispatcher would ask about."""


@dataclass(frozen=True)
class Day:
    reference: float
    forecast: float
    measured: float
    from_baseline: float
    """The sum of the contributions besides the baseline."""
    by_causes: float
    """The sum of the changes besides ``other``."""


def compared_days(case: Case, history: History, model: Model, days: range) -> list[Day]:
    """Each is forecast from its midnight, under the measured weather."""
    clock, found = case.settings.clock, []
    for day in days:
        (point,) = model.forecast(
            history, "peak", as_of=day_date(day), weather="observed", explain=True, compare="previous-day"
        ).points
        assert point.comparison is not None
        assert point.explanation is not None
        reference, baseline = point.comparison.reference.value, (point.explanation.contributions or {})["baseline"]
        measured = np.nanmax(history.values("load", clock.day_start(day), clock.day_start(day + 1)))
        by_causes = point.value - reference - point.comparison.changes[OTHER]
        found.append(Day(reference, point.value, float(measured), point.value - baseline, by_causes))
    return found


def report(days: list[Day]) -> list[str]:
    reference, forecast, measured, from_baseline, by_causes = np.array([[*vars(day).values()] for day in days]).T
    change, real = forecast - reference, measured - reference
    large = np.abs(change) > LARGE_CHANGE * np.abs(reference)

    def opposed(first: np.ndarray, second: np.ndarray) -> str:
        wrong = first * second < 0
        return f"{wrong.sum()} of {len(days)} days; {wrong[large].sum()} of the {large.sum()} with a large change"

    return [
        f"Contributions point against the forecast change: {opposed(from_baseline, change)}",
        f"Named causes point against the forecast change: {opposed(by_causes, change)}",
        f"Named causes point against the measured change: {opposed(by_causes, real)}",
        f"The forecast change points against the measured one: {opposed(change, real)}",
        f"Share of the change that is left to other: {np.abs(change - by_causes).sum() / np.abs(change).sum():.0%}",
    ]


def main() -> None:
    parser = cases_parser(__doc__)
    parser.add_argument("--method", choices=("auto", "regression"), default="auto")
    options = parser.parse_args()
    for case in chosen_cases(options):
        history = case.history(options.data)
        model = train(case.training(history), options.method)
        days = compared_days(case, history, model, range(*case.test_days(options.days)))
        print(case.name, *report(days), sep="\n  ")


if __name__ == "__main__":
    main()
