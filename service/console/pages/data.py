"""Uploads, what is stored, and the series' settings."""

from service.api.blueprint import context
from service.console.blueprint import routes
from service.console.pages.overview import settings_choices
from service.console.rendering import render_series
from service.console.station_rows import station_rows
from service.operations.holders import HolderId
from service.operations.series import observations, series
from service.operations.weather import stations, weather
from service.storage.holders import SERIES

_FLAGS = 20


@routes.get("/series/<series_id>/data")
def data(series_id: str) -> str:
    overview = series.get(context(), series_id)
    flags = observations.flags(context(), series_id, None, None)[1] if overview.spans else []
    return render_series(
        "data.html",
        overview,
        weather_runs=weather.listed(context(), HolderId(SERIES, series_id), None, 1)[1],
        stations=station_rows(stations.described(context(), overview.stations), context().now()),
        flags=flags[::-1][:_FLAGS],
        first_day=overview.series.clock.local(overview.spans["load"].start).date()
        if "load" in overview.spans
        else None,
        flag_count=len(flags),
        **settings_choices(),
    )
