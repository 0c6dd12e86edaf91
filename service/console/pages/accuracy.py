"""How the issued forecasts did."""

from forecasting.errors import ForecastingError
from service.api.blueprint import context
from service.console import query
from service.console.blueprint import routes
from service.console.rendering import render_series
from service.operations.forecasts.accuracy import report
from service.operations.series import series


@routes.get("/series/<series_id>/accuracy")
def accuracy(series_id: str) -> str:
    overview, found, problem = series.get(context(), series_id), None, None
    try:
        found = report(context(), series_id, query.day("start"), query.day("end"))
    except ForecastingError as error:
        problem = error
    return render_series("accuracy.html", overview, report=found, problem=problem)
