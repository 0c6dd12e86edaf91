"""Next-day accuracy as a control room gets it, and on feeders, chargers and a building.

``auto`` is trained once. With --chronos, Chronos-2 forecasts a sample of the days that start from midnight.
"""

import sys
from pathlib import Path

import numpy as np

from benchmarks import chronos_peer
from benchmarks.cases import FEEDER_CASES, FIELD_CASES, Case, cases_parser, chosen_cases
from benchmarks.forecasters import last_week
from benchmarks.measuring import pool_of_cores
from benchmarks.tables import print_table
from forecasting import train
from forecasting.evaluation.measurements import Measurements
from forecasting.evaluation.metrics import figures
from forecasting.evaluation.plan import origins
from forecasting.evaluation.points import Points
from forecasting.evaluation.replay import replay


def main() -> None:
    parser = cases_parser(__doc__, FIELD_CASES | FEEDER_CASES)
    parser.add_argument("--chronos", type=int, metavar="N", help="also compare with Chronos-2 on every Nth day")
    options = parser.parse_args()
    if options.chronos and not chronos_peer.installed():
        sys.exit(chronos_peer.MISSING)
    cases = chosen_cases(options, FIELD_CASES | FEEDER_CASES)
    with pool_of_cores() as pool:
        pending = {case: pool.submit(next_days, case, options.data, options.days) for case in cases}
        results = {case: each.result() for case, each in pending.items()}
    rows = []
    for case, points in results.items():
        found, unit = figures(points), "MAPE %" if case.metric == "mape" else f"MAE {case.settings.unit}"
        errors = [getattr(each, case.metric) for each in (found, figures(last_week(points)))]
        rows.append([case.name, case.issue_time or "midnight", unit, *errors, found.pinball, found.coverage["90"]])
    print_table("Next day", ["Case", "Issued", "In", "auto", "Last week", "Pinball", "In the 90% band"], rows)
    if options.chronos:
        sampled = [
            _beside_chronos(case, points, options.data, options.chronos)
            for case, points in results.items()
            if case.issue_time is None
        ]
        print_table("On the same sampled days", ["Case", "Days", "auto", chronos_peer.NAME, "Ratio"], sampled)


def next_days(case: Case, data: Path, days: int | None) -> Points:
    history = case.history(data)
    model = train(case.training(history))
    asked = origins("next-day", case.settings.clock, *case.test_days(days), case.issue_time)
    weather = "known" if case.weather_forecasts else "observed"
    found = replay(model, history, Measurements(case.scored(history)), "next-day", asked, weather)
    if found.refusals:
        print(f"{case.name}: {len(found.refusals)} refused. {found.refusals[0].detail}", file=sys.stderr)
    return found.points


def _beside_chronos(case: Case, points: Points, data: Path, every: int) -> list[str | float]:
    midnights = np.unique(points.as_of)[::every]
    ours = points.select(np.isin(points.as_of, midnights))
    theirs = chronos_peer.same_points(case.history(data), ours)
    errors = [getattr(figures(each), case.metric) for each in (ours, theirs)]
    return [case.name, len(midnights), *errors, errors[0] / errors[1]]


if __name__ == "__main__":
    main()
