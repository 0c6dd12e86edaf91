"""The stations: how fresh their weather is, a form for a new one, and uploads to one."""

from service.api import access
from service.api.blueprint import context
from service.console import query
from service.console.blueprint import routes
from service.console.pages.overview import ID_PATTERN, settings_choices
from service.console.rendering import here, render
from service.console.station_rows import station_rows
from service.operations.weather import stations as stored

PAGE_SIZE = 50


@routes.get("/stations")
@access.filters_series
def stations() -> str:
    found = stored.listed(context(), query.text("after"), PAGE_SIZE + 1)
    following = here(after=found[PAGE_SIZE - 1].station.id) if len(found) > PAGE_SIZE else None
    return render(
        "stations.html",
        rows=station_rows(found[:PAGE_SIZE], context().now()),
        following=following,
        may_write=_may_write(),
    )


@routes.get("/new-station")
def new_station() -> str:
    access.caller().require_role("write")
    return render(
        "new_station.html", id_pattern=ID_PATTERN, providers=context().settings.weather_providers, **settings_choices()
    )


@routes.get("/stations/<station_id>")
@access.filters_series
def station(station_id: str) -> str:
    overview = stored.get(context(), station_id)
    rows = station_rows([overview], context().now())
    return render("station.html", station=overview.station, rows=rows, may_write=_may_write(), **settings_choices())


def _may_write() -> bool:
    """A station may serve any series, so a key that is limited to some cannot change one."""
    return access.caller().can("write") and access.caller().series is None
