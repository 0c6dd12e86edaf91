"""A forecast as JSON, CSV or text."""

from collections.abc import Mapping
from typing import Any

from flask import Response

from forecasting.formatting.text import forecast_text, number_text
from service.api.replies import csv_reply, json_reply, text_reply
from service.operations.forecasts.documents import forecast_document, forecast_table
from service.operations.forecasts.forecasts import ServedForecast

CSV_EXAMPLE = "start,end,value,q0.5\n2026-03-05T00:00:00-05:00,2026-03-05T01:00:00-05:00,812.4,812.1\n"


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
    reply = csv_reply(*forecast_table(document))
    reply.headers["Clearload-Model"] = document["model"]["id"] or "none"
    reply.headers["Clearload-Fallback"] = document["fallback"]["source"] if document["fallback"] else "none"
    reply.headers["Clearload-As-Of"] = document["as_of"]
    reply.headers["Clearload-Weather-Source"] = document["weather_source"]
    reply.headers["Clearload-Warnings"] = ",".join(warning["code"] for warning in document["warnings"])
    return reply
