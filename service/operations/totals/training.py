"""Training a stored total. Its members answer as they are, by their active models or their fallbacks."""

from typing import TYPE_CHECKING, Any

from sqlalchemy import Connection

from forecasting.core.progress import Progress
from forecasting.persistence.total_files import dump_total
from forecasting.totals.training import fit_total, total_params, training_period
from service.operations.context import Context
from service.operations.forecasts import forecasts
from service.operations.holders import require_same_meaning
from service.operations.jobs import Commit
from service.operations.models.saving import save_model
from service.operations.periods import period
from service.operations.series.histories import own_history
from service.operations.totals.members import Asker
from service.operations.totals.tree import StoredNode
from service.storage.jobs import Job
from service.storage.models import models
from service.storage.series import series as stored
from service.storage.series.series import Series

if TYPE_CHECKING:
    from service.operations.models.training import TrainingRequest


def check(total: StoredNode, request: "TrainingRequest") -> None:
    total_params(request.method, request.params)
    training_period(total, *period(total.series.clock, request.start, request.end))


def run(context: Context, total: StoredNode, job: Job, request: "TrainingRequest", progress: Progress) -> Commit:
    """Training itself tests MinT against the members' sum, so the new model takes over unless told never to."""
    start, end = period(total.series.clock, request.start, request.end)
    with context.database.read() as connection:
        history = own_history(connection, total.series, start, end, issued_by=end, now=context.now())
    asking = total.asking(Asker(context, forecasts.forecast, total))
    model = fit_total(asking, history, (start, end), request.method, request.params, progress)
    content = dump_total(model)

    def commit(connection: Connection, locked: Series) -> dict[str, Any]:
        require_same_meaning(locked, total.settings)
        reconciliation = model.reconciliation.to_dict()
        record = save_model(context, connection, locked, job, model, content, reconciliation=reconciliation)
        products = [] if request.activate == "never" else record.products
        models.activate(connection, record, products, stored.bump(connection, locked.key))
        return {"model_id": record.id, "activated": products}

    return commit
