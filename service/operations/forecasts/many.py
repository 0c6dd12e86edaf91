"""Forecasting or issuing for many series. One that fails holds up no other."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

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


def issue(
    context: Context, chosen: Sequence[Series], product: str, **asked: Any
) -> Iterator[tuple[Series, tuple[IssuedForecast, bool] | Exception]]:
    """Also says of each whether it is new."""
    for first in range(0, len(chosen), BATCH):
        batch = chosen[first : first + BATCH]
        made = list(_each([each.id for each in batch], lambda name: issued.draft(context, name, product, **asked)))
        drafts = [each for each in made if isinstance(each, Draft)]
        with context.database.write() as connection:
            stored.by_keys(connection, [each.series.key for each in drafts], lock=True)
            records = {each.series.id: issued.archive(context, connection, each, None) for each in drafts}
        for series, each in zip(batch, made, strict=True):
            yield series, each if isinstance(each, Exception) else records[series.id]


def _each(ids: Sequence[str], make: Callable[[str], _Made]) -> Iterator[_Made | Exception]:
    outage = None
    for series_id in ids:
        try:
            # Each would wait out its own timeout on a database that has gone.
            yield outage or make(series_id)
        except Exception as error:
            outage = error if outage_of(error) else None
            yield error
