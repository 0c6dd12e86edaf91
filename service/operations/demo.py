"""A synthetic series that reaches up to now, for trying the service out."""

import numpy as np

from forecasting.arrays import Bools, Floats
from forecasting.clock import DAY, HOUR
from forecasting.history import History
from forecasting.readings import Readings
from forecasting.series import SeriesSettings
from forecasting.synthetic import synthetic_history
from service.errors import Conflict
from service.operations import series as series_operations
from service.operations import training, uploads
from service.operations.context import Context
from service.operations.training import TrainingRequest
from service.storage import jobs, models
from service.storage import series as stored
from service.storage.series import Series

SERIES_ID = "synthetic-demo"
DESCRIPTION = "A synthetic town. Its load and weather were generated, not measured."
SETTINGS = SeriesSettings("America/New_York", country="US")
METHODS = ("auto", "gmdh", "tree")

_HISTORY = 800 * DAY
_WEATHER_AHEAD = 10 * DAY
_ISSUE_EVERY = 6 * HOUR
_RETRAIN_AFTER = 30 * DAY


def prepare(context: Context) -> list[str]:
    """Creates the series or brings it up to now. Returns the ids of the jobs that train what it lacks."""
    with context.database.read() as connection:
        series = stored.find(connection, SERIES_ID)
    if series is None:
        series = series_operations.put(context, SERIES_ID, SETTINGS, DESCRIPTION)[0].series
    elif not _is_demo(series):
        raise Conflict(f"The series {SERIES_ID} has been changed or is not the demo. Delete it, or leave out --demo.")
    _extend(context, series)
    return [job_id for method in METHODS if (job_id := _train(context, series, method))]


def refresh(context: Context) -> None:
    """Adds the hours that have passed, unless the series has been deleted or put to another use."""
    with context.database.read() as connection:
        series = stored.find(connection, SERIES_ID)
    if series is not None and _is_demo(series):
        _extend(context, series)


def _is_demo(series: Series) -> bool:
    return (series.description, series.settings) == (DESCRIPTION, SETTINGS)


def _extend(context: Context, series: Series) -> None:
    clock, now = series.clock, context.now()
    start = clock.day_start(clock.day_of(series.created_at - _HISTORY))
    issued_at = now - now % _ISSUE_EVERY
    town = synthetic_history(SETTINGS, clock.local(start), clock.local(issued_at + _WEATHER_AHEAD))
    temperature = town.weather["temperature"]

    load = series_operations.get(context, series.id).spans.get("load")
    new = (town.times >= (load.end if load else start)) & (town.times + clock.step <= now)
    measured = {"load": _readings(town, town.load, new), "temperature": _readings(town, temperature, new)}
    uploads.store_observations(context, series, measured)

    # The forecast drifts from the weather to come, as a real one does.
    ahead = town.times >= issued_at
    drift = np.cumsum(ahead * np.random.default_rng(issued_at).normal(0, 0.12, len(ahead)))
    forecast = {"temperature": _readings(town, (temperature + drift).round(1), ahead)}
    uploads.store_weather_forecast(context, series, forecast, issued_at)


def _readings(town: History, values: Floats, which: Bools) -> Readings:
    return Readings(town.times, np.full(len(values), town.settings.clock.step), values).select(which)


def _train(context: Context, series: Series, method: str) -> str | None:
    with context.database.read() as connection:
        newest = models.named(connection, series.key, method)
        recent = jobs.listed(connection, series.key, None, None, 20)
    if newest is not None and newest.trained_to > context.now() - _RETRAIN_AFTER:
        return None
    for job in recent:
        if job.status in jobs.UNFINISHED and job.kind == training.KIND and job.request["method"] == method:
            return job.id
    return training.submit(context, series.id, TrainingRequest(method)).job.id
