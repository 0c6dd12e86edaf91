"""Accuracy on the six cases, beside last week's load and mlforecast.

Each method is trained once, and forecasts the test period with measured weather, which flatters them all.
"""

import importlib.util
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from benchmarks import peer
from benchmarks.cases import Case, cases_parser, chosen_cases
from benchmarks.forecasters import TASKS, forecasts, last_week, trained
from benchmarks.measuring import Measured, pool_of_cores
from benchmarks.tables import print_table
from forecasting import METHODS
from forecasting.evaluation.metrics import figures
from forecasting.evaluation.points import Points

LAST_WEEK = "last week"
PLOT = Path(__file__).parents[1] / "docs/images/accuracy.png"

Results = Mapping[tuple[Case, str], Mapping[str, Points]]
"""For each case and method, the points of each task."""


def main() -> None:
    parser = cases_parser(__doc__)
    daily = [name for name, method in METHODS.items() if "next-day" in method.products]
    parser.add_argument("--method", action="append", choices=daily, help="default: auto and regression")
    parser.add_argument("--plot", type=Path, help=f"default: {PLOT.name} in the docs, after a whole run")
    options = parser.parse_args()
    cases, methods = chosen_cases(options), options.method or ["auto", "regression"]
    if peer.installed():
        methods = [*methods, peer.NAME]
    else:
        print(peer.MISSING, file=sys.stderr)
    trainings, results = run(options.data, cases, methods, options.days)
    _print(trainings, results)
    path = options.plot or (None if options.case or options.days or options.method else PLOT)
    if path and importlib.util.find_spec("matplotlib"):
        from benchmarks.plot import plot

        plot(path, {key: tasks["next day"] for key, tasks in results.items()})
        print(f"Wrote {path}", file=sys.stderr)


def run(
    data: Path, cases: Sequence[Case], methods: Sequence[str], days: int | None
) -> tuple[Mapping[tuple[Case, str], Measured[bytes]], Results]:
    """Trainings are timed, so they run one at a time. The forecasts then use every core."""
    histories = {case: case.history(data) for case in cases}
    trainings = {}
    for case, history in histories.items():
        for method in methods:
            print(f"Training {method} on {case.name}", file=sys.stderr)
            trainings[case, method] = trained(method, case.training(history))
    print("Forecasting", file=sys.stderr)
    with pool_of_cores() as pool:
        pending = {
            (case, method, task): pool.submit(forecasts, method, training.result, case, histories[case], task, days)
            for (case, method), training in trainings.items()
            for task in TASKS
        }
        results: dict[tuple[Case, str], dict[str, Points]] = {}
        for case in cases:
            for method in methods:
                found = {task: pending[case, method, task].result() for task in TASKS}
                results[case, method] = {task: points for task, points in found.items() if points is not None}
            results[case, LAST_WEEK] = {task: last_week(points) for task, points in results[case, methods[0]].items()}
    return trainings, results


def _print(trainings: Mapping[tuple[Case, str], Measured[bytes]], results: Results) -> None:
    tasks = ("next day", "from 09:00", "next interval", "peak")
    errors, bands = [], []
    for (case, method), points in results.items():
        found = [figures(points[task]) if task in points else None for task in tasks]
        training = trainings.get((case, method))
        metric = "MAPE %" if case.metric == "mape" else f"MAE {case.settings.unit}"
        costs = (training.seconds, training.megabytes) if training else (None, None)
        errors.append([case.name, metric, method, *(each and getattr(each, case.metric) for each in found), *costs])
        if found[0] and found[0].pinball is not None:
            bands.append([case.name, method, found[0].pinball, *(each and each.coverage["90"] for each in found)])
    titles = [task.capitalize() for task in tasks]
    print_table("Error, with measured weather", ["Case", "In", "Method", *titles, "Training s", "Peak MB"], errors)
    print_table(
        "Next-day pinball loss, and the percentage of outcomes in the 90% band",
        ["Case", "Method", "Pinball", *titles],
        bands,
    )


if __name__ == "__main__":
    main()
