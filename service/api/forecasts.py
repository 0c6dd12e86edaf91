"""Forecasts."""

from typing import Any

from flask import Response

from forecasting import PRODUCTS
from forecasting.errors import InvalidInput
from forecasting.explanations.text import forecast_text
from forecasting.results import Point
from service.api.blueprint import Blueprint, context
from service.api.replies import csv_reply, json_reply, text_reply, wanted_format
from service.api.schemas.forecasts import ForecastQuery, ForecastSchema
from service.operations import forecasts
from service.operations.forecasts import ServedForecast

routes = Blueprint("Forecasts", "Load ahead, with quantiles and the reasons for it.")

_PRODUCT = {"in": "path", "name": "product", "schema": {"type": "string", "enum": [*PRODUCTS]}, "example": "next-day"}
_CSV_EXTRAS = ("peak_time", "exceedance_probability", "average_load")


@routes.get("/series/<series_id>/forecasts/<product>", parameters=[_PRODUCT])
@routes.query(ForecastQuery)
@routes.response(200, ForecastSchema)
@routes.also_as("text/csv", "start,end,value,q0.5\n2026-03-05T00:00:00-05:00,2026-03-05T01:00:00-05:00,812.4,812.1\n")
@routes.also_as("text/plain", "A table for a person to read.\n")
def get_forecast(query: dict[str, Any], series_id: str, product: str) -> Response:
    """Forecast a product

    - `next-hour`: the 60 minutes from the first interval boundary at or after `as_of`.
    - `next-day`: every interval of the first local day that starts at or after `as_of`, or of `date`.
    - `peak`: that day's highest interval, with its likely time.
    - `energy`: that day's energy, with its average load.
    - `curve`: every interval of the next `hours`.
    - `weekly`: the average load of each of the next `weeks`, from a Monday.

    A CSV reply carries the rest in the headers `Clearload-Model`, `Clearload-As-Of`, `Clearload-Weather-Source` and
    `Clearload-Warnings` (the codes, comma-separated).
    """
    form = wanted_format(query.pop("format", None), "csv", "text")
    if form == "csv" and query.get("explain"):
        raise InvalidInput("CSV has no place for explanations. Use format=json or format=text with explain=true.")
    served = forecasts.forecast(context(), series_id, product, **query)
    if form == "text":
        return text_reply(forecast_text(served.forecast), form)
    body = forecast_body(served)
    return json_reply(body) if form == "json" else _csv(body)


def forecast_body(served: ServedForecast) -> dict[str, Any]:
    forecast = served.forecast
    levels = {level: str(level) for point in forecast.points[:1] for level in point.quantiles}
    return {
        "series": served.series.id,
        "product": forecast.product,
        "as_of": forecast.as_of.isoformat(),
        "unit": forecast.unit,
        "model": {"id": served.model.id, "method": served.model.method},
        "weather_source": forecast.weather_source,
        "warnings": [vars(warning) for warning in forecast.warnings],
        "points": [_point(point, levels) for point in forecast.points],
    }


def _point(point: Point, levels: dict[float, str]) -> dict[str, Any]:
    body: dict[str, Any] = {
        "start": point.start.isoformat(),
        "end": point.end.isoformat(),
        "value": point.value,
        "quantiles": {levels[level]: value for level, value in point.quantiles.items()},
    }
    if point.peak_time is not None:
        body["peak_time"] = point.peak_time.isoformat()
    if point.peak_hours is not None:
        body["peak_hours"] = [
            {"start": hour.start.isoformat(), "probability": hour.probability} for hour in point.peak_hours
        ]
    if point.exceedance_probability is not None:
        body["exceedance_probability"] = point.exceedance_probability
    if point.average_load is not None:
        body["average_load"] = point.average_load
    if point.explanation is not None:
        body["explanation"] = point.explanation.to_dict()
    return body


def _csv(body: dict[str, Any]) -> Response:
    first = body["points"][0]
    extras = [name for name in _CSV_EXTRAS if name in first]
    reply = csv_reply(
        ["start", "end", "value", *(f"q{level}" for level in first["quantiles"]), *extras],
        (
            [point["start"], point["end"], point["value"], *point["quantiles"].values(), *map(point.get, extras)]
            for point in body["points"]
        ),
    )
    reply.headers["Clearload-Model"] = body["model"]["id"]
    reply.headers["Clearload-As-Of"] = body["as_of"]
    reply.headers["Clearload-Weather-Source"] = body["weather_source"]
    reply.headers["Clearload-Warnings"] = ",".join(warning["code"] for warning in body["warnings"])
    return reply
