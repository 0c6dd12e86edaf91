"""Forecasts."""

from dataclasses import replace
from typing import Any

from flask import Response

from forecasting import PRODUCTS
from forecasting.errors import InvalidInput
from forecasting.request import PREVIOUS_DAY
from service.api import access, many_forecasts
from service.api.batch import batch_documents, batch_ids, checked_batch
from service.api.blueprint import Blueprint, context
from service.api.bodies import read_file
from service.api.forecast_cache import cached, remembered
from service.api.forecast_replies import CSV_EXAMPLE, forecast_reply
from service.api.replies import wanted_format
from service.api.schemas.forecasts import (
    BatchRequestSchema,
    BatchSchema,
    ForecastQuery,
    ForecastSchema,
    ForecastTableQuery,
    WhatIfQuery,
)
from service.api.schemas.uploads import UploadQuery, WhatIfSchema
from service.api.selecting import selection_of
from service.api.uploads import read_options, request_body
from service.operations.forecasts import forecasts, what_if
from service.operations.forecasts.csv_layout import CsvLayout

routes = Blueprint("Forecasts", "Load ahead, with quantiles and the reasons for it.")

_PRODUCT = {"in": "path", "name": "product", "schema": {"type": "string", "enum": [*PRODUCTS]}, "example": "next-day"}
_TEXT_EXAMPLE = "A table for a person to read.\n"
_TABLE_OPTIONS = frozenset(UploadQuery().fields)


@routes.get("/series/<series_id>/forecasts/<product>", parameters=[_PRODUCT])
@cached
@routes.query(ForecastQuery)
@routes.response(200, ForecastSchema)
@routes.also_as("text/csv", CSV_EXAMPLE)
@routes.also_as("text/plain", _TEXT_EXAMPLE)
@routes.alt_response(304, description="The forecast is still the one whose ETag was sent as If-None-Match.")
def get_forecast(query: dict[str, Any], series_id: str, product: str) -> Response:
    """Forecast a product

    - `next-hour`: the 60 minutes from the first interval boundary at or after `as_of`.
    - `next-day`: every interval of the first local day that starts at or after `as_of`, or of `date`.
    - `peak`: that day's highest interval, with its likely time.
    - `energy`: that day's energy, with its average load.
    - `curve`: every interval of the next `hours`.
    - `weekly`: the average load of each of the next `weeks`, from a Monday.

    If the active model cannot answer, an earlier model or a profile of similar days does, and `fallback` says so.

    A CSV reply carries the rest in the headers `Clearload-Model`, `Clearload-Fallback`, `Clearload-As-Of`,
    `Clearload-Weather-Source` and `Clearload-Warnings` (the codes, comma-separated).
    """
    form = _form(query, product)
    layout = CsvLayout.taken_from(query, form)
    served = forecasts.forecast(context(), series_id, product, caller=access.caller(), **query)
    return remembered(forecast_reply(served, form, layout), served, as_of_now="as_of" not in query)


@routes.post("/series/<series_id>/forecasts/<product>", parameters=[_PRODUCT])
@access.needs("read")
@routes.doc(
    requestBody={
        **request_body({"timestamp": "2026-03-05T15:00:00-05:00", "temperature": 31}, WhatIfSchema),
        "required": False,
    }
)
@routes.query(WhatIfQuery)
@routes.response(200, ForecastSchema)
@routes.also_as("text/csv", CSV_EXAMPLE)
@routes.also_as("text/plain", _TEXT_EXAMPLE)
def forecast_what_if(query: dict[str, Any], series_id: str, product: str) -> Response:
    """Forecast under other weather, and store nothing

    The body is a weather table in any form that an upload takes. It replaces other weather where it has values.
    `temperature_offset`, in the query or in a JSON body, is added to the temperature from `as_of` on.
    """
    form = _form(query, product)
    layout = CsvLayout.taken_from(query, form)
    options = read_options({name: query.pop(name) for name in _TABLE_OPTIONS & query.keys()})
    scenario, warnings = what_if.scenario(
        context(), series_id, read_file(what_if.MAX_TABLE_BYTES), options, query.pop("temperature_offset", None)
    )
    served = forecasts.forecast(context(), series_id, product, what_if=scenario, caller=access.caller(), **query)
    warned = replace(served.forecast, warnings=(*served.forecast.warnings, *warnings))
    return forecast_reply(replace(served, forecast=warned), form, layout)


@routes.post("/forecasts")
@access.needs("read")
@access.filters_series
@routes.arguments(BatchRequestSchema(), example={"series": ["north", "south"], "product": "next-day"})
@routes.query(ForecastTableQuery)
@routes.response(200, BatchSchema)
@routes.also_as("text/csv", many_forecasts.CSV_EXAMPLE)
def forecast_many(body: dict[str, Any], query: dict[str, Any]) -> Response:
    """Forecast up to 1,000 series

    A series that fails is listed in `errors`, and the others still answer. All are made as of the same moment.
    In CSV, the header `Clearload-Missing-Count` counts those that failed, and `Clearload-Missing` names the first 30.
    """
    ids, form = batch_ids(selection_of(body)), wanted_format(body.pop("format", query.get("format")), "csv")
    _require_place(form, body)
    layout = CsvLayout.taken_from(query, form)
    return many_forecasts.many_reply(batch_documents(ids, checked_batch(body, len(ids))), form, layout)


def _form(query: dict[str, Any], product: str) -> str:
    """Takes the format out of the query. Text is for a person, and leads with a comparison."""
    form = wanted_format(query.pop("format", None), "csv", "text")
    _require_place(form, query)
    if form == "text" and product != "weekly":
        query.setdefault("compare", PREVIOUS_DAY)
    return form


def _require_place(form: str, query: dict[str, Any]) -> None:
    for name in ("explain", "cross_check", "compare"):
        if form == "csv" and query.get(name):
            raise InvalidInput(f"CSV has no place for what {name} adds. Use format=json or format=text.")
