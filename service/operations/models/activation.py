"""Whether a newly trained model becomes the active one."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from sqlalchemy import Connection

from forecasting import Model
from forecasting.core.progress import Progress, part_of
from forecasting.errors import UnreadableModel
from forecasting.evaluation.comparison import Comparison, compare
from service.errors import Conflict
from service.operations.context import Context
from service.operations.series.histories import load_history
from service.storage.models import models
from service.storage.models.models import ModelRecord
from service.storage.series.series import Series

POLICIES = ("always", "never", "if-better")


@dataclass(frozen=True)
class Verdict:
    """How a candidate fared against the model that was active for some of its products."""

    incumbent_id: str
    products: list[str]
    better: bool
    detail: str
    figures: Mapping[str, Any] | None = None


def judge(context: Context, series: Series, candidate: Model, progress: Progress) -> list[Verdict]:
    """One verdict for each model that is active for some of the candidate's products."""
    with context.database.read() as connection:
        active = {product: models.active(connection, series.key, product) for product in candidate.products}
        incumbents = {record.id: record for record in active.values() if record is not None}
        if not incumbents:
            return []
        # All of it: the most recent days count, even if the candidate was trained on an earlier span.
        history = load_history(connection, series, now=context.now())
    verdicts = []
    for place, record in enumerate(incumbents.values()):
        products = [product for product, holder in active.items() if holder == record]
        step = part_of(progress, place / len(incumbents), (place + 1) / len(incumbents))
        try:
            incumbent = context.models.get(record)
        except (Conflict, UnreadableModel) as error:
            found = Comparison(True, f"The new model takes over, as the active one does not load: {error.detail}")
        else:
            if incumbent.settings.resolution_minutes != series.settings.resolution_minutes:
                found = Comparison(True, "The new model takes over, as the active one has another resolution.")
            else:
                found = compare(history, candidate, incumbent, products, step)
        figures = asdict(found.trial) if found.trial else None
        verdicts.append(Verdict(record.id, products, found.better, found.detail, figures))
    return verdicts


def products_to_activate(
    connection: Connection, model: ModelRecord, policy: str | None, verdicts: list[Verdict]
) -> list[str]:
    """With no policy, trying out a method never displaces another; only ``auto`` does."""

    def takes_over(product: str) -> bool:
        incumbent = models.active(connection, model.series_key, product)
        # A total's model is of no use to a series that has lost its members.
        if incumbent is None or incumbent.reconciliation is not None or policy == "always":
            return True
        if policy == "if-better":
            return any(
                each.better and each.incumbent_id == incumbent.id and product in each.products for each in verdicts
            )
        return model.method in ("auto", incumbent.method)

    return [] if policy == "never" else [product for product in model.products if takes_over(product)]
