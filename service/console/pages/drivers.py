"""What drives a series' load, from its history alone."""

from forecasting.drivers import DAY_CHOICES
from forecasting.errors import ForecastingError
from service.api.blueprint import context
from service.console import query
from service.console.blueprint import routes
from service.console.forecast_origin import carried
from service.console.pages.forecast import no_load
from service.console.rendering import render_series
from service.operations.series import series
from service.operations.series.drivers import analyse


@routes.get("/series/<series_id>/why/drivers")
def drivers(series_id: str) -> str:
    overview, kind = series.get(context(), series_id), query.choice("kind", DAY_CHOICES)
    if "load" not in overview.spans:
        return no_load(overview, "why")
    found = problem = None
    try:
        found = analyse(context(), series_id, query.day("start"), query.day("end"), kind)[1]
    except ForecastingError as error:
        problem = error
    return render_series("drivers.html", overview, found=found, problem=problem, kinds=DAY_CHOICES, carried=carried())
