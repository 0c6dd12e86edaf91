"""Training many series with one request."""

from dataclasses import asdict

from forecasting.errors import ForecastingError
from forecasting.totals.training import check_shared_params
from service.operations import jobs
from service.operations.access.callers import Caller
from service.operations.context import Context
from service.operations.jobs import JobOverview
from service.operations.models import training
from service.operations.models.training import TrainingRequest
from service.operations.periods import period
from service.operations.series.hierarchy import levels
from service.operations.series.selection import Selection, some
from service.storage import jobs as stored_jobs
from service.storage.series import network
from service.storage.series import series as stored
from service.storage.series.series import Series

MAX_TRAINED = 1000
"""Series in one request, which reads the history of each to check it."""


def submit(
    context: Context, selection: Selection, request: TrainingRequest, caller: Caller
) -> tuple[list[JobOverview], dict[str, ForecastingError]]:
    """A job for each series that can train, with totals after their members, and the refusal of each other."""
    check_shared_params(request.method, request.params)
    with context.database.read() as connection:
        chosen = some(connection, selection, caller, MAX_TRAINED)
        hierarchy = network.hierarchy(connection)
    period(chosen[0].clock, request.start, request.end)
    level = levels(hierarchy)
    ready: dict[int, Series] = {}
    errors = {}
    for series in sorted(chosen, key=lambda each: level.get(each.key, 0)):
        try:
            # What a total can learn depends on its members' new models, so its own job has to find that out.
            if ready.keys().isdisjoint(hierarchy.get(series.key, ())):
                training.check(context, series.id, request)
        except ForecastingError as error:
            errors[series.id] = error
        else:
            ready[series.key] = series
    with context.database.write() as connection:
        locked = stored.by_keys(connection, ready, lock=True)
        jobs.require_room(context, connection, len(locked))
        made = [
            JobOverview(
                stored_jobs.insert(connection, series, training.KIND, asdict(request), context.now()), series.clock
            )
            for series in ready.values()
            if series.key in locked
        ]
    for overview in made:
        jobs.announce(context, overview.job.id)
    return made, errors
