"""The schedules that issue a series' forecasts and train its models, and their last runs."""

import re

from forecasting import METHODS, PRODUCTS
from service.api.blueprint import context
from service.console.blueprint import routes
from service.console.rendering import render_series
from service.operations.schedules import schedules as stored
from service.operations.series import series
from service.storage.schedules.schedules import Schedule

_RUNS = 20
_WEEKDAYS = ("Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


@routes.get("/series/<series_id>/schedules")
def schedules(series_id: str) -> str:
    overview, listed = series.get(context(), series_id), stored.listed(context(), series_id, None, 100)
    runs = [
        (each.schedule, run)
        for each in listed
        if each.last_run
        for run in stored.runs(context(), series_id, each.schedule.id, None, _RUNS)[1]
    ]
    return render_series(
        "schedules.html",
        overview,
        schedules=listed,
        runs=sorted(runs, key=lambda pair: -pair[1].key)[:_RUNS],
        products=PRODUCTS,
        methods=METHODS,
        name_of=_name,
        cron_words=cron_words,
    )


def cron_words(cron: str) -> str | None:
    """Of the common forms only."""
    if found := re.fullmatch(r"(\d+) \* \* \* \*", cron):
        return f"Every hour at :{int(found[1]):02}"
    if not (found := re.fullmatch(r"(\d+) (\d+) (?:\* \* (\*|[0-7]|1-5)|(\d+) \* \*)", cron)):
        return None
    time = f"{int(found[2]):02}:{int(found[1]):02}"
    if found[4]:
        return f"On day {int(found[4])} of each month at {time}"
    days = {"*": "Every day", "1-5": "Monday to Friday"}.get(found[3]) or f"Every {_WEEKDAYS[int(found[3])]}"
    return f"{days} at {time}"


def _name(schedule: Schedule) -> str:
    if schedule.action == "issue":
        return f"Issue {schedule.options.get('product', 'next-day')}"
    return f"Train {schedule.options.get('method', 'auto')}"
