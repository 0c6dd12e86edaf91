"""What marking its Christmas closures does for next-day forecasts of the campus.

A closure runs from 24 December until the first working day of the new year. That rule comes from the calendar and from
the load of the first two winters; it is tested on the two after them, by models trained up to each 1 December.
"""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta

import holidays
import numpy as np

from benchmarks.cases import CASES, data_parser
from benchmarks.tables import print_table
from forecasting import train
from forecasting.core.arrays import Floats
from forecasting.core.clock import day_date, day_number
from forecasting.evaluation.measurements import Measurements
from forecasting.events import Event
from forecasting.history import History

TEST_WINTERS = (2017, 2018)
_CASE = CASES["campus-2019"]


def closure(winter: int) -> tuple[date, date]:
    """The first day closed, and the first day open again."""
    calendar = holidays.country_holidays("GB", subdiv="ENG")
    return date(winter, 12, 24), calendar.get_nth_working_day(date(winter, 12, 31), 1)


def marked(history: History) -> History:
    time = history.settings.clock.time
    closures = map(closure, range(2014, 2019))
    return replace(history, events=tuple(Event("Christmas closure", time(start), time(end)) for start, end in closures))


def daily_errors(history: History, truth: History, method: str) -> Iterator[tuple[str, Floats]]:
    """Each test day's kind and percentage errors, as forecast at the midnight before it with measured weather."""
    clock = history.settings.clock
    for winter in TEST_WINTERS:
        first, (closed, opened) = date(winter, 12, 1), closure(winter)
        model = train(history.between(end=first), method)
        for number in range(day_number(first), day_number(date(winter + 1, 2, 1))):
            day = day_date(number)
            forecast = model.forecast(history, "next-day", as_of=day, weather="observed")
            actual = truth.values("load", clock.day_start(number), clock.day_start(number + 1))
            kind = "closure" if closed <= day < opened else "after" if opened <= day < opened + timedelta(7) else "rest"
            yield kind, 100 * np.abs(np.array([point.value for point in forecast.points]) / actual - 1)


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("--methods", nargs="+", default=["auto", "regression"])
    arguments = parser.parse_args()
    plain = _CASE.history(arguments.data)
    truth = Measurements.valid(plain).history
    rows = []
    for method in arguments.methods:
        runs = [list(daily_errors(history, truth, method)) for history in (plain, marked(plain))]
        for kind, title in (("closure", "The closure"), ("after", "The week after"), ("rest", "Other days")):
            errors = [[found for each, found in run if each == kind] for run in runs]
            before, after = (float(np.nanmean(np.concatenate(each))) for each in errors)
            rows.append([method, title, len(errors[0]), before, after, f"{after / before - 1:+.0%}"])
    header = ["Method", "Days", "Count", "MAPE unmarked (%)", "MAPE marked (%)", "Change"]
    print_table("Campus, December and January of 2017/18 and 2018/19", header, rows)


if __name__ == "__main__":
    main()
