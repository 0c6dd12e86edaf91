"""A forecast as JSON, CSV or text."""

from collections.abc import Mapping
from typing import Any

from flask import Response

from forecasting.explanations.text import forecast_text, number_text
from service.api.replies import csv_reply, json_reply, text_reply
from service.operations.forecast_documents import forecast_document
from service.operations.forecasts import ServedForecast

CSV_EXAMPLE = "start,end,value,q0.5\n2026-03-05T00:00:00-05:00,2026-03-05T01:00:00-05:00,812.4,812.1\n"

_CSV_EXTRAS = ("peak_time", "exceedance_probability", "average_load")


def forecast_reply(served: ServedForecast, form: str) -> Response:
    if form != "text":
        return document_reply(forecast_document(served), form)
    text = forecast_text(served.forecast)
    if served.cross_check:
        text += (
            f"\nCross-check: the tree gives {number_text(served.cross_check.check.value, 5)} {served.forecast.unit}."
        )
    return text_reply(text, form)


def document_reply(document: Mapping[str, Any], form: str) -> Response:
    if form == "json":
        return json_reply(document)
    points = document["points"]
    extras = [name for name in _CSV_EXTRAS if name in points[0]]
    header = ["start", "end", "value", *(f"q{level}" for level in points[0]["quantiles"]), *extras]
    rows = [
        [point["start"], point["end"], point["value"], *point["quantiles"].values(), *map(point.get, extras)]
        for point in points
    ]
    # Last, so that a reader who counts columns is not thrown on the day that a dispatcher steps in.
    if document["adjustments"]:
        header.append("model_value")
        for row, point in zip(rows, points, strict=True):
            row.append(point.get("model_value", point["value"]))
    reply = csv_reply(header, rows)
    reply.headers["Clearload-Model"] = document["model"]["id"] or "none"
    reply.headers["Clearload-Fallback"] = document["fallback"]["source"] if document["fallback"] else "none"
    reply.headers["Clearload-As-Of"] = document["as_of"]
    reply.headers["Clearload-Weather-Source"] = document["weather_source"]
    reply.headers["Clearload-Warnings"] = ",".join(warning["code"] for warning in document["warnings"])
    return reply
