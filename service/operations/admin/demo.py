"""A synthetic series that reaches up to now, set up as a utility would set up a real one."""

from forecasting.core.clock import EARLIEST, day_date
from forecasting.evaluation.plan import Plan
from service.errors import Conflict
from service.operations.admin import demo_network
from service.operations.admin.demo_town import SETTINGS, WEATHER_HOUR, Town, at
from service.operations.context import Context
from service.operations.forecasts import issued
from service.operations.models import backtests, training
from service.operations.models.training import TrainingRequest
from service.operations.schedules import schedules
from service.operations.series import annotations, uploads
from service.operations.series import series as series_operations
from service.operations.series.definitions import Definition
from service.storage import jobs
from service.storage.models import models
from service.storage.series import series as stored
from service.storage.series.annotations import events
from service.storage.series.series import Series
from service.storage.weather import weather

SERIES_ID = "synthetic-demo"
DESCRIPTION = "A synthetic town. Its load and weather were generated, and its past forecasts replayed."
METHODS = ("auto", "tree", "gmdh")
REPLAYED_DAYS = 21
"""The first models are trained on what came before these, so the replayed forecasts are out of sample."""

_ISSUE_HOUR = 9


def prepare(context: Context) -> list[str]:
    """Creates the series or brings it up to now. Returns the ids of the jobs that its first forecast must wait for."""
    found = _find(context)
    series = found or series_operations.put(context, SERIES_ID, Definition(SETTINGS, DESCRIPTION))[0].series
    if not _is_demo(series):
        raise Conflict(f"The series {SERIES_ID} has been changed or is not the demo. Delete it, or leave out --demo.")
    _extend(context, series)
    default, *_ = [_train(context, series, method) for method in METHODS]
    if found is None:
        _furnish(context, series)
        demo_network.create(context)
    return [default] if default else []


def refresh(context: Context) -> None:
    """Adds the hours that have passed, and any past forecasts that are missing, if the series is still the demo."""
    series = _find(context)
    if series is not None and _is_demo(series):
        _extend(context, series)
        _replay(context, series)
        demo_network.refresh(context, _town(context, series))


def _find(context: Context) -> Series | None:
    with context.database.read() as connection:
        return stored.find(connection, SERIES_ID)


def _is_demo(series: Series) -> bool:
    return (series.description, series.settings) == (DESCRIPTION, SETTINGS)


def _town(context: Context, series: Series) -> Town:
    return Town(series.clock.day_of(series.created_at), series.clock.day_of(context.now()))


def _recent(town: Town, hour: int, after: int, by: int) -> list[int]:
    times = (at(day, hour) for day in range(town.today - REPLAYED_DAYS, town.today + 1))
    return [time for time in times if after < time <= by]


def _extend(context: Context, series: Series) -> None:
    """Only ever adds at the end, so that what a user has deleted or corrected before it stays so."""
    town, now, local = _town(context, series), context.now(), series.clock.local
    load = series_operations.get(context, series.id).spans.get("load")
    uploads.store_observations(context, series, town.measured(load.end if load else EARLIEST, now))

    with context.database.read() as connection:
        newest = weather.newest(connection, series, now)
    for time in _recent(town, WEATHER_HOUR, newest.issued_at if newest else EARLIEST, now):
        uploads.store_weather_forecast(context, series, town.weather_forecast(time), time)

    games = town.games
    _, marked = annotations.listed(context, events, series.id, withdrawn=True, matching={"name": games[0].name})
    last = max((each.content.start for each in marked), default=EARLIEST)
    for game in games:
        if game.start > last:
            annotations.add_event(context, series.id, game.name, local(game.start), local(game.end))


def _train(context: Context, series: Series, method: str) -> str | None:
    """The job that trains the method's model, unless there is a model already."""
    with context.database.read() as connection:
        if models.named(connection, series.key, method):
            return None
        recent = jobs.listed(connection, series.key, None, None, 20)
    for job in recent:
        if job.status in jobs.UNFINISHED and job.kind == training.KIND and job.request["method"] == method:
            return job.id
    end = day_date(_town(context, series).today - REPLAYED_DAYS)
    return training.submit(context, series.id, TrainingRequest(method, end=str(end))).job.id


def _furnish(context: Context, series: Series) -> None:
    town, local = _town(context, series), series.clock.local
    for each in town.pump_tests:
        change = each.operation, each.amount, each.reason, each.author
        annotations.add_adjustment(context, series.id, *change, local(each.start), local(each.end))
    schedules.create(context, series.id, "issue", f"0 {_ISSUE_HOUR} * * *", product="next-day")
    schedules.create(context, series.id, "train", "0 3 * * SUN")
    start, end = (str(day_date(town.today - back)) for back in (REPLAYED_DAYS, 0))
    backtests.submit(context, series.id, Plan(methods=("regression", "gmdh"), start=start, end=end))


def _replay(context: Context, series: Series) -> None:
    """Issues what the schedule would have issued, had the service been running."""
    town = _town(context, series)
    since = day_date(town.today - REPLAYED_DAYS)
    done = {each.as_of for each in issued.listed(context, series.id, product="next-day", start=since, limit=1000)[1]}
    # A time that has only just come is left to the schedule.
    for time in _recent(town, _ISSUE_HOUR, EARLIEST, context.now() - 60):
        if time not in done:
            draft = issued.draft(context, series.id, "next-day", as_of=series.clock.local(time))
            with context.database.write() as connection:
                stored.by_key(connection, series.key, lock=True)
                # Dated back, since accuracy leaves out a forecast that was issued after its day.
                issued.archive(context, connection, [(draft, None)], dated=time)
