"""Every station, a page at a time, with how fresh its weather is."""

from service.api import access
from service.api.blueprint import context
from service.console import query
from service.console.blueprint import routes
from service.console.rendering import here, render
from service.console.station_rows import station_rows
from service.operations.weather import stations as stored

PAGE_SIZE = 50


@routes.get("/stations")
@access.filters_series
def stations() -> str:
    found = stored.listed(context(), query.text("after"), PAGE_SIZE + 1)
    following = here(after=found[PAGE_SIZE - 1].station.id) if len(found) > PAGE_SIZE else None
    return render("stations.html", rows=station_rows(found[:PAGE_SIZE], context().now()), following=following)
