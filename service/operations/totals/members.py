"""Makes the forecasts of a stored total's members, or takes them from those that were just made."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from forecasting.core.clock import LATEST, Moment
from forecasting.request import Options, checked_request
from forecasting.results import Forecast
from service.operations.context import Context
from service.operations.totals import handover
from service.operations.totals.tree import StoredNode

if TYPE_CHECKING:
    from service.operations.forecasts.forecasts import ServedForecast


class Asker:
    """For one forecast or one training of one total. ``serve`` is ``forecasts.forecast``."""

    def __init__(self, context: Context, serve: Callable[..., "ServedForecast"]) -> None:
        self._context, self._serve = context, serve
        self.served: dict[str, ServedForecast] = {}
        """By id, which model and which adjustments made each forecast, without the forecast's numbers."""

    def __call__(self, member: StoredNode, product: str, as_of: Moment, options: Options) -> Forecast:
        clock = member.series.clock
        request = checked_request(clock, product, clock.time(as_of), options)
        served = self._context.member_forecasts.get(member.state, request)
        served = served or handover.take(self._context, member, request)
        served = served or self._serve(self._context, member.id, product, as_of=as_of, **options)
        self.served[member.id] = replace(served, forecast=replace(served.forecast, points=(), curve=None))
        return served.forecast

    @property
    def holds_until(self) -> int:
        return min((each.holds_until for each in self.served.values()), default=LATEST)
