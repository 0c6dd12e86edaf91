"""Making a forecast from what is stored."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, cast

from sqlalchemy import Connection

from forecasting import METHODS, PRODUCTS, history_window, require_fresh
from forecasting.adjustments import Adjustment
from forecasting.core.clock import DAY, LATEST, Clock, Moment
from forecasting.core.readings import Readings
from forecasting.errors import ForecastingError, InvalidInput, NotEnoughData, Notice, StaleLoad
from forecasting.evaluation.cross_check import CHECKED_PRODUCTS, CrossCheck, cross_check, cross_check_options
from forecasting.features.freshness import FALLBACK_DAYS
from forecasting.history import History
from forecasting.request import Options, Request, checked_request
from forecasting.results import Forecast
from forecasting.totals.members import total_span
from service.counters import count_fallback
from service.errors import Conflict, NotFound
from service.operations.access.callers import ANYONE, Caller
from service.operations.context import Context
from service.operations.forecasts.fallback import (
    Answer,
    Fallback,
    Question,
    by_fallback_chain,
    by_model,
    by_similar_day,
)
from service.operations.forecasts.sources import Source, reading
from service.operations.series.misdated import load_end
from service.operations.totals.answers import by_members, check_members_option
from service.operations.totals.members import Asker
from service.operations.totals.screening import screened
from service.operations.totals.tree import tree_of
from service.storage import jobs
from service.storage.ids import is_id
from service.storage.models import models
from service.storage.models.models import ModelRecord
from service.storage.series import readings
from service.storage.series import series as stored
from service.storage.series.series import Series
from service.storage.series.state import State, series_state, state_of

_TROUBLES = ("cross_check_unavailable", "member_fallback", "member_unavailable")

_RECENT_JOBS = 5
"""So many of a series' jobs are searched for a training under way."""


@dataclass(frozen=True)
class SecondOpinion:
    model: ModelRecord
    check: CrossCheck


@dataclass(frozen=True)
class ServedForecast:
    series: Series
    model: ModelRecord | None
    """None for a similar day."""
    forecast: Forecast
    fallback: Fallback | None
    adjustments: tuple[Adjustment, ...]
    """Those that touch it."""
    cross_check: SecondOpinion | None
    holds_until: int
    """While ``state`` lasts, a later ``as_of`` gives the same points if it lies before this."""
    state: State
    members: "Mapping[str, ServedForecast]" = field(default_factory=dict)
    """With ``members``: the model and the adjustments behind each of ``forecast.members`` that is a series."""

    @property
    def is_troubled(self) -> bool:
        """A model's file can be put right with no word to the database, so what a failure brought about is not kept."""
        return bool(self.fallback) or any(each.code in _TROUBLES for each in self.forecast.warnings)


def forecast(
    context: Context,
    series_id: str,
    product: str,
    *,
    as_of: Moment | None = None,
    model: str | None = None,
    cross_check: bool = False,
    members: bool = False,
    caller: Caller = ANYONE,
    source: Source | None = None,
    **options: Any,
) -> ServedForecast:
    """``as_of`` is a moment, "latest", or None for now. The options are those of ``Model.forecast``."""
    latest = as_of == "latest"
    with reading(context, source) as read:
        series, connection = read.series(series_id), read.connection
        total = read.total(series)
        time = moment_of(context, connection, series, as_of)
        # Checked before any model is tried, so that a bad request is never taken for a broken model.
        request = checked(series.clock, product, time, cast(Options, options), cross_check)
        check_members_option(total, caller, members, request.explain, cross_check)
        # A total's model lists no weekly, which depends on its members alone.
        active_for = "curve" if total and product == "weekly" else product
        chain = read.fallback_chain(series, active_for) if model is None else [named(connection, series, model)]
        newest = time if latest else read.last_load_end(series, time)
        obstacle = None if total else _obstacle(series, product, newest, time, chain, is_named=model is not None)
        # A batch makes no query for each of its series.
        if obstacle and obstacle.code == "no_model" and source is None:
            obstacle = _training_under_way(connection, series, product) or obstacle
        tree = _tree(connection, series) if cross_check else None
        holds_until = _next_minute(time)
        stations = read.stations(series)
        issued_by, now = (LATEST, context.now()) if latest or request.weather == "latest" else (holds_until, None)
        (start, end), period = history_window(time), request.month or request
        end = max(end, period.end + 2 * DAY) if request.month else end
        history = read.history(series, start, end, issued_by, stations, now)
        touching = read.adjustments(series, request.start, request.end)
        # The day to compare with, and the month's other days, may be forecast too, with adjustments of their own.
        since = series.clock.day_start(series.clock.day_of(time) - FALLBACK_DAYS)
        reaches_further = request.compare or request.month
        applied = read.adjustments(series, since, period.end) if reaches_further else touching
        # Its total will ask for the same, and need not make it again.
        if product == "next-day" and model is None and not request.with_curve and read.is_member(series):
            options["with_curve"] = True
    moment = "latest" if latest else series.clock.local(time)
    question = Question(history, product, moment, cast(Options, {**options, "adjustments": applied}))
    asker = Asker(context, forecast, total)
    if total:
        answer = by_members(
            context, total.asking(asker), chain, question, time, is_named=bool(model), members=members, caller=caller
        )
    elif obstacle:
        answer = by_similar_day(chain, question, obstacle)
    elif model is None:
        answer = by_fallback_chain(context, chain, question)
    else:
        answer = Answer(by_model(context, chain[0], question), chain[0])
    if answer.fallback:
        count_fallback(answer.fallback.reason)
    opinion, warnings = _second_opinion(context, answer, tree, question) if tree else (None, ())
    made = replace(answer.forecast, warnings=(*answer.forecast.warnings, *warnings))
    until = min(holds_until, _next_weather_run(history, time), asker.holds_until)
    state, parts = total.state if total else state_of(series, stations), asker.served if members else {}
    served = ServedForecast(series, answer.model, made, answer.fallback, touching, opinion, until, state, parts)
    if model is None and made.curve:
        context.member_forecasts.put(
            replace(request, weather="latest") if latest and request.weather == "known" else request, served
        )
    return served if caller.series is None else replace(served, forecast=screened(made, caller))


def is_unchanged(context: Context, series_id: str, state: State) -> bool:
    """Whether nothing that the series' forecasts depend on has changed since."""
    own = series_state(context.database, series_id)
    if own is None or len(state) == len(own):
        return own == state
    with context.database.read() as connection:
        series = stored.find(connection, series_id)
        total = tree_of(connection, series) if series else None
        return total is not None and total.state == state


def moment_of(context: Context, connection: Connection, series: Series, as_of: Moment | None) -> int:
    if as_of != "latest":
        return context.now() if as_of is None else series.clock.time(as_of, "as_of")
    if (total := tree_of(connection, series, context.now())) is not None:
        if span := total_span(total):
            return span[1]
        raise NotEnoughData("No member of the total has any load. Upload some.")
    # Readings finer than the series' intervals may fill too little of the last ones for the library to count them.
    end = series.clock.ceil(load_end(connection, series, context.now()) or 0)
    for start in (end - series.clock.step, end - FALLBACK_DAYS * DAY):
        load = readings.read(connection, series, start, end).get("load", Readings.empty())
        if span := History.from_readings(series.settings, {"load": load}).load_span:
            return span[1]
    raise NotEnoughData(f"The series has no load. POST some to /v1/series/{series.id}/observations.")


def checked(clock: Clock, product: str, time: int, options: Options, cross_check: bool = False) -> Request:
    if product not in PRODUCTS:
        detail = f"There is no product {product[:40]!r}. Use one of {', '.join(PRODUCTS)}."
        raise NotFound(detail, code="unknown_product")
    if cross_check and product not in CHECKED_PRODUCTS:
        raise InvalidInput(f"cross_check applies to peak and energy only, not to {product}. Leave it out.")
    request = checked_request(clock, product, time, options)
    table = request.what_if.readings if request.what_if else {}
    if table and not any(
        (each.starts + each.seconds > time)[each.starts < request.end].any() for each in table.values()
    ):
        raise InvalidInput(
            f"The table has no weather between as_of ({clock.text(time)}) and the end of the forecast "
            f"({clock.text(request.end)}), so it would change nothing. Check its dates, or pass as_of."
        )
    return request


def named(connection: Connection, series: Series, name: str) -> ModelRecord:
    if is_id(name) and (record := models.named(connection, series.key, name)):
        return record
    route = f"/v1/series/{series.id}/models"
    if name in METHODS:
        detail = f'The series has no {name} model. POST {{"method": "{name}"}} to {route} to train one.'
    else:
        detail = f"model {name[:100]!r} is neither a method nor a model of this series. GET {route} lists them."
    raise NotFound(detail, code="model_not_found")


def _obstacle(
    series: Series,
    product: str,
    newest: int | None,
    time: int,
    chain: list[ModelRecord],
    *,
    is_named: bool,
) -> Notice | None:
    """Why no model can answer, where a similar day still can."""
    require_fresh(series.settings, newest, time, days=FALLBACK_DAYS)
    try:
        require_fresh(series.settings, newest, time)
    except StaleLoad as error:
        if is_named:
            raise
        return Notice(error.code, error.detail)
    if chain:
        return None
    return Notice(
        "no_model",
        f"No model is active for {product}. Train one with POST /v1/series/{series.id}/models (GET /v1/methods says "
        "which methods serve it), or activate one with POST /v1/models/{id}/activate.",
    )


def _training_under_way(connection: Connection, series: Series, product: str) -> Notice | None:
    for job in jobs.listed(connection, series.key, None, None, _RECENT_JOBS):
        if job.kind == "training" and job.status in ("queued", "running"):
            detail = f"No model is active for {product} yet, but one is being trained. "
            return Notice("no_model", f"{detail}Ask again once job {job.id} has ended.")
    return None


def _tree(connection: Connection, series: Series) -> ModelRecord:
    if record := models.named(connection, series.key, "tree"):
        return record
    raise Conflict(
        f'cross_check needs a tree model. POST {{"method": "tree", "activate": "never"}} to '
        f"/v1/series/{series.id}/models to train one.",
        code="no_tree_model",
    )


def _second_opinion(
    context: Context, answer: Answer, tree: ModelRecord, question: Question
) -> tuple[SecondOpinion | None, tuple[Notice, ...]]:
    """A check that cannot be made costs a warning, and never the forecast."""
    question = replace(question, options=cross_check_options(question.options))
    try:
        if answer.model is None:
            raise Conflict("No model made this forecast.")
        if answer.model.id == tree.id:
            raise Conflict("The tree itself made this forecast. Name another model.")
        check = cross_check(by_model(context, answer.model, question), by_model(context, tree, question))
    except ForecastingError as error:
        return None, (Notice("cross_check_unavailable", f"There is no cross-check. {error.detail}"),)
    return SecondOpinion(tree, check), (check.warning,) if check.warning else ()


def _next_minute(time: int) -> int:
    """Intervals start on whole minutes, and a forecast made on the very start of one may cover it."""
    return time + 1 if time % 60 == 0 else time + -time % 60


def _next_weather_run(history: History, time: int) -> int:
    return min((run.issued_at for run in history.all_issues if run.issued_at > time), default=LATEST)
