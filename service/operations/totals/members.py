"""Makes the forecasts of a stored total's members, or takes them from those that were just made."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from forecasting.core.clock import LATEST, Moment
from forecasting.errors import ForecastingError
from forecasting.request import Options, Request, checked_request
from forecasting.results import Forecast
from service.operations.context import Context
from service.operations.forecasts.sources import BATCH, BatchSource
from service.operations.totals import handover
from service.operations.totals.tree import StoredNode
from service.storage.series import network
from service.storage.series import series as stored

if TYPE_CHECKING:
    from service.operations.forecasts.forecasts import ServedForecast


class Asker:
    """For one forecast or one training of one total. ``serve`` is ``forecasts.forecast``."""

    def __init__(self, context: Context, serve: Callable[..., "ServedForecast"], total: StoredNode | None) -> None:
        self._context, self._serve = context, serve
        self._unasked = deque(member for member in (total.members if total else ()) if not member.members)
        self._ahead: dict[str, ServedForecast | ForecastingError] = {}
        self.served: dict[str, ServedForecast] = {}
        """By id, which model and which adjustments made each forecast, without the forecast's numbers."""

    def __call__(self, member: StoredNode, product: str, as_of: Moment, options: Options) -> Forecast:
        clock = member.series.clock
        request = checked_request(clock, product, clock.time(as_of), options)
        make = partial(self._serve, self._context, product=product, as_of=as_of, **options)
        # A what-if is converted to each member's units, so the members would not all be asked the same.
        if self._unasked and self._unasked[0].id == member.id and request.what_if is None:
            self._make_batch(make, request)
        served = self._ahead.pop(member.id, None) or self._context.member_forecasts.get(member.state, request)
        served = served or handover.take(self._context, member, request) or make(member.id)
        if isinstance(served, ForecastingError):
            raise served
        self.served[member.id] = replace(served, forecast=replace(served.forecast, points=(), curve=None))
        return served.forecast

    def _make_batch(self, make: Callable[..., "ServedForecast"], request: Request) -> None:
        """The next members that are no totals. They share their queries, and the weather of their stations."""
        batch = [self._unasked.popleft() for _ in range(min(BATCH, len(self._unasked)))]
        kept = ((each.id, self._context.member_forecasts.get(each.state, request)) for each in batch)
        self._ahead |= {name: served for name, served in kept if served}
        keys = [each.series.key for each in batch if each.id not in self._ahead]
        if len(keys) < 2:
            return
        with self._context.database.read() as connection:
            # Read again, since what is cached must bear the version that goes with the readings.
            found, totals = stored.by_keys(connection, keys), network.totals_among(connection, keys)
            alike = [series for series in found.values() if series.key not in totals]
            source = BatchSource(self._context, connection, alike)
            for series in alike:
                try:
                    self._ahead[series.id] = make(series.id, source=source)
                except ForecastingError as error:
                    self._ahead[series.id] = error

    @property
    def holds_until(self) -> int:
        return min((each.holds_until for each in self.served.values()), default=LATEST)
