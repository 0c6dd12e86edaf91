"""Adding, listing and withdrawing events and adjustments."""

from collections.abc import Callable, Mapping
from datetime import date, timedelta

from sqlalchemy import Connection

from forecasting.adjustments import Adjustment
from forecasting.core.clock import DAY, Clock, Moment
from forecasting.errors import InvalidInput
from forecasting.events import Event
from service.operations.context import Context
from service.operations.periods import period
from service.storage.series import series as stored
from service.storage.series.annotations import Annotation, Annotations, Content, adjustments, events
from service.storage.series.series import Series

MAX_DAYS = 366
MAX_EVENTS = 5000
MAX_EVENT_NAMES = 50
"""Each name becomes an input of the series' models."""
MAX_OVERLAPPING_ADJUSTMENTS = 200


def add_event(
    context: Context, series_id: str, name: str, start: Moment, end: Moment | None = None, kind: str = "event"
) -> tuple[Series, Annotation[Event], bool]:
    """Also says whether it is new."""
    return _add(context, events, series_id, lambda clock: Event(name.strip(), *_span(clock, start, end), kind), _fits)


def add_adjustment(
    context: Context,
    series_id: str,
    operation: str,
    amount: float,
    reason: str,
    author: str,
    start: Moment,
    end: Moment | None = None,
) -> tuple[Series, Annotation[Adjustment], bool]:
    """Also says whether it is new."""

    def adjustment(clock: Clock) -> Adjustment:
        return Adjustment(*_span(clock, start, end), operation, amount, reason.strip(), author.strip())

    return _add(context, adjustments, series_id, adjustment, _stacks)


def get(
    context: Context, rows: Annotations[Content], series_id: str, wanted: str
) -> tuple[Series, Annotation[Content]]:
    with context.database.read() as connection:
        series = stored.get(connection, series_id)
        return series, rows.get(connection, series, wanted)


def listed(
    context: Context,
    rows: Annotations[Content],
    series_id: str,
    start: Moment | None = None,
    end: Moment | None = None,
    withdrawn: bool = False,
    matching: Mapping[str, str] | None = None,
    before: int | None = None,
    limit: int = 100,
) -> tuple[Series, list[Annotation[Content]]]:
    """Those that touch the range, newest first."""
    with context.database.read() as connection:
        series = stored.get(connection, series_id)
        span = period(series.clock, start, end)
        return series, rows.listed(connection, series.key, span, withdrawn, matching or {}, before, limit)


def withdraw(context: Context, rows: Annotations[Content], series_id: str, wanted: str) -> None:
    """Withdrawing twice keeps the first time."""
    with context.database.write() as connection:
        series = stored.get(connection, series_id, lock=True)
        found = rows.get(connection, series, wanted)
        if found.withdrawn_at is None:
            rows.withdraw(connection, found.key, context.now())
            stored.bump(connection, series.key)


def _add(
    context: Context,
    rows: Annotations[Content],
    series_id: str,
    make: Callable[[Clock], Content],
    check: Callable[[Connection, Series, Content], None],
) -> tuple[Series, Annotation[Content], bool]:
    with context.database.write() as connection:
        series = stored.get(connection, series_id, lock=True)
        content = make(series.clock)
        # A request that is sent again after a lost reply must not add its megawatts twice.
        if twin := rows.twin(connection, series.key, content):
            return series, twin, False
        check(connection, series, content)
        stored.bump(connection, series.key)
        return series, rows.insert(connection, series.key, content, context.now()), True


def _span(clock: Clock, start: Moment, end: Moment | None) -> tuple[int, int]:
    clock.time(start, "start")
    low, high = period(clock, start, _day_after(start) if end is None else end)
    if high - low > MAX_DAYS * DAY + DAY // 2:
        raise InvalidInput(f"From start to end is {(high - low) // DAY} days. The most is {MAX_DAYS}.")
    return low, high


def _day_after(start: Moment) -> date:
    try:
        return date.fromisoformat(str(start)) + timedelta(days=1)
    except ValueError:
        raise InvalidInput("end is needed, unless start is a bare date, which stands for that whole day.") from None


def _fits(connection: Connection, series: Series, event: Event) -> None:
    standing = events.in_force(connection, series.key)
    if len(standing) >= MAX_EVENTS:
        raise InvalidInput(f"A series holds {MAX_EVENTS} events at most. Withdraw old ones.", code="too_many_events")
    names = {each.name for each in (*standing, event) if each.kind != "outage"}
    if len(names) > MAX_EVENT_NAMES:
        raise InvalidInput(
            f"A series' events have {MAX_EVENT_NAMES} names at most, outages aside. Give every occurrence of one thing "
            "the same name, with no year in it: that is how a model learns its effect.",
            code="too_many_events",
        )


def _stacks(connection: Connection, series: Series, adjustment: Adjustment) -> None:
    overlapping = adjustments.in_force(connection, series.key, adjustment.start, adjustment.end)
    if len(overlapping) >= MAX_OVERLAPPING_ADJUSTMENTS:
        raise InvalidInput(
            f"{len(overlapping)} adjustments touch this period already, which is the most. Withdraw some.",
            code="too_many_adjustments",
        )
