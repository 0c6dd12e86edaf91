"""When a cron expression falls due on a series' clock.

As in Debian's cron, a fixed time of day comes once a day whatever the clock does: a time that is skipped comes when the
clock jumps, and one that is repeated comes on its first pass. An expression whose minute or hour starts with ``*``
follows real time.
"""

import re
from collections import deque
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import lru_cache
from itertools import takewhile

from cronsim import CronSim, CronSimError

from forecasting.core.clock import DAY, Clock
from forecasting.errors import InvalidInput

_LOOK_BACK = 10 * DAY
"""Longer than the horizon of any product for a day."""
_REMEMBERED = 64
"""Answers that are kept, since the thousands of copies of a shared schedule all ask the same."""
_UP_TO_SUNDAY = re.compile(r"\b(MON|TUE|WED|THU|FRI|SAT|0?[1-7])-(?:SUN|0+)\b", re.IGNORECASE)
_HINT = "Give minute, hour, day of month, month and day of week: '0 9 * * *' is every day at 09:00."


def checked(expression: str, clock: Clock, now: int) -> str:
    """The expression with single spaces."""
    parts = expression.split()
    try:
        if len(parts) != 5:
            raise CronSimError(f"It has {len(parts)} fields, not 5")
        if following(expression, clock, now) is None:
            raise CronSimError("It names a day that never comes")
    except CronSimError as error:
        raise InvalidInput(f"cron {expression[:60]!r} cannot be used. {error}. {_HINT}", code="invalid_cron") from None
    return " ".join(parts)


def times_after(expression: str, clock: Clock, time: int) -> Iterator[int]:
    """Strictly rising."""
    start, expression = clock.local(time), _with_sunday_last(expression)
    if any(field.startswith("*") for field in expression.split()[:2]):
        candidates = _in_real_time(expression, start)
    else:
        candidates = (int(moment.timestamp()) for moment in CronSim(expression, start))
    # Around a repeated hour, either kind may begin before the start.
    for found in candidates:
        if found > time:
            yield (time := found)


@lru_cache(maxsize=_REMEMBERED)
def following(expression: str, clock: Clock, time: int) -> int | None:
    return next(times_after(expression, clock, time), None)


@lru_cache(maxsize=_REMEMBERED)
def overdue(expression: str, clock: Clock, first: int, now: int) -> list[int]:
    """``first``, which is due, and the times since. After a long stop only the last ten days are listed in between."""
    if now - first > _LOOK_BACK and (recent := _between(expression, clock, now - _LOOK_BACK, now)):
        return [first, *recent]
    return [first, *_between(expression, clock, first, now)]


def _with_sunday_last(expression: str) -> str:
    """Sunday is both 0 and 7. CronSim reads SUN as 0, and so takes SAT-SUN for a range that runs backwards."""
    *others, weekdays = expression.split()
    return " ".join([*others, _UP_TO_SUNDAY.sub(r"\1-7", weekdays)])


def _between(expression: str, clock: Clock, after: int, by: int) -> list[int]:
    return list(takewhile(lambda time: time <= by, times_after(expression, clock, after)))


def _in_real_time(expression: str, start: datetime) -> Iterator[int]:
    """Every moment at which the clock's face matches. CronSim's own way loses one where the change is half an hour."""
    repeated = start.replace(fold=1).timestamp() - start.replace(fold=0).timestamp()
    second_passes: deque[int] = deque()
    for face in CronSim(expression, start.replace(tzinfo=None) - timedelta(seconds=repeated)):
        first, second = (int(face.replace(tzinfo=start.tzinfo, fold=fold).timestamp()) for fold in (0, 1))
        if first > second:  # The clock skips it.
            continue
        while second_passes and second_passes[0] < first:
            yield second_passes.popleft()
        yield first
        if first < second:
            second_passes.append(second)
