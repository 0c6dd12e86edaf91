"""The models that a series may borrow through ``like``, and the keeping of those that it did."""

import hashlib
import logging
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from sqlalchemy import Connection

from forecasting import Model, dump_model
from forecasting.errors import NotEnoughData, UnreadableModel
from forecasting.methods.borrowing.training import METHOD
from service.errors import Conflict
from service.operations.access.callers import Caller
from service.operations.context import Context
from service.storage.models import lent_files, models
from service.storage.models.lent_files import LentFile
from service.storage.models.models import ModelRecord
from service.storage.outages import outage_of, reason_of
from service.storage.series import network
from service.storage.series.series import Series

log = logging.getLogger(__name__)

_OUTWEIGHED = "other models forecast this series' recent days better"


@dataclass(frozen=True)
class Offer:
    """Of the series in ``like``, by id."""

    models: dict[str, Model] = field(default_factory=dict)
    model_ids: dict[str, str] = field(default_factory=dict)
    refusals: dict[str, str] = field(default_factory=dict)
    """Why each of the others cannot lend."""

    def explained(self, error: NotEnoughData) -> NotEnoughData:
        """It names no series, since the caller's key may not see them."""
        if self.models or not self.refusals:
            return error
        reasons = "; ".join(dict.fromkeys(self.refusals.values()))
        return NotEnoughData(f"{error.detail} No series in like can lend: {reasons}.", code=error.code)


def offer(context: Context, series: Series, method: str, params: Mapping[str, Any] | None) -> Offer:
    """Each series in ``like`` offers its active model for ``next-day``."""
    found = Offer()
    if method != METHOD:
        return found
    with context.database.read() as connection:
        like = network.like_of(connection, [series.key])[series.key]
        records = {each.id: models.active(connection, each.key, "next-day") for each in like}
        totals = network.totals_among(connection, [each.key for each in like])
    for lender in like:
        name, record = lender.id, records[lender.id]
        if lender.key in totals:
            found.refusals[name] = "it is a total, so name one of its members instead"
            continue
        if record is None:
            found.refusals[name] = "it has no active model for next-day, so train it first"
            continue
        try:
            model = context.models.get(record)
        except (Conflict, UnreadableModel):
            found.refusals[name] = "its active model does not load, so train it again"
            continue
        if reason := model.why_not_lent(series.settings, params):
            found.refusals[name] = reason
        else:
            found.models[name], found.model_ids[name] = model, record.id
    return found


def keep(context: Context, connection: Connection, model: Model, offered: Offer) -> dict[str, LentFile]:
    """A sound copy of each model that this one borrowed, by the lender's series."""
    lent_files.lock(connection, (offered.model_ids[name] for name in model.lenders))
    return {name: _copy(context, connection, offered.model_ids[name], each) for name, each in model.lenders.items()}


def statement(model: Model, offered: Offer, files: Mapping[str, LentFile]) -> dict[str, Any] | None:
    """For the model's row. None if the series is like no other."""
    if not offered.models and not offered.refusals:
        return None
    return {
        "lenders": [
            {"series": name, "weight": weight, **asdict(files[name])} for name, weight in model.borrowed.items()
        ],
        "left_out": {**{name: _OUTWEIGHED for name in offered.models if name not in files}, **offered.refusals},
    }


def shown(record: ModelRecord, caller: Caller) -> dict[str, Any] | None:
    """What a caller may know of that statement."""
    if record.borrowing is None:
        return None
    lenders, left_out = record.borrowing["lenders"], record.borrowing["left_out"]
    return {
        "own_weight": max(round(1 - sum(each["weight"] for each in lenders), 12), 0.0),
        "lenders": [
            {"series": each["series"], "model_id": each["lender_id"], "weight": each["weight"]}
            for each in lenders
            if caller.sees(each["series"])
        ],
        "left_out": {name: reason for name, reason in left_out.items() if caller.sees(name)},
    }


def release(context: Context, files: Iterable[LentFile]) -> None:
    """Removes those that nothing borrows any more. Their rows have gone already, so a failure only wastes space."""
    if not (files := set(files)):
        return
    try:
        with context.database.write() as connection:
            lent_files.lock(connection, (file.lender_id for file in files))
            for file in files:
                if not lent_files.is_needed(connection, file):
                    context.artifacts.delete(file.path)
    except Exception as error:
        if outage_of(error) is None:
            raise
        log.warning("Could not remove the copies of lent models: %s", reason_of(error))


def _copy(context: Context, connection: Connection, lender_id: str, lender: Model) -> LentFile:
    if stored := lent_files.newest(connection, lender_id):
        try:
            context.artifacts.read(stored.path, stored.sha256, "")
        except Conflict as error:
            log.warning("Writing a lent model anew. %s", error.detail)
        else:
            return stored
    content = dump_model(lender)
    path = f"lent/{lender_id}-{hashlib.sha256(content).hexdigest()[:16]}.joblib"
    return LentFile(lender_id, path, context.artifacts.write(path, content))
