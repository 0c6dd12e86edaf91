"""A forecast as plain data. It is the JSON reply, and the stored form of an issued forecast."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from forecasting.errors import Notice
from forecasting.results import Forecast, Point
from forecasting.totals.warnings import MemberNotice
from service.operations.forecasts.forecasts import SecondOpinion, ServedForecast

CSV_EXTRAS = ("peak_time", "exceedance_probability", "average_load", "measured_so_far")


def forecast_document(served: ServedForecast) -> dict[str, Any]:
    document, text = bare_document(replace(served.forecast, members=None)), served.series.clock.text
    document["series"] = served.series.id
    document["model"]["id"] = served.model and served.model.id
    document["fallback"] = served.fallback and vars(served.fallback)
    document["adjustments"] = [
        {**vars(each), "start": text(each.start), "end": text(each.end)} for each in served.adjustments
    ]
    if served.cross_check:
        document["cross_check"] = _opinion(served.cross_check)
    if served.forecast.members is not None:
        document["members"] = [
            forecast_document(replace(served.members[name], forecast=each))
            if name in served.members
            else _unaccounted(served, name, each)
            for name, each in served.forecast.members.items()
        ]
    return document


def bare_document(forecast: Forecast) -> dict[str, Any]:
    """For a forecast that belongs to no stored series."""
    levels = [str(level) for level in forecast.points[0].quantiles]
    return {
        "series": None,
        "product": forecast.product,
        "as_of": forecast.as_of.isoformat(),
        "unit": forecast.unit,
        "model": {"id": None, "method": forecast.method},
        "fallback": None,
        "weather_source": forecast.weather_source,
        "warnings": [_warning(warning) for warning in forecast.warnings],
        "adjustments": [],
        "points": [_point(point, levels) for point in forecast.points],
        **({"reconciliation": forecast.reconciliation} if forecast.reconciliation else {}),
    }


def forecast_table(document: Mapping[str, Any]) -> tuple[list[str], list[list[Any]]]:
    """The header and the rows of its CSV form."""
    points = document["points"]
    extras = [name for name in CSV_EXTRAS if name in points[0]]
    header = ["start", "end", "value", *(f"q{level}" for level in points[0]["quantiles"]), *extras]
    rows = [
        [point["start"], point["end"], point["value"], *point["quantiles"].values(), *map(point.get, extras)]
        for point in points
    ]
    if "month_peak" in points[0]:
        header.append("month_peak_probability")
        rows[0].append(points[0]["month_peak"]["probability"])
    for name in points[0].get("weather", ()):
        header += [name, f"{name}_source"]
        for row, point in zip(rows, points, strict=True):
            row += [point["weather"][name]["value"], point["weather"][name]["source"]]
    for member in document.get("members", ()):
        header.append(f"member:{member['series']}")
        for row, point in zip(rows, member["points"], strict=True):
            row.append(point["value"])
    # Last, so that a reader who counts columns is not thrown on the day that a dispatcher steps in.
    if document["adjustments"] or any("model_value" in point for point in points):
        header.append("model_value")
        for row, point in zip(rows, points, strict=True):
            row.append(point.get("model_value", point["value"]))
    return header, rows


def _unaccounted(total: ServedForecast, name: str, forecast: Forecast) -> dict[str, Any]:
    """Its model is part of the total's."""
    document = {**bare_document(forecast), "series": name}
    if any(each.code == "fallback" for each in forecast.warnings):
        document["fallback"] = {"source": "similar-day", "reason": "no_model"}
    elif total.model and total.model.method == forecast.method:
        document["model"]["id"] = total.model.id
    return document


def _warning(warning: Notice) -> dict[str, Any]:
    body = {"code": warning.code, "detail": warning.detail}
    return (
        {**body, "members": [*warning.members], "count": warning.count} if isinstance(warning, MemberNotice) else body
    )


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
    if point.measured_so_far is not None:
        body["measured_so_far"] = point.measured_so_far
    if (month := point.month_peak) is not None:
        body["month_peak"] = {
            **vars(month),
            "measured_time": month.measured_time and month.measured_time.isoformat(),
            "quantiles": dict(zip(levels, month.quantiles.values(), strict=True)),
        }
    if point.weather is not None:
        body["weather"] = {name: vars(used) for name, used in point.weather.items()}
    if point.comparison is not None:
        body["comparison"] = point.comparison.to_dict()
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
