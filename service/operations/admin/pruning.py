"""Deletes old records, for the kinds that the operator has given a number of days."""

import logging

from forecasting.core.clock import DAY
from service.operations.context import Context
from service.storage.admin import pruning

log = logging.getLogger(__name__)


def prune(context: Context) -> bool:
    """One batch of each kind, so that no other write waits long. Says whether there may be more."""
    settings, more = context.settings, False
    kinds = (
        ("runs of schedules", settings.keep_jobs_days, pruning.schedule_runs),
        ("jobs", settings.keep_jobs_days, pruning.jobs),
        ("audit entries", settings.keep_audit_days, pruning.audit_entries),
        ("rows of series' weather forecasts", settings.keep_weather_forecasts_days, pruning.series_weather),
        ("rows of stations' weather forecasts", settings.keep_weather_forecasts_days, pruning.station_weather),
        ("webhook messages", settings.keep_deliveries_days, pruning.deliveries),
    )
    for name, days, delete in kinds:
        if days is not None and (count := delete(context.database, context.now() - days * DAY)):
            log.info("Pruned %s %s, older than %s days", count, name, days)
            more = True
    return more
