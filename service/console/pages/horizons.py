"""The forecasts of the next hour and of the weeks ahead."""

from typing import Any

from forecasting import METHODS
from forecasting.core.clock import HOUR
from forecasting.errors import ForecastingError
from service.api import access
from service.api.blueprint import context
from service.console import query
from service.console.blueprint import routes
from service.console.forecast_origin import ForecastOrigin
from service.console.pages.forecast import no_load
from service.console.point_chart import clock_faces, forecast_trace, trace
from service.console.rendering import render_series
from service.console.work import current_jobs
from service.operations.forecasts import forecasts
from service.operations.forecasts.forecasts import ServedForecast
from service.operations.holders import HolderId
from service.operations.models import training
from service.operations.series import observations, series
from service.operations.series.charted import weekly_loads
from service.storage.holders import SERIES

WEEKS = ("13", "4", "26", "52")
_WEEKLY_METHOD = "hierarchical"
_HOURS_BACK, _WEEKS_BACK = 8, 56
"""Of measured load. The weeks reach past the same time last year."""


@routes.get("/series/<series_id>/next-hour")
def next_hour(series_id: str) -> str:
    overview = series.get(context(), series_id)
    if (origin := ForecastOrigin.present(overview)) is None:
        return no_load(overview, "forecast")
    served, problem = _attempt(origin, "next-hour")
    clock, traces = origin.clock, []
    since, until = clock.local(origin.as_of - _HOURS_BACK * HOUR), clock.local(origin.as_of)
    rows = observations.read(context(), HolderId(SERIES, series_id), since, until, None)
    if "load" in rows.columns and len(rows.times):
        faces = clock_faces(clock, rows.times.tolist())
        traces.append(trace("Measured", "dotted-line", "text", faces, rows.columns["load"].tolist()))
    traces += [forecast_trace(served.forecast.points)] if served else []
    return render_series("next_hour.html", overview, origin=origin, served=served, problem=problem, traces=traces)


@routes.get("/series/<series_id>/weekly")
def weekly(series_id: str) -> str:
    overview, weeks = series.get(context(), series_id), int(query.choice("weeks", WEEKS))
    if (origin := ForecastOrigin.present(overview)) is None:
        return no_load(overview, "forecast")
    served, problem = _attempt(origin, "weekly", weeks=weeks) if "weekly" in overview.active_models else (None, None)
    loads = weekly_loads(context(), overview.series, origin.as_of, _WEEKS_BACK)
    mondays = clock_faces(origin.clock, map(origin.clock.day_start, loads))
    traces = [trace("Measured", "dotted-line", "text", mondays, loads.values())] if loads else []
    return render_series(
        "weekly.html",
        overview,
        origin=origin,
        served=served,
        problem=problem,
        traces=traces + ([forecast_trace(served.forecast.points)] if served else []),
        weeks=weeks,
        spans=sorted(map(int, WEEKS)),
        method=METHODS[_WEEKLY_METHOD],
        jobs=[job for job in current_jobs(series_id, training.KIND, _WEEKLY_METHOD) if job.status != "succeeded"],
    )


def _attempt(
    origin: ForecastOrigin, product: str, **options: Any
) -> tuple[ServedForecast | None, ForecastingError | None]:
    try:
        return forecasts.forecast(
            context(), origin.series.id, product, caller=access.caller(), **{**origin.parameters, **options}
        ), None
    except ForecastingError as error:
        return None, error
