"""A forecast as plain data. It is the JSON reply, and the stored form of an issued forecast."""

from typing import Any

from forecasting.results import Point
from service.operations.forecasts import SecondOpinion, ServedForecast


def forecast_document(served: ServedForecast) -> dict[str, Any]:
    forecast, text = served.forecast, served.series.clock.text
    levels = [str(level) for level in forecast.points[0].quantiles]
    document = {
        "series": served.series.id,
        "product": forecast.product,
        "as_of": forecast.as_of.isoformat(),
        "unit": forecast.unit,
        "model": {"id": served.model and served.model.id, "method": forecast.method},
        "fallback": served.fallback and vars(served.fallback),
        "weather_source": forecast.weather_source,
        "warnings": [vars(warning) for warning in forecast.warnings],
        "adjustments": [
            {**vars(each), "start": text(each.start), "end": text(each.end)} for each in served.adjustments
        ],
        "points": [_point(point, levels) for point in forecast.points],
    }
    return {**document, "cross_check": _opinion(served.cross_check)} if served.cross_check else document


def _point(point: Point, levels: list[str]) -> dict[str, Any]:
    body: dict[str, Any] = {
        "start": point.start.isoformat(),
        "end": point.end.isoformat(),
        "value": point.value,
        "quantiles": dict(zip(levels, point.quantiles.values(), strict=True)),
    }
    if point.model_value is not None:
        body["model_value"] = point.model_value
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


def _opinion(opinion: SecondOpinion) -> dict[str, Any]:
    check = opinion.check
    return {
        "model": {"id": opinion.model.id, "method": opinion.model.method},
        "value": check.value,
        "difference": check.difference,
        "tolerance": check.tolerance,
        "agrees": check.warning is None,
        "explanation": check.explanation.to_dict(),
    }
