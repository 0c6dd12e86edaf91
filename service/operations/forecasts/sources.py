"""What a forecast reads from the database: for one series, or for a batch of them with the same number of queries."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

from sqlalchemy import Connection

from forecasting import history_window
from forecasting.adjustments import Adjustment
from forecasting.core.readings import Readings
from forecasting.history import History, WeatherIssue
from service.operations.context import Context
from service.operations.series.histories import history_of, own_history
from service.operations.totals.tree import StoredNode, tree_of
from service.storage.forecasts import issued
from service.storage.forecasts.issued import Identity, IssuedForecast
from service.storage.models import models
from service.storage.models.models import ModelRecord
from service.storage.series import network, readings
from service.storage.series import series as stored
from service.storage.series.annotations import adjustments, events
from service.storage.series.series import Series
from service.storage.weather import weather
from service.storage.weather.stations import Station, of_series

BATCH = 50
"""Series that are read together, and archived in one transaction."""

_Found = TypeVar("_Found")


class Source:
    """Each answer is a query, within one snapshot."""

    def __init__(self, context: Context, connection: Connection) -> None:
        self._context, self.connection = context, connection

    def series(self, series_id: str) -> Series:
        return stored.get(self.connection, series_id)

    def total(self, series: Series) -> StoredNode | None:
        return tree_of(self.connection, series, self._context.now(), self._context.database.read)

    def is_member(self, series: Series) -> bool:
        return network.is_member(self.connection, series.key)

    def issued(self, series: Series, identity: Identity) -> IssuedForecast | None:
        return issued.find(self.connection, series.key, identity)

    def fallback_chain(self, series: Series, product: str) -> list[ModelRecord]:
        return models.fallback_chain(self.connection, series.key, product)

    def last_load_end(self, series: Series, by: int) -> int | None:
        return readings.last_load_end(self.connection, series.key, by)

    def stations(self, series: Series) -> list[Station]:
        return of_series(self.connection, [series.key])[series.key]

    def history(
        self, series: Series, start: int, end: int, issued_by: int, stations: Sequence[Station], now: int | None
    ) -> History:
        return own_history(self.connection, series, start, end, issued_by, stations, now=now)

    def adjustments(self, series: Series, start: int, end: int) -> tuple[Adjustment, ...]:
        return adjustments.in_force(self.connection, series.key, start, end)


class BatchSource(Source):
    """For series that have the same clock and are no totals, as of one moment.

    They all ask the same, so the first to ask has it read for all. A station's weather is read and laid out once.
    """

    def __init__(self, context: Context, connection: Connection, batch: Sequence[Series]) -> None:
        super().__init__(context, connection)
        self._batch, self._keys = batch, [series.key for series in batch]
        self._by_id = {series.id: series for series in batch}
        self._known: dict[Hashable, Any] = {}

    def series(self, series_id: str) -> Series:
        return self._by_id[series_id]

    def total(self, series: Series) -> None:
        return None

    def is_member(self, series: Series) -> bool:
        return series.key in self._once(network.members_among)

    def issued(self, series: Series, identity: Identity) -> IssuedForecast | None:
        found = self._kept(identity, lambda: issued.find_many(self.connection, [(key, identity) for key in self._keys]))
        return found.get((series.key, identity))

    def fallback_chain(self, series: Series, product: str) -> list[ModelRecord]:
        return self._once(models.fallback_chains, product)[series.key]

    def last_load_end(self, series: Series, by: int) -> int | None:
        start, end = history_window(by)
        load = self._readings(series.clock.ceil(start), series.clock.floor(end))[series.key].get("load")
        if load and (ends := load.starts + load.seconds)[0] <= by:
            return int(ends[ends <= by][-1])
        return super().last_load_end(series, by)

    def stations(self, series: Series) -> list[Station]:
        return self._once(of_series)[series.key]

    def history(
        self, series: Series, start: int, end: int, issued_by: int, stations: Sequence[Station], now: int | None
    ) -> History:
        if now is not None:
            return super().history(series, start, end, issued_by, stations, now)
        window = series.clock.ceil(start), series.clock.floor(end), issued_by
        runs = self._kept(
            ("runs", window),
            lambda: dict(zip(self._keys, weather.read(self.connection, self._batch, *window), strict=True)),
        )
        return history_of(
            series.settings,
            self._readings(*window[:2])[series.key],
            runs[series.key],
            self._once(events.in_force_of_each, window[0])[series.key],
            {station.id: self._station(station, series, window) for station in stations},
        )

    def adjustments(self, series: Series, start: int, end: int) -> tuple[Adjustment, ...]:
        return self._once(adjustments.in_force_of_each, start, end)[series.key]

    def _readings(self, start: int, end: int) -> dict[int, dict[str, Readings]]:
        def read() -> dict[int, dict[str, Readings]]:
            return dict(zip(self._keys, readings.read_many(self.connection, self._batch, start, end), strict=True))

        return self._kept(("readings", start, end), read)

    def _station(self, station: Station, series: Series, window: tuple[int, int, int]) -> History:
        def read() -> tuple[dict[str, Readings], list[WeatherIssue]]:
            return readings.read(self.connection, station, *window[:2]), weather.read(
                self.connection, [station], *window
            )[0]

        found = self._kept((station.key, window), read)
        laid_out = partial(History.of_station, series.settings, station.temperature_unit, *found)
        return self._kept((station.key, window, series.settings), laid_out)

    def _once(self, read: Callable[..., _Found], *arguments: Hashable) -> _Found:
        """For a reader that takes the connection and the series' keys."""
        return self._kept((read, arguments), lambda: read(self.connection, self._keys, *arguments))

    def _kept(self, name: Hashable, make: Callable[[], _Found]) -> _Found:
        if name not in self._known:
            self._known[name] = make()
        found: _Found = self._known[name]
        return found


@contextmanager
def reading(context: Context, source: Source | None) -> Iterator[Source]:
    """The source that was given, or else one with a transaction of its own."""
    if source is not None:
        yield source
        return
    with context.database.read() as connection:
        yield Source(context, connection)
