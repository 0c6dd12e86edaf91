"""Reading back, checking and removing observations."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from sqlalchemy import Connection

from forecasting.cleaning import Flag, quality
from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import Clock, Moment
from forecasting.core.readings import Readings
from forecasting.errors import InvalidInput
from service.operations.context import Context
from service.operations.holders import HolderId, bump
from service.operations.periods import period
from service.operations.series.histories import load_history
from service.storage.holders import SERIES, Holder
from service.storage.series import readings
from service.storage.series import series as stored
from service.storage.series.merging import timestamps
from service.storage.series.readings import in_order
from service.storage.series.series import Series


@dataclass(frozen=True)
class Rows:
    """A row for each time, with NaN where a variable has no value."""

    clock: Clock
    times: Ints
    columns: Mapping[str, Floats]

    @classmethod
    def of(cls, clock: Clock, found: Mapping[str, Readings]) -> "Rows":
        times = timestamps(found)
        columns = {name: np.full(len(times), np.nan) for name in in_order(found)}
        for name, column in columns.items():
            column[np.searchsorted(times, found[name].starts)] = found[name].values
        return cls(clock, times, columns)

    @classmethod
    def by_interval(cls, clock: Clock, found: Mapping[str, Readings]) -> "Rows":
        return cls.of(clock, {name: each.by_interval(clock) for name, each in found.items()})

    def first(self, count: int | None) -> "Rows":
        return Rows(self.clock, self.times[:count], {name: column[:count] for name, column in self.columns.items()})


def read(context: Context, which: HolderId, start: Moment | None, end: Moment | None, limit: int | None) -> Rows:
    """Up to ``limit`` rows that start in the range, with a column for every stored variable.

    A series has a row for each interval, and a station for each time that was uploaded.
    """
    with context.database.read() as connection:
        holder = which.get(connection)
        clock = holder.clock
        low, high = (clock.ceil(time) if holder.kind is SERIES else time for time in period(clock, start, end))
        spans = readings.spans(connection, [holder])[holder.key]
        low = max(low, clock.floor(min((span.start for span in spans.values()), default=low)))
        high = min(high, clock.ceil(max((span.end for span in spans.values()), default=low)))
        return _first_rows(connection, holder, spans, low, high, limit)


def delete(context: Context, which: HolderId, start: Moment, end: Moment, variables: Collection[str] | None) -> int:
    """Of these variables, or of all."""
    with context.database.write() as connection:
        holder = which.get(connection, lock=True)
        known = in_order(
            {"load", *holder.settings.weather_variables, *readings.spans(connection, [holder])[holder.key]}
        )
        if unknown := [name for name in variables or () if name not in known]:
            detail = f"variable must be one of {', '.join(known)}, not {unknown[0][:40]!r}."
            raise InvalidInput(detail, code="invalid_request")
        deleted = readings.delete(connection, holder, *period(holder.clock, start, end), variables or known)
        if deleted:
            bump(connection, holder)
        return deleted


def flags(context: Context, series_id: str, start: Moment | None, end: Moment | None) -> tuple[Series, list[Flag]]:
    """The flags that touch the range. A reading is judged against the whole history, as in training."""
    with context.database.read() as connection:
        series = stored.get(connection, series_id)
        low, high = period(series.clock, start, end)
        history = load_history(connection, series)
    return series, [flag for flag in quality(history) if flag.end > low and flag.start < high]


def _first_rows(
    connection: Connection, holder: Holder, variables: Iterable[str], start: int, end: int, limit: int | None
) -> Rows:
    """Reads ever further ahead until it has enough, so that a page of a long series costs no more than a page."""
    window = end - start if limit is None else limit * holder.clock.step
    as_rows = Rows.by_interval if holder.kind is SERIES else Rows.of
    while True:
        found = readings.read(connection, holder, start, min(start + window, end))
        rows = as_rows(holder.clock, {**dict.fromkeys(variables, Readings.empty()), **found})
        if limit is None or len(rows.times) >= limit or start + window >= end:
            return rows.first(limit)
        window *= 2
