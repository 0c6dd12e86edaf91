"""Numbers, times and names as the pages write them. A time is always on its series' clock."""

import math
from datetime import date, datetime

from forecasting.core.clock import DAY, HOUR, Clock
from forecasting.formatting.words import decimals

NOTHING = "–"


def amount(value: float | None, like: float | None = None, *, signed: bool = False) -> str:
    """``like`` is the number whose decimals it shares, so that a column lines up."""
    if value is None or not math.isfinite(value):
        return NOTHING
    return fixed(value, decimals(value if like is None else like), signed=signed)


def fixed(value: float | None, places: int = 2, *, signed: bool = False) -> str:
    if value is None or not math.isfinite(value):
        return NOTHING
    return f"{value:{'+' if signed else ''}z,.{places}f}".replace("-", "−")


def percent(value: float | None, places: int = 1, *, signed: bool = False) -> str:
    return NOTHING if value is None else f"{fixed(value, places, signed=signed)}%"


def plain(value: float | str | None) -> str:
    """An input's value, to six digits."""
    if value is None or isinstance(value, str):
        return value or "none"
    return f"{float(f'{value:.6g}'):z,.12g}".replace("-", "−")


def counted(number: int, noun: str, plural: str | None = None) -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def words(name: str) -> str:
    """A name from the API, as the start of a sentence."""
    return name[:1].upper() + name[1:].replace("_", " ")


def hour(time: int | datetime, clock: Clock) -> str:
    """The two passes of a repeated hour carry their zone's name."""
    local = _local(time, clock)
    repeated = local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset()
    return f"{local:%H:%M %Z}" if repeated else f"{local:%H:%M}"


def day(when: int | date, clock: Clock, *, year: bool = True) -> str:
    local = _local(when, clock) if isinstance(when, int | datetime) else when
    return f"{local:%a} {local.day} {local:%b}" + (f" {local.year}" if year else "")


def moment(time: int | datetime, clock: Clock, *, year: bool = True) -> str:
    return f"{day(time, clock, year=year)}, {hour(time, clock)}"


def age(seconds: int) -> str:
    if seconds < 0:
        return "in the future"
    for size, least, noun in ((365 * DAY, 2, "year"), (DAY, 2, "day"), (HOUR, 2, "hour"), (60, 1, "minute")):
        if seconds >= least * size:
            return f"{counted(round(seconds / size), noun)} ago"
    return "just now"


def _local(time: int | datetime, clock: Clock) -> datetime:
    return clock.local(int(time.timestamp()) if isinstance(time, datetime) else time)
