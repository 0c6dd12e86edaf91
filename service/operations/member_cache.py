"""Forecasts of members of totals, kept so that a total need not make again what has just been made.

The key holds the state of the series, which its total has just read, so no replica uses a stale entry.
"""

import threading
from collections import OrderedDict
from collections.abc import Hashable
from dataclasses import replace
from typing import TYPE_CHECKING

from forecasting.request import Request
from service.storage.series.state import State

if TYPE_CHECKING:
    from service.operations.forecasts.forecasts import ServedForecast

MAX_BYTES = 96 * 2**20
"""In one process: about a thousand next-day forecasts of 15-minute series, as many as a total has members at most."""
_ENTRY_BYTES = 4096
"""What an entry weighs apart from its arrays."""


class MemberCache:
    def __init__(self) -> None:
        self._entries: OrderedDict[Hashable, tuple[ServedForecast, int]] = OrderedDict()
        self._weight = 0
        self._lock = threading.Lock()

    def get(self, state: State, request: Request) -> "ServedForecast | None":
        """It has its sampled curve, and no points."""
        if request.what_if or request.explain or request.with_weather or request.compare:
            return None
        with self._lock:
            served, _ = self._entries.get(key := _key(state, request), (None, 0))
            if served is None or not served.forecast.as_of.timestamp() <= request.as_of < served.holds_until:
                return None
            self._entries.move_to_end(key)
        return replace(served, forecast=replace(served.forecast, as_of=served.series.clock.local(request.as_of)))

    def put(self, request: Request, served: "ServedForecast") -> None:
        if request.what_if or served.is_troubled or (curve := served.forecast.curve) is None:
            return
        kept = replace(served, forecast=replace(served.forecast, points=(), members=None), members={}, cross_check=None)
        key, weight = _key(served.state, request), curve.nbytes + _ENTRY_BYTES
        with self._lock:
            self._weight += weight - self._entries.pop(key, (None, 0))[1]
            self._entries[key] = kept, weight
            while self._weight > MAX_BYTES:
                self._weight -= self._entries.popitem(last=False)[1][1]


def _key(state: State, request: Request) -> Hashable:
    return state, request.product, request.as_of // 60, request.start, request.end, request.weather, request.quantiles
