"""Issuing a forecast into the archive, and finding it again."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, cast

from sqlalchemy import Connection

from forecasting.core.clock import EARLIEST, LATEST, Moment
from forecasting.errors import InvalidInput
from forecasting.request import PREVIOUS_DAY, QUANTILES, Options, Request
from forecasting.totals.gathering import MemberUnavailable
from service.errors import Conflict, NotFound
from service.operations.access.callers import ANYONE, Caller
from service.operations.context import Context
from service.operations.delivery.events import publish_issued
from service.operations.forecasts import forecasts
from service.operations.forecasts.documents import forecast_document
from service.operations.forecasts.sources import Source, reading
from service.operations.periods import period
from service.operations.totals import handover
from service.operations.totals.answers import check_members_option
from service.operations.totals.screening import screened_error
from service.operations.totals.tree import tree_of
from service.storage.forecasts import issued
from service.storage.forecasts.issued import Identity, IssuedForecast
from service.storage.series import series as stored
from service.storage.series.series import Series

CLOCK_SKEW_SECONDS = 60


@dataclass(frozen=True)
class Draft:
    """A forecast on its way into the archive."""

    series: Series
    identity: Identity
    document: Mapping[str, Any]


def issue(context: Context, series_id: str, product: str, **asked: Any) -> tuple[Series, IssuedForecast, bool]:
    """Also says whether it is new. The other arguments are those of ``forecasts.forecast``."""
    made = draft(context, series_id, product, **asked)
    with context.database.write() as connection:
        series = stored.by_key(connection, made.series.key, lock=True)
        return series, *archive(context, connection, [(made, None)])[0]


def draft(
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
) -> Draft:
    """What was issued for this moment already, or else a new forecast. It takes no lock."""
    with reading(context, source) as read:
        series, connection = read.series(series_id), read.connection
        time = forecasts.moment_of(context, connection, series, as_of)
        if time > context.now() + (series.clock.step if as_of == "latest" else CLOCK_SKEW_SECONDS):
            raise InvalidInput(
                f"as_of ({series.clock.text(time)}) lies in the future, and an issued forecast can never be replaced. "
                "Leave as_of out; date names the day to forecast."
            )
        request = forecasts.checked(series.clock, product, time, cast(Options, options), cross_check)
        if members or request.explain:
            check_members_option(tree_of(connection, series), caller, members, request.explain, cross_check)
        identity = Identity(product, time, request.start, request.end, _variant(request, model, cross_check, members))
        if earlier := read.issued(series, identity):
            return Draft(series, identity, earlier.document)
    moment = "latest" if as_of == "latest" else series.clock.local(time)
    try:
        served = forecasts.forecast(
            context,
            series_id,
            product,
            as_of=moment,
            model=model,
            cross_check=cross_check,
            members=members,
            source=source,
            **options,
        )
    except MemberUnavailable as error:
        raise screened_error(error, caller) from None
    if (served.series.key, served.forecast.as_of.timestamp()) != (series.key, time):
        raise Conflict("The series' load changed meanwhile. Send the request again.", code="series_changed")
    if model is None and as_of != "latest":
        handover.leave(context, request, served)
    return Draft(series, identity, forecast_document(served))


def archive(
    context: Context, connection: Connection, drafts: Sequence[tuple[Draft, str | None]], *, dated: int | None = None
) -> list[tuple[IssuedForecast, bool]]:
    """Takes each with its schedule's id, and also says whether it is new.

    The caller holds the series' locks. Of two that race, the first stands. One ``dated`` back is not announced.
    """
    places = [(made.series.key, made.identity) for made, _ in drafts]
    found = issued.find_many(connection, places)
    new: dict[tuple[int, Identity], tuple[Mapping[str, Any], str | None]] = {}
    for place, (made, schedule_id) in zip(places, drafts, strict=True):
        if place not in found:
            new.setdefault(place, (made.document, schedule_id))
    records = issued.insert_many(connection, [(*place, *rest) for place, rest in new.items()], dated or context.now())
    for place, record in zip(new, records, strict=True):
        found[place] = record
        if dated is None:
            publish_issued(context, connection, record)
    return [(found[place], place in new) for place in places]


def get(context: Context, series_id: str, issued_id: str) -> tuple[Series, IssuedForecast]:
    with context.database.read() as connection:
        series = stored.get(connection, series_id)
        return series, issued.get(connection, series, issued_id)


def latest(context: Context, series_id: str, product: str, day: date | None) -> tuple[Series, IssuedForecast]:
    with context.database.read() as connection:
        series = stored.get(connection, series_id)
        start, end = (EARLIEST, LATEST) if day is None else day_range(series, day)
        if found := issued.latest(connection, series.key, start, end, product):
            return series, found
    raise none_issued(series, product, day)


def none_issued(series: Series, product: str, day: date | None) -> NotFound:
    return NotFound(
        f"No {product} forecast has been issued{f' for {day}' if day else ''}. Issue one with POST "
        f"/v1/series/{series.id}/issued-forecasts, or see why a schedule did not in its runs.",
        code="issued_forecast_not_found",
    )


def listed(
    context: Context,
    series_id: str,
    *,
    product: str | None = None,
    date: date | None = None,
    start: Moment | None = None,
    end: Moment | None = None,
    before: int | None = None,
    limit: int = 100,
) -> tuple[Series, list[IssuedForecast]]:
    """Those whose points touch the day or the range, the last one issued first."""
    if date is not None and (start, end) != (None, None):
        raise InvalidInput("Give date, or start and end, but not both.")
    with context.database.read() as connection:
        series = stored.get(connection, series_id)
        low, high = period(series.clock, start, end) if date is None else day_range(series, date)
        return series, issued.listed(connection, series.key, low, high, product, before, limit)


def day_range(series: Series, day: date) -> tuple[int, int]:
    start = series.clock.time(day, "date")
    return start, series.clock.day_start(series.clock.day_of(start) + 1)


def _variant(request: Request, model: str | None, cross_check: bool, members: bool = False) -> str:
    """Stored, so it must stay the same from release to release: an option at its default leaves no trace."""
    chosen = {
        "model": model,
        "weather": None if request.weather == "known" else request.weather,
        "quantiles": None if request.quantiles == QUANTILES else request.quantiles,
        "threshold": None if request.threshold is None else float(request.threshold),
        "explain": request.explain or None,
        "with_weather": request.with_weather or None,
        "compare": request.compare and (request.compare.day or PREVIOUS_DAY),
        "month_peak": bool(request.month) or None,
        "cross_check": cross_check or None,
        "members": members or None,
    }
    given = {name: value for name, value in chosen.items() if value is not None}
    return hashlib.sha256(json.dumps(given, sort_keys=True).encode()).hexdigest()[:32] if given else ""
