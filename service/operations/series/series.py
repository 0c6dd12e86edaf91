"""Creating, describing and deleting series."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from sqlalchemy import Connection
from sqlalchemy.exc import IntegrityError

from forecasting.errors import Notice
from forecasting.totals.members import total_span
from service.operations.access.callers import ANYONE, Caller
from service.operations.context import Context
from service.operations.models import borrowing
from service.operations.preconditions import Precondition
from service.operations.series import definitions, hierarchy
from service.operations.series.definitions import Definition
from service.operations.series.misdated import load_end
from service.operations.totals.tree import tree_of
from service.storage import jobs
from service.storage.artifacts import series_folder
from service.storage.models import lent_files, models
from service.storage.series import network, readings
from service.storage.series import series as stored
from service.storage.series.readings import Span
from service.storage.series.series import Series
from service.storage.weather import stations
from service.storage.weather.stations import Station


@dataclass(frozen=True)
class Overview:
    series: Series
    spans: Mapping[str, Span]
    active_models: Mapping[str, str]
    load_end: int | None
    """Of the newest reading that is not misdated. For a total without a meter, the newest of any series under it."""
    stations: Sequence[Station]
    members: Sequence[Series]
    like: Sequence[Series]
    tags: Sequence[str]


def put(
    context: Context,
    series_id: str,
    definition: Definition,
    caller: Caller = ANYONE,
    precondition: Precondition[Overview] = None,
) -> tuple[Overview, bool]:
    """Creates or updates a series, and says whether it was created."""
    try:
        return _put(context, series_id, definition, caller, precondition)
    except IntegrityError:
        # A row that does not exist cannot be locked, so another request may have created it first.
        return _put(context, series_id, definition, caller, precondition)


def get(context: Context, series_id: str) -> Overview:
    with context.database.read() as connection:
        return _overviews(context, connection, [stored.get(connection, series_id)])[0]


def listed(
    context: Context, after: str | None, limit: int, among: Collection[str] | None = None, tag: str | None = None
) -> list[Overview]:
    with context.database.read() as connection:
        return _overviews(context, connection, stored.listed(connection, after, limit, among, tag))


def descriptions(
    context: Context, among: Collection[str] | None = None, tag: str | None = None
) -> dict[str, str | None]:
    """Of every series, by id. It is far cheaper than ``listed``."""
    with context.database.read() as connection:
        return stored.descriptions(connection, among, tag)


def delete(
    context: Context, series_id: str, caller: Caller = ANYONE, precondition: Precondition[Overview] = None
) -> None:
    with context.database.write() as connection:
        key = stored.get(connection, series_id).key
        borrowers = [each.key for each in network.borrowers_of(connection, [key])[key]]
        stored.by_keys(connection, [key, *borrowers], lock=True)
        series = stored.by_key(connection, key)
        if precondition:
            precondition(_overviews(context, connection, [series])[0])
        hierarchy.require_in_no_total(connection, series, caller)
        jobs.cancel_all(connection, key, Notice("series_deleted", "The series was deleted."), context.now())
        stored.bump_many(connection, borrowers)
        borrowed = lent_files.of_series(connection, key)
        stored.delete(connection, key)
    context.artifacts.delete(series_folder(key))
    borrowing.release(context, borrowed)


def _put(
    context: Context, series_id: str, definition: Definition, caller: Caller, precondition: Precondition[Overview]
) -> tuple[Overview, bool]:
    with context.database.write() as connection:

        def check(found: Mapping[str, Series]) -> None:
            if precondition:
                precondition(_overviews(context, connection, [found[series_id]])[0] if series_id in found else None)

        outcome = definitions.apply(connection, {series_id: definition}, caller, context.now(), check)[series_id]
        return _overviews(context, connection, [stored.get(connection, series_id)])[0], outcome == "created"


def _overviews(context: Context, connection: Connection, found: list[Series]) -> list[Overview]:
    keys = [series.key for series in found]
    spans, active = readings.spans(connection, found), models.active_ids(connection, keys)
    used = stations.of_series(connection, keys)
    members, like = network.members_of(connection, keys), network.like_of(connection, keys)
    tags = network.tags_of(connection, keys)
    now, overviews = context.now(), []
    for series in found:
        load = spans[series.key].get("load")
        end = None if load is None else load.end if load.end <= now else load_end(connection, series, now)
        key = series.key
        if load is None and members[key] and (total := tree_of(connection, series, now)):
            end = span[1] if (span := total_span(total)) else None
        overviews.append(Overview(series, spans[key], active[key], end, used[key], members[key], like[key], tags[key]))
    return overviews
