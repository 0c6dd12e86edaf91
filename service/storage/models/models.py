"""The models' rows, and which model is active for each product."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from sqlalchemy import ColumnElement, Connection, bindparam, func, select

from service.errors import Conflict
from service.storage import records
from service.storage.models.lent_files import LentFile
from service.storage.schema.tables import activations, models
from service.storage.sets import one_of

_SHORT_ID = re.compile(r"[0-9a-f]{6,23}")
"""The start of an id. The console shows its first six characters."""
_CHAIN_LENGTH = 3
_ACTIVE = (
    select(models)
    .join(activations, activations.c.model_key == models.c.key)
    .where(activations.c.series_key == bindparam("series"), activations.c.product == bindparam("product"))
    .order_by(activations.c.version.desc())
    .limit(1)
)
_FALLBACK_CHAIN = _ACTIVE.limit(_CHAIN_LENGTH)
_NAMED = (
    select(models)
    .where(models.c.series_key == bindparam("series"))
    .where((models.c.id == bindparam("name")) | (models.c.method == bindparam("name")))
    .order_by(models.c.key.desc())
    .limit(1)
)


@dataclass(frozen=True)
class ModelRecord:
    key: int
    id: str
    series_key: int
    job_id: str
    method: str
    params: Mapping[str, Any]
    products: list[str]
    trained_from: int
    trained_to: int
    scores: Mapping[str, Any]
    path: str
    sha256: str
    created_at: int
    weather: Mapping[str, Any] | None
    """None if it was trained before models stated this."""
    reconciliation: Mapping[str, Any] | None = None
    """None unless it is the model of a total."""
    borrowing: Mapping[str, Any] | None = None
    """Its ``lenders``, and the series of ``like`` that were ``left_out``. None if it had no ``like``."""

    @property
    def lent_files(self) -> dict[str, LentFile]:
        """By the lender's series."""
        lenders = self.borrowing["lenders"] if self.borrowing else ()
        return {each["series"]: LentFile(each["lender_id"], each["path"], each["sha256"]) for each in lenders}


def get(connection: Connection, model_id: str) -> ModelRecord:
    """By its id, or by the start of it."""
    if found := _by_short_id(connection, model_id):
        return found
    remedy = "GET /v1/series/{id}/models lists a series' models."
    return ModelRecord(**records.by_id(connection, models, "model", model_id, remedy))


def named(connection: Connection, series: int, name: str) -> ModelRecord | None:
    """The series' model with this id or start of an id, or its newest of this method."""
    row = connection.execute(_NAMED, {"series": series, "name": name}).mappings().first()
    return _by_short_id(connection, name, models.c.series_key == series) if row is None else ModelRecord(**row)


def _by_short_id(connection: Connection, start: str, *conditions: ColumnElement[bool]) -> ModelRecord | None:
    if not _SHORT_ID.fullmatch(start):
        return None
    query = select(models).where(models.c.id.startswith(start), *conditions).limit(2)
    rows = connection.execute(query).mappings().all()
    if len(rows) > 1:
        raise Conflict(f"Several models' ids start with {start}. Give more of the id.", code="ambiguous_model_id")
    return ModelRecord(**rows[0]) if rows else None


def active(connection: Connection, series: int, product: str) -> ModelRecord | None:
    row = connection.execute(_ACTIVE, {"series": series, "product": product}).mappings().first()
    return None if row is None else ModelRecord(**row)


def active_ids(connection: Connection, series: Iterable[int]) -> dict[int, dict[str, str]]:
    """For each of these series, the id of each product's active model."""
    found: dict[int, dict[str, str]] = {key: {} for key in series}
    query = (
        select(activations.c.series_key, activations.c.product, models.c.id)
        .join(models, activations.c.model_key == models.c.key)
        .where(activations.c.series_key.in_(found))
        .order_by(activations.c.product, activations.c.version)
    )
    for key, product, model_id in connection.execute(query):
        found[key][product] = model_id
    return found


def listed(connection: Connection, series: int, before: int | None, limit: int) -> list[ModelRecord]:
    rows = records.newest_first(connection, models, before, limit, models.c.series_key == series)
    return [ModelRecord(**row) for row in rows]


def insert(connection: Connection, **values: Any) -> ModelRecord:
    return ModelRecord(**records.insert(connection, models, **values))


def activate(connection: Connection, model: ModelRecord, products: list[str], version: int) -> None:
    """The caller holds the series' lock, and has just raised it to ``version``."""
    if not products:
        return
    earlier = activations.c.model_key == model.key, activations.c.product.in_(products)
    connection.execute(activations.delete().where(*earlier))
    row = {"series_key": model.series_key, "model_key": model.key, "version": version}
    connection.execute(activations.insert(), [{**row, "product": product} for product in products])


def delete(connection: Connection, key: int) -> None:
    connection.execute(models.delete().where(models.c.key == key))


def fallback_chain(connection: Connection, series: int, product: str) -> list[ModelRecord]:
    """The active model, then its fallback models: those that were active before, the latest first."""
    return [
        ModelRecord(**row)
        for row in connection.execute(_FALLBACK_CHAIN, {"series": series, "product": product}).mappings()
    ]


def fallback_chains(connection: Connection, keys: Iterable[int], product: str) -> dict[int, list[ModelRecord]]:
    """As ``fallback_chain``, by the key of each series."""
    found: dict[int, list[ModelRecord]] = {key: [] for key in keys}
    place = func.row_number().over(partition_by=activations.c.series_key, order_by=activations.c.version.desc())
    chosen = one_of(connection, activations.c.series_key, found), activations.c.product == product
    ranked = select(activations.c.model_key, place.label("place")).where(*chosen).subquery()
    query = select(models).join(ranked, ranked.c.model_key == models.c.key).where(ranked.c.place <= _CHAIN_LENGTH)
    for row in connection.execute(query.order_by(ranked.c.place)).mappings():
        found[row["series_key"]].append(ModelRecord(**row))
    return found
