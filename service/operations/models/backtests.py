"""Backtests: the quick check in the request, the job that replays the period, and the stored results."""

import gzip
from dataclasses import asdict, dataclass
from typing import Any

from sqlalchemy import Connection

from forecasting.core.clock import EARLIEST
from forecasting.core.progress import Progress
from forecasting.errors import NotEnoughData
from forecasting.evaluation.backtest import Backtest, backtest, check_backtest
from forecasting.evaluation.export import points_csv
from forecasting.evaluation.plan import Plan
from forecasting.evaluation.total_backtest import backtest_total, check_total_backtest
from forecasting.methods.borrowing.training import METHOD
from service.operations import jobs
from service.operations.context import Context
from service.operations.holders import require_same_meaning
from service.operations.jobs import Commit, JobOverview
from service.operations.models import borrowing
from service.operations.models.borrowing import Offer
from service.operations.series.histories import load_history
from service.operations.totals.backtests import with_histories
from service.storage.artifacts import series_folder
from service.storage.ids import new_id
from service.storage.jobs import Job
from service.storage.models import backtests
from service.storage.models.backtests import BacktestRecord
from service.storage.series import series as stored
from service.storage.series.series import Series

KIND = "backtest"


@dataclass(frozen=True)
class BacktestOverview:
    record: BacktestRecord
    series: Series


def submit(context: Context, series_id: str, plan: Plan) -> JobOverview:
    """The job gets the plan with its dates fixed, so readings that arrive while it waits do not move them."""
    with context.database.read() as connection:
        series = stored.get(connection, series_id)
        total = with_histories(connection, series, context.now(), EARLIEST)
    if total:
        return jobs.submit(context, series, KIND, asdict(check_total_backtest(total, plan)))
    with context.database.read() as connection:
        history = load_history(connection, series, issued_by=EARLIEST, now=context.now())
    offer = _offer(context, series, plan)
    try:
        plan = check_backtest(history, plan, like=offer.models)
    except NotEnoughData as error:
        raise offer.explained(error) from None
    return jobs.submit(context, series, KIND, asdict(plan))


def _offer(context: Context, series: Series, plan: Plan) -> Offer:
    return borrowing.offer(context, series, METHOD, plan.params.get(METHOD)) if METHOD in plan.methods else Offer()


def run(context: Context, job: Job, progress: Progress) -> Commit:
    with context.database.read() as connection:
        series = stored.by_key(connection, job.series_key)
        total = with_histories(connection, series, context.now())
    plan = Plan(**job.request)
    found = backtest_total(total, plan, progress) if total else _of_one_series(context, series, plan, progress)
    content = gzip.compress(points_csv(found).encode(), compresslevel=3, mtime=0)

    def commit(connection: Connection, locked: Series) -> dict[str, Any]:
        require_same_meaning(locked, series.settings)
        # Named after the job, so a second attempt overwrites whatever a crash left of the first.
        path = f"{series_folder(locked.key)}/backtests/{job.id}.csv.gz"
        record = backtests.insert(
            connection,
            id=new_id(),
            series_key=locked.key,
            job_id=job.id,
            plan=asdict(found.plan),
            report=found.to_dict(),
            path=path,
            sha256=context.artifacts.write(path, content),
            created_at=context.now(),
        )
        return {"backtest_id": record.id}

    return commit


def _of_one_series(context: Context, series: Series, plan: Plan, progress: Progress) -> Backtest:
    with context.database.read() as connection:
        history = load_history(connection, series, now=context.now())
    return backtest(history, plan, progress, like=_offer(context, series, plan).models)


def get(context: Context, backtest_id: str) -> BacktestOverview:
    with context.database.read() as connection:
        record = backtests.get(connection, backtest_id)
        return BacktestOverview(record, stored.by_key(connection, record.series_key))


def listed(context: Context, series_id: str, before: int | None, limit: int) -> list[BacktestOverview]:
    with context.database.read() as connection:
        series = stored.get(connection, series_id)
        return [BacktestOverview(record, series) for record in backtests.listed(connection, series.key, before, limit)]


def points(context: Context, backtest_id: str) -> str:
    """As CSV."""
    record = get(context, backtest_id).record
    return gzip.decompress(context.artifacts.read(record.path, record.sha256, "Run the backtest again.")).decode()


def delete(context: Context, backtest_id: str) -> None:
    with context.database.write() as connection:
        record = backtests.get(connection, backtest_id)
        backtests.delete(connection, record.key)
    context.artifacts.delete(record.path)
