"""Looking at, activating and deleting trained models."""

from dataclasses import dataclass

from sqlalchemy import Connection

from forecasting.errors import InvalidInput
from forecasting.explanations.model import ModelExplanation
from forecasting.totals.model import TotalModel
from service.operations.access.callers import ANYONE, Caller
from service.operations.context import Context
from service.operations.models import borrowing
from service.operations.totals.screening import require_names
from service.storage.models import models
from service.storage.models.models import ModelRecord
from service.storage.series import series as stored
from service.storage.series.series import Series


@dataclass(frozen=True)
class ModelOverview:
    record: ModelRecord
    series: Series
    active_for: tuple[str, ...]


def get(context: Context, model_id: str) -> ModelOverview:
    with context.database.read() as connection:
        record = models.get(connection, model_id)
        return _overviews(connection, stored.by_key(connection, record.series_key), [record])[0]


def listed(context: Context, series_id: str, before: int | None, limit: int) -> list[ModelOverview]:
    with context.database.read() as connection:
        series = stored.get(connection, series_id)
        return _overviews(connection, series, models.listed(connection, series.key, before, limit))


def activate(context: Context, model_id: str, products: list[str] | None = None) -> ModelOverview:
    """For these products, or all that it serves. A model that does not load is refused."""
    record = get(context, model_id).record
    _require_served(record, products or [])
    context.models.get_any(record)
    with context.database.write() as connection:
        series, record = _locked(connection, record.id)
        chosen = [product for product in record.products if products is None or product in products]
        models.activate(connection, record, chosen, stored.bump(connection, series.key))
        return _overviews(connection, series, [record])[0]


def delete(context: Context, model_id: str) -> None:
    """Where it was active, the model that was active before it takes over."""
    with context.database.write() as connection:
        series, record = _locked(connection, model_id)
        models.delete(connection, record.key)
        stored.bump(connection, series.key)
    remove_files(context, [record])


def remove_files(context: Context, deleted: list[ModelRecord]) -> None:
    for record in deleted:
        context.artifacts.delete(record.path)
    borrowing.release(context, (file for record in deleted for file in record.lent_files.values()))


def explanation(
    context: Context, model_id: str, product: str | None, hour: int | None, month: int | None, caller: Caller = ANYONE
) -> ModelExplanation:
    record = get(context, model_id).record
    _require_served(record, [product] if product else [])
    model = context.models.get_any(record)
    if isinstance(model, TotalModel):
        require_names(caller, model.reconciliation.members, "The explanation")
    return model.explanation(product, hour, month)


def _require_served(record: ModelRecord, products: list[str]) -> None:
    if unserved := [product for product in products if product not in record.products]:
        detail = f"This {record.method} model serves {', '.join(record.products)}, but not {unserved[0]}."
        raise InvalidInput(detail, code="product_not_served")


def _locked(connection: Connection, model_id: str) -> tuple[Series, ModelRecord]:
    series = stored.by_key(connection, models.get(connection, model_id).series_key, lock=True)
    # Read again, since it may have been deleted during the wait for the lock.
    return series, models.get(connection, model_id)


def _overviews(connection: Connection, series: Series, records: list[ModelRecord]) -> list[ModelOverview]:
    active = models.active_ids(connection, [series.key])[series.key]
    return [
        ModelOverview(record, series, tuple(product for product in record.products if active.get(product) == record.id))
        for record in records
    ]
