"""A stored series with all that lies under it, in the form that the library's totals take."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Unpack

from sqlalchemy import Connection

from forecasting.core.clock import Moment
from forecasting.core.readings import Readings
from forecasting.history import History
from forecasting.request import Options
from forecasting.results import Forecast
from forecasting.series import SeriesSettings
from service.operations.series.misdated import load_end
from service.storage.series import network, readings
from service.storage.series.annotations import events
from service.storage.series.series import Series
from service.storage.series.state import State, state_of
from service.storage.weather.stations import of_series

Connect = Callable[[], AbstractContextManager[Connection]]
Ask = Callable[["StoredNode", str, Moment, Options], Forecast]


@dataclass(frozen=True, eq=False)
class StoredNode:
    """It holds no readings. Each is read when it is needed, so the memory does not grow with the members."""

    series: Series
    members: Sequence["StoredNode"]
    load_span: tuple[int, int] | None
    own_state: State
    connect: Connect
    ask: Ask | None = None

    @property
    def id(self) -> str:
        return self.series.id

    @property
    def settings(self) -> SeriesSettings:
        return self.series.settings

    @cached_property
    def state(self) -> State:
        """A total's also has a hash of the states of its members, so it changes whenever any of those does."""
        return (*self.own_state, hash(tuple(each.state for each in self.members))) if self.members else self.own_state

    def walk(self) -> Iterator["StoredNode"]:
        """Itself, and then every series under it."""
        yield self
        for member in self.members:
            yield from member.walk()

    def asking(self, ask: Ask) -> "StoredNode":
        """With ``ask`` to make its members' forecasts."""
        return replace(self, members=[replace(member, ask=ask) for member in self.members])

    def own_load(self, start: int, end: int) -> History:
        with self.connect() as connection:
            load = readings.read(connection, self.series, start, end).get("load", Readings.empty())
            return History.from_readings(
                self.settings, {"load": load}, events=events.in_force(connection, self.series.key, start)
            )

    def forecast(self, product: str, *, as_of: Moment, **options: Unpack[Options]) -> Forecast:
        assert self.ask is not None
        return self.ask(self, product, as_of, options)


def tree_of(
    connection: Connection, series: Series, now: int | None = None, connect: Connect | None = None
) -> StoredNode | None:
    """None unless it is a total. It takes one query for each level, and a few more.

    Given ``now``, misdated load is left out of the spans. Without ``connect``, it is of use while ``connection`` is.
    """
    if not network.is_total(connection, series.key):
        return None
    members: dict[int, list[Series]] = {}
    level, everyone = [series], [series]
    while level:
        members |= (found := network.members_of(connection, [each.key for each in level]))
        level = [member for listed in found.values() for member in listed]
        everyone += level
    spans, stations = readings.spans(connection, everyone), of_series(connection, list(members))

    def node(each: Series) -> StoredNode:
        span, load = None, spans[each.key].get("load")
        if load and (end := load.end if now is None or load.end <= now else load_end(connection, each, now)):
            # As in a history, an interval counts once half of it has been read.
            span = each.clock.floor(load.start), each.clock.floor(end + each.clock.step // 2)
        below, state = [node(member) for member in members[each.key]], state_of(each, stations[each.key])
        return StoredNode(each, below, span, state, connect or (lambda: nullcontext(connection)))

    return node(series)
