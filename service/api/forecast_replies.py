"""A forecast as JSON, CSV or text."""

from collections.abc import Mapping
from typing import Any

from flask import Response

from forecasting.core.numbers import number_text
from forecasting.formatting.text import forecast_text
from service.api.replies import json_reply, text_reply
from service.operations.forecasts.csv_layout import CsvLayout
from service.operations.forecasts.documents import forecast_document
from service.operations.forecasts.forecasts import ServedForecast
from service.storage.series.series import Series

CSV_EXAMPLE = "start,end,value,q0.5\n2026-03-05T00:00:00-05:00,2026-03-05T01:00:00-05:00,812.4,812.1\n"


def forecast_reply(served: ServedForecast, form: str, layout: CsvLayout) -> Response:
    if form != "text":
        return document_reply(forecast_document(served), form, layout, served.series)
    text = forecast_text(served.forecast)
    if served.cross_check:
        text += (
            f"\nCross-check: the tree gives {number_text(served.cross_check.check.value, 5)} {served.forecast.unit}."
        )
    return text_reply(text, form)


def document_reply(document: Mapping[str, Any], form: str, layout: CsvLayout, series: Series) -> Response:
    if form == "json":
        return json_reply(document)
    reply = text_reply(layout.text(document, series.settings.inputs), "csv")
    reply.headers["Clearload-Model"] = document["model"]["id"] or "none"
    reply.headers["Clearload-Fallback"] = document["fallback"]["source"] if document["fallback"] else "none"
    reply.headers["Clearload-As-Of"] = document["as_of"]
    reply.headers["Clearload-Weather-Source"] = document["weather_source"]
    reply.headers["Clearload-Warnings"] = ",".join(warning["code"] for warning in document["warnings"])
    return reply
