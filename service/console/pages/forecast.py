"""Recent load and the forecast, now or as it would have been on a past day."""

from dataclasses import dataclass
from urllib.parse import urlencode

import numpy as np

from service.api.blueprint import context
from service.console.blueprint import routes
from service.console.forecast_origin import ForecastOrigin, carried
from service.console.load_chart import likely_hours, load_chart, timeline_of
from service.console.rendering import render_series
from service.operations.alerts.checking import estimated_variables
from service.operations.forecasts.forecasts import ServedForecast
from service.operations.forecasts.timeline import Timeline
from service.operations.models import models
from service.operations.series import series
from service.operations.series.series import Overview

_OFFERED_MODELS = 30


@dataclass(frozen=True)
class Reading:
    time: int
    load: float


@routes.get("/series/<series_id>")
def forecast(series_id: str) -> str:
    overview = series.get(context(), series_id)
    if (origin := ForecastOrigin.asked(overview)) is None:
        return no_load(overview, "forecast")
    curve, problem = origin.attempt("curve")
    peak, energy = origin.attempt("peak", month_peak=True)[0], origin.attempt("energy")[0]
    points, top = curve.forecast.points if curve else (), peak.forecast.points[0] if peak else None
    line = timeline_of(origin, max(origin.days, 2), curve)
    clock = origin.clock
    return render_series(
        "forecast.html",
        overview,
        origin=origin,
        carried=carried(),
        choices=model_choices(series_id),
        curve=curve,
        estimated=curve and estimated_variables(curve),
        problem=problem,
        peak=peak,
        energy=energy,
        todays_peak=origin.today and origin.today.attempt("peak", month_peak=True)[0],
        todays_energy=origin.today and origin.today.attempt("energy")[0],
        likely=likely_hours(top)[:3],
        newest=_newest(line),
        measured_peak=_measured_peak(origin, line),
        on_measured_weather=_peak_on_measured_weather(origin, peak),
        chart=load_chart(origin, line, points, top),
        forecast_query=urlencode({**origin.parameters, "hours": origin.hours, "format": "csv"}),
        readings_query=urlencode({"start": clock.text(line.times[0]), "end": clock.text(origin.end), "format": "csv"}),
    )


def no_load(overview: Overview, tab: str) -> str:
    return render_series("no_load.html", overview, tab=tab)


def model_choices(series_id: str, product: str = "curve") -> list[models.ModelOverview]:
    """The recent models that serve a product."""
    return [
        each for each in models.listed(context(), series_id, None, _OFFERED_MODELS) if product in each.record.products
    ]


def _peak_on_measured_weather(origin: ForecastOrigin, peak: ServedForecast | None) -> float | None:
    """For a replay that had to estimate its weather, and so looks worse than the model is."""
    if origin.kind != "replay" or peak is None or peak.forecast.weather_source != "estimated":
        return None
    again = origin.attempt("peak", weather="observed")[0]
    return again.forecast.points[0].value if again and again.forecast.weather_source == "observed" else None


def _newest(line: Timeline) -> Reading | None:
    known = np.flatnonzero(~np.isnan(line.load))
    return Reading(int(line.times[known[-1]]), float(line.load[known[-1]])) if len(known) else None


def _measured_peak(origin: ForecastOrigin, line: Timeline) -> Reading | None:
    """Only of a day that was measured whole: the highest of some of its readings may not be its peak."""
    times = origin.clock.intervals(origin.day)
    load = line.load[np.isin(line.times, times)]
    if len(load) < len(times) or np.isnan(load).any():
        return None
    return Reading(int(times[load.argmax()]), float(load.max()))
