"""Whether a newly trained model becomes the active one."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection

from forecasting import Model
from forecasting.engines.predictors import Progress
from forecasting.history import History
from service.operations.context import Context
from service.storage import models
from service.storage.models import ModelRecord
from service.storage.series import Series

POLICIES = ("always", "never", "if-better")


@dataclass(frozen=True)
class Verdict:
    """How a candidate fared against the model that was active for some of its products."""

    incumbent_id: str
    products: list[str]
    better: bool
    detail: str
    figures: Mapping[str, Any] | None = None


def judge(context: Context, series: Series, history: History, candidate: Model, progress: Progress) -> list[Verdict]:
    raise NotImplementedError


def products_to_activate(
    connection: Connection, model: ModelRecord, policy: str | None, verdicts: list[Verdict]
) -> list[str]:
    """With no policy, trying out a method never displaces another; only ``auto`` does."""

    def takes_over(product: str) -> bool:
        incumbent = models.active(connection, model.series_key, product)
        if incumbent is None or policy == "always":
            return True
        if policy == "if-better":
            return any(
                each.better and each.incumbent_id == incumbent.id and product in each.products for each in verdicts
            )
        return model.method in ("auto", incumbent.method)

    return [] if policy == "never" else [product for product in model.products if takes_over(product)]
