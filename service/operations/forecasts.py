"""Making a forecast from what is stored."""

from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection

from forecasting import METHODS, PRODUCTS, history_window, require_fresh
from forecasting.clock import LATEST, Moment
from forecasting.errors import NotEnoughData
from forecasting.results import Forecast
from service.errors import Conflict, NotFound
from service.operations.context import Context
from service.operations.histories import load_history
from service.storage import models, readings
from service.storage import series as stored
from service.storage.ids import is_id
from service.storage.models import ModelRecord
from service.storage.series import Series


@dataclass(frozen=True)
class ServedForecast:
    series: Series
    model: ModelRecord
    forecast: Forecast


def forecast(
    context: Context,
    series_id: str,
    product: str,
    *,
    as_of: Moment | None = None,
    model: str | None = None,
    **options: Any,
) -> ServedForecast:
    """``as_of`` is a moment, "latest", or None for now. The options are those of ``Model.forecast``."""
    if product not in PRODUCTS:
        raise NotFound(
            f"There is no product {product[:40]!r}. Use one of {', '.join(PRODUCTS)}.", code="unknown_product"
        )
    latest = as_of == "latest"
    with context.database.read() as connection:
        series = stored.get(connection, series_id)
        if latest:
            time = _newest_load(connection, series)
        else:
            time = context.now() if as_of is None else series.clock.time(as_of, "as_of")
        record = _active(connection, series, product) if model is None else _named(connection, series, model)
        if not latest:
            require_fresh(series.settings, readings.last_load_end(connection, series.key, time), time)
        history = load_history(connection, series, *history_window(time), issued_by=LATEST if latest else time)
    moment = "latest" if latest else series.clock.local(time)
    return ServedForecast(
        series, record, context.models.get(record).forecast(history, product, as_of=moment, **options)
    )


def _newest_load(connection: Connection, series: Series) -> int:
    end = readings.last_load_end(connection, series.key)
    if end is None:
        raise NotEnoughData(f"The series has no load. POST some to /v1/series/{series.id}/observations.")
    return end


def _active(connection: Connection, series: Series, product: str) -> ModelRecord:
    if record := models.active(connection, series.key, product):
        return record
    raise Conflict(
        f"No model is active for {product}. Train one with POST /v1/series/{series.id}/models (GET /v1/methods says "
        "which methods serve it), or activate one with POST /v1/models/{id}/activate.",
        code="no_model",
    )


def _named(connection: Connection, series: Series, name: str) -> ModelRecord:
    if is_id(name) and (record := models.named(connection, series.key, name)):
        return record
    route = f"/v1/series/{series.id}/models"
    if name in METHODS:
        detail = f'The series has no {name} model. POST {{"method": "{name}"}} to {route} to train one.'
    else:
        detail = f"model {name[:100]!r} is neither a method nor a model of this series. GET {route} lists them."
    raise NotFound(detail, code="model_not_found")
