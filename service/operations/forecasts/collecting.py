"""The newest issued forecast of each of many series."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from forecasting.core.clock import EARLIEST, LATEST
from service.errors import NotFound
from service.operations.context import Context
from service.operations.forecasts.issued import day_range, none_issued
from service.storage.forecasts import issued
from service.storage.forecasts.issued import IssuedForecast
from service.storage.series.series import Series

_AT_ONCE = 100


def latest(
    context: Context, chosen: Sequence[Series], product: str, day: date | None
) -> Iterator[tuple[Series, IssuedForecast | NotFound]]:
    """It reads a few at a time, and holds no transaction while the caller works."""
    for first in range(0, len(chosen), _AT_ONCE):
        batch, by_period = chosen[first : first + _AT_ONCE], defaultdict(list)
        found: dict[int, IssuedForecast] = {}
        for series in batch:
            by_period[(EARLIEST, LATEST) if day is None else day_range(series, day)].append(series.key)
        with context.database.read() as connection:
            for (start, end), keys in by_period.items():
                found |= issued.latest_of_each(connection, keys, start, end, product)
        for series in batch:
            yield series, found.get(series.key) or none_issued(series, product, day)
