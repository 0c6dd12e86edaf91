"""What follows a scheduled training: its verdict goes into the run, and the schedule's old models are pruned."""

from sqlalchemy import Connection

from forecasting import PRODUCTS
from service.operations.context import Context
from service.operations.models.models import remove_files
from service.storage.forecasts import issued
from service.storage.models import models
from service.storage.models.models import ModelRecord
from service.storage.schedules import schedules
from service.storage.schedules.schedules import Outcome, Run, Schedule
from service.storage.series import series as stored


def settle(context: Context, run: Run, outcome: Outcome) -> None:
    with context.database.write() as connection:
        schedule = schedules.by_key(connection, run.schedule_key)
        if schedule is None:
            return
        stored.by_key(connection, schedule.series_key, lock=True)
        if not schedules.end_run(connection, run.key, outcome):
            return
        spare = _spare_models(connection, schedule)
        for record in spare:
            models.delete(connection, record.key)
        if spare:
            stored.bump(connection, schedule.series_key)
    remove_files(context, spare)


def _spare_models(connection: Connection, schedule: Schedule) -> list[ModelRecord]:
    """All that it trained but its newest, any in a fallback chain, and any in an issued forecast or a schedule."""
    series = schedule.series_key
    old = schedules.trained_models(connection, schedule.key)[schedule.options["keep_models"] :]
    if not old:
        return []
    needed = {record.id for product in PRODUCTS for record in models.fallback_chain(connection, series, product)}
    needed |= issued.models_named(connection, [record.id for record in old])
    needed |= {other.options.get("model", "") for other in schedules.listed(connection, series, None, None)}
    return [record for record in old if record.id not in needed]
