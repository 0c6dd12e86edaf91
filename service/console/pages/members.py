"""What each member of a total contributes to its peak and its energy."""

from dataclasses import dataclass

from forecasting.errors import Notice
from forecasting.totals.members import UNACCOUNTED
from service.api.blueprint import context
from service.console import query
from service.console.blueprint import routes
from service.console.forecast_origin import ForecastOrigin, carried
from service.console.pages.forecast import model_choices, no_load
from service.console.rendering import render_series
from service.errors import NotFound
from service.operations.forecasts.forecasts import ServedForecast
from service.operations.series import series

PAGE_SIZE = 50


@dataclass(frozen=True)
class Row:
    id: str | None
    """None for what is unaccounted for."""
    at_peak: float
    energy: float | None
    method: str
    is_adjusted: bool
    warnings: tuple[Notice, ...]


@routes.get("/series/<series_id>/members")
def members(series_id: str) -> str:
    overview = series.get(context(), series_id)
    if not overview.members:
        raise NotFound(f"The series {series_id} is not a total. Name its members under Data.", code="not_a_total")
    if (origin := ForecastOrigin.asked(overview)) is None:
        return no_load(overview, "members")
    peak, problem = origin.attempt("peak", members=True, with_weather=False)
    energy = peak and origin.attempt("energy", members=True, with_weather=False)[0]
    rows = sorted(_rows(peak, energy), key=lambda row: -abs(row.at_peak)) if peak else []
    pages = max(-(-len(rows) // PAGE_SIZE), 1)
    page = min(query.whole("page") or 1, pages)
    return render_series(
        "members.html",
        overview,
        origin=origin,
        carried=carried(),
        choices=model_choices(series_id),
        peak=peak,
        energy=energy,
        problem=problem,
        rows=rows[(page - 1) * PAGE_SIZE : page * PAGE_SIZE],
        page=page,
        pages=pages,
    )


def _rows(peak: ServedForecast, energy: ServedForecast | None) -> list[Row]:
    energies = (energy.forecast.members if energy else None) or {}
    return [
        Row(
            None if name == UNACCOUNTED else name,
            forecast.points[0].value,
            energies[name].points[0].value if name in energies else None,
            forecast.method,
            forecast.points[0].model_value is not None,
            forecast.warnings,
        )
        for name, forecast in (peak.forecast.members or {}).items()
    ]
