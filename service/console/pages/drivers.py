"""What drives a series' load, from its history alone."""

from collections.abc import Sequence
from typing import Any

from forecasting.core.clock import Clock
from forecasting.drivers import DAY_CHOICES
from forecasting.drivers.analysis import MeasuredDay
from forecasting.errors import ForecastingError
from service.api.blueprint import context
from service.console import query, wording
from service.console.blueprint import routes
from service.console.forecast_origin import carried
from service.console.pages.forecast import no_load
from service.console.point_chart import trace
from service.console.rendering import render_series
from service.operations.series import series
from service.operations.series.drivers import analyse


@routes.get("/series/<series_id>/why/drivers")
def drivers(series_id: str) -> str:
    overview, kind = series.get(context(), series_id), query.choice("kind", DAY_CHOICES)
    if "load" not in overview.spans and overview.load_end is None:
        return no_load(overview, "why")
    found = problem = None
    try:
        found = analyse(context(), series_id, query.day("start"), query.day("end"), kind)[1]
    except ForecastingError as error:
        problem = error
    scatter = _scatter(found.measured_days, overview.series.clock) if found else []
    return render_series(
        "drivers.html", overview, found=found, problem=problem, scatter=scatter, kinds=DAY_CHOICES, carried=carried()
    )


def _scatter(days: Sequence[MeasuredDay], clock: Clock) -> list[dict[str, Any]]:
    """Each day's peak against its temperature."""
    return [
        trace(
            name,
            "dots",
            colour,
            (round(day.mean_temperature, 2) for day in own),
            (day.peak_load for day in own),
            (wording.day(day.date, clock) for day in own),
        )
        for name, colour, day_off in (("Working days", "accent", False), ("Weekends and holidays", "warm", True))
        if (own := [day for day in days if day.day_off == day_off])
    ]
