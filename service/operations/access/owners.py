"""The series that a model, a job or a backtest belongs to."""

from service.operations.context import Context
from service.storage import jobs
from service.storage.models import backtests, models
from service.storage.series import series as stored


def of_model(context: Context, model_id: str) -> str:
    with context.database.read() as connection:
        return stored.by_key(connection, models.get(connection, model_id).series_key).id


def of_job(context: Context, job_id: str) -> str:
    with context.database.read() as connection:
        return jobs.get(connection, job_id).series_id


def of_backtest(context: Context, backtest_id: str) -> str:
    with context.database.read() as connection:
        return stored.by_key(connection, backtests.get(connection, backtest_id).series_key).id
