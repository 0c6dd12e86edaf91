"""Training: the quick check in the request, and the job that does the work."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from sqlalchemy import Connection

from forecasting import History, Model, check_training, dump_model, train
from forecasting.core.clock import DAY, EARLIEST
from forecasting.core.progress import Progress, part_of
from forecasting.errors import NotEnoughData
from service.operations import jobs
from service.operations.context import Context
from service.operations.holders import require_same_meaning
from service.operations.jobs import Commit, JobOverview
from service.operations.models import borrowing
from service.operations.models.activation import judge, products_to_activate
from service.operations.models.borrowing import Offer
from service.operations.models.saving import save_model
from service.operations.periods import period
from service.operations.series.histories import load_history
from service.operations.totals import training as total_training
from service.operations.totals.tree import tree_of
from service.storage.jobs import Job
from service.storage.models import lent_files, models
from service.storage.models.models import ModelRecord
from service.storage.series import readings
from service.storage.series import series as stored
from service.storage.series.series import Series

KIND = "training"
_WEATHER_MARGIN = 90 * DAY
"""More than a forecast reads before its origin."""


@dataclass(frozen=True)
class TrainingRequest:
    """Stored with the job, so a new field needs a default."""

    method: str = "auto"
    start: str | None = None
    end: str | None = None
    params: Mapping[str, Any] = field(default_factory=dict)
    activate: str | None = None


def submit(context: Context, series_id: str, request: TrainingRequest) -> JobOverview:
    return jobs.submit(context, check(context, series_id, request), KIND, asdict(request))


def check(context: Context, series_id: str, request: TrainingRequest) -> Series:
    with context.database.read() as connection:
        series = stored.get(connection, series_id)
        total = tree_of(connection, series, context.now(), context.database.read)
    if total:
        total_training.check(total, request)
        return series
    with context.database.read() as connection:
        # The check looks at no weather forecasts, of which years may be stored.
        history = load_history(connection, series, *_period(connection, series, request), EARLIEST, now=context.now())
    _checked_offer(context, series, history, request)
    return series


def run(context: Context, job: Job, progress: Progress) -> Commit:
    request = TrainingRequest(**job.request)
    with context.database.read() as connection:
        series = stored.by_key(connection, job.series_key)
        total = tree_of(connection, series, context.now(), context.database.read)
    if total:
        return total_training.run(context, total, job, request, progress)
    with context.database.read() as connection:
        start, end = _period(connection, series, request)
        history = load_history(connection, series, start, end, issued_by=end, now=context.now())
    offer = _checked_offer(context, series, history, request)
    contested = request.activate == "if-better"
    trained = 0.4 if contested else 1.0
    model = train(history, request.method, request.params, part_of(progress, 0, trained), like=offer.models)
    verdicts = judge(context, series, model, part_of(progress, trained, 1)) if contested else []
    content = dump_model(model, with_lenders=False)

    def commit(connection: Connection, locked: Series) -> dict[str, Any]:
        require_same_meaning(locked, series.settings)
        record = _store(context, connection, locked, job, model, content, offer)
        products = products_to_activate(connection, record, request.activate, verdicts)
        models.activate(connection, record, products, stored.bump(connection, locked.key))
        result = {"model_id": record.id, "activated": products}
        return {**result, "comparisons": [asdict(verdict) for verdict in verdicts]} if contested else result

    return commit


def _period(connection: Connection, series: Series, request: TrainingRequest) -> tuple[int, int]:
    """A new series' stations may hold years of weather, of which it needs none from well before its load."""
    start, end = period(series.clock, request.start, request.end)
    load = readings.spans(connection, [series])[series.key].get("load")
    return min(max(start, load.start - _WEATHER_MARGIN), end) if load else start, end


def _checked_offer(context: Context, series: Series, history: History, request: TrainingRequest) -> Offer:
    offer = borrowing.offer(context, series, request.method, request.params)
    try:
        check_training(history, request.method, request.params, like=offer.models)
    except NotEnoughData as error:
        raise offer.explained(error) from None
    return offer


def _store(
    context: Context, connection: Connection, series: Series, job: Job, model: Model, content: bytes, offer: Offer
) -> ModelRecord:
    lent = borrowing.keep(context, connection, model, offer)
    statement = borrowing.statement(model, offer, lent)
    record = save_model(context, connection, series, job, model, content, borrowing=statement)
    lent_files.insert(connection, record.key, lent.values())
    return record
