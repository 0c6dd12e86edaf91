"""Forecasting or issuing for many series. One that fails holds up no other."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, TypeVar

from sqlalchemy import Connection

from forecasting.core.clock import Moment
from service.errors import NotFound
from service.operations.context import Context
from service.operations.forecasts import forecasts, issued
from service.operations.forecasts.forecasts import ServedForecast
from service.operations.forecasts.issued import Draft
from service.operations.forecasts.sources import BATCH, BatchSource, Source
from service.operations.series.hierarchy import levels
from service.storage.forecasts.issued import IssuedForecast
from service.storage.outages import outage_of
from service.storage.series import network
from service.storage.series import series as stored
from service.storage.series.series import Series

_Made = TypeVar("_Made")


def forecast(context: Context, ids: Sequence[str], product: str, **asked: Any) -> Iterator[ServedForecast | Exception]:
    """In the order of ``ids``. The other arguments are those of ``forecasts.forecast``."""
    return _each(context, ids, partial(forecasts.forecast, context, product=product, **asked), asked.get("as_of"))


def drafts(context: Context, ids: Sequence[str], product: str, **asked: Any) -> list[Draft | Exception]:
    """For one batch."""
    return list(_each(context, ids, partial(issued.draft, context, product=product, **asked), asked.get("as_of")))


def issue(
    context: Context, chosen: Sequence[Series], product: str, **asked: Any
) -> Iterator[tuple[Series, tuple[IssuedForecast, bool] | Exception]]:
    """Also says of each whether it is new. Totals come after their members, whose forecasts they can then reuse."""
    with context.database.read() as connection:
        level = levels(network.hierarchy(connection))
    chosen = sorted(chosen, key=lambda each: level.get(each.key, 0))
    for first in range(0, len(chosen), BATCH):
        batch = chosen[first : first + BATCH]
        made = drafts(context, [series.id for series in batch], product, **asked)
        with context.database.write() as connection:
            locked = stored.by_keys(connection, [series.key for series in batch], lock=True)
            ready = [each for each in made if isinstance(each, Draft) and each.series.key in locked]
            archived = issued.archive(context, connection, [(each, None) for each in ready])
        records = {each.series.id: record for each, record in zip(ready, archived, strict=True)}
        for series, each in zip(batch, made, strict=True):
            yield series, each if isinstance(each, Exception) else records.get(series.id) or _deleted()


def _deleted() -> NotFound:
    return NotFound("The series has been deleted.", code="series_not_found")


def _each(
    context: Context, ids: Sequence[str], make: Callable[..., _Made], as_of: Moment | None
) -> Iterator[_Made | Exception]:
    """No transaction is open while the caller has the turn."""
    outage = None

    def attempt(series_id: str, source: Source | None = None) -> _Made | Exception:
        nonlocal outage
        try:
            # Each would wait out its own timeout on a database that has gone.
            return outage or make(series_id, source=source)
        except Exception as error:
            outage = error if outage_of(error) else None
            return error

    for first in range(0, len(ids), BATCH):
        batch = ids[first : first + BATCH]
        made: dict[str, _Made | Exception] = {}
        # With "latest" each series has a moment of its own, and so would ask for other readings.
        if len(batch) > 1 and as_of not in (None, "latest") and outage is None:
            try:
                with context.database.read() as connection:
                    for alike in _by_clock(connection, batch):
                        source = BatchSource(context, connection, alike)
                        made |= {series.id: attempt(series.id, source) for series in alike}
            except Exception as error:
                if outage_of(error) is None:
                    raise
                outage = error
        for series_id in batch:
            yield made[series_id] if series_id in made else attempt(series_id)


def _by_clock(connection: Connection, ids: Sequence[str]) -> list[list[Series]]:
    """Those that exist and are no totals."""
    found = stored.by_ids(connection, ids).values()
    totals, groups = network.totals_among(connection, [series.key for series in found]), defaultdict(list)
    for series in found:
        if series.key not in totals:
            groups[series.clock].append(series)
    return list(groups.values())
