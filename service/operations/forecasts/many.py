"""Forecasting or issuing for many series. One that fails holds up no other."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from service.errors import NotFound
from service.operations.context import Context
from service.operations.forecasts import forecasts, issued
from service.operations.forecasts.forecasts import ServedForecast
from service.operations.forecasts.issued import Draft
from service.storage.forecasts.issued import IssuedForecast
from service.storage.outages import outage_of
from service.storage.series import series as stored
from service.storage.series.series import Series

BATCH = 50
"""Series that are read together, and archived in one transaction."""

_Made = TypeVar("_Made")


def forecast(context: Context, ids: Sequence[str], product: str, **asked: Any) -> Iterator[ServedForecast | Exception]:
    """In the order of ``ids``. The other arguments are those of ``forecasts.forecast``."""
    return _each(ids, lambda series_id: forecasts.forecast(context, series_id, product, **asked))


def drafts(context: Context, ids: Sequence[str], product: str, **asked: Any) -> list[Draft | Exception]:
    """For one batch."""
    return list(_each(ids, lambda series_id: issued.draft(context, series_id, product, **asked)))


def issue(
    context: Context, chosen: Sequence[Series], product: str, **asked: Any
) -> Iterator[tuple[Series, tuple[IssuedForecast, bool] | Exception]]:
    """Also says of each whether it is new."""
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


def _each(ids: Sequence[str], make: Callable[[str], _Made]) -> Iterator[_Made | Exception]:
    outage = None
    for series_id in ids:
        try:
            # Each would wait out its own timeout on a database that has gone.
            yield outage or make(series_id)
        except Exception as error:
            outage = error if outage_of(error) else None
            yield error
