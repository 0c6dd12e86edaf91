"""What a forecast is asked for, checked and turned into times."""

import math
from calendar import monthrange
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import TypedDict

from forecasting.adjustments import Adjustment, touching
from forecasting.core.clock import HOUR, Clock, day_date, day_number
from forecasting.core.readings import Readings
from forecasting.errors import InvalidInput

PRODUCTS = ("next-hour", "next-day", "peak", "energy", "curve", "weekly")
DAY_PRODUCTS = ("next-day", "peak", "energy")
QUANTILES = (0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95)
MAX_QUANTILES = 99
MAX_DAYS_AHEAD = 7
MAX_HOURS = 192
MAX_WEEKS = 52
MAX_TEMPERATURE_OFFSET = 50
PREVIOUS_DAY = "previous-day"
MAX_DAYS_BACK = 56
"""Of a day to compare with. It and the days that lead up to it must lie within the history that a forecast reads."""


@dataclass(frozen=True)
class WhatIf:
    """Weather to assume from ``as_of`` on, in the series' units."""

    readings: Mapping[str, Readings] = field(default_factory=dict)
    """These take the place of any other weather, where they reach."""
    temperature_offset: float = 0.0


@dataclass(frozen=True)
class Compare:
    """The day that the points are compared with."""

    day: int | None
    """None for the day before each point's own."""
    adjustments: tuple[Adjustment, ...]
    """All that were given, since those of that day count where it is itself forecast."""

    def reference_for(self, clock: Clock, day: int) -> int:
        # A zone that moves across the date line skips a day.
        return clock.day_of(clock.day_start(day) - 1) if self.day is None else self.day


class Options(TypedDict, total=False):
    """The optional arguments of a forecast."""

    weather: str
    quantiles: Sequence[float]
    explain: bool
    date: date | str | None
    hours: int | None
    weeks: int | None
    threshold: float | None
    adjustments: Sequence[Adjustment]
    what_if: WhatIf | None
    with_weather: bool
    compare: date | str | None
    with_curve: bool
    month_peak: bool


@dataclass(frozen=True)
class Month:
    """A calendar month on the local clock, with the adjustments that touch it."""

    start: int
    end: int
    adjustments: tuple[Adjustment, ...]

    @classmethod
    def around(cls, clock: Clock, time: int, adjustments: Sequence[Adjustment]) -> "Month":
        first = day_date(clock.day_of(time)).replace(day=1)
        days = (day_number(first), day_number(first) + monthrange(first.year, first.month)[1])
        start, end = map(clock.day_start, days)
        return cls(start, end, touching(adjustments, start, end))


@dataclass(frozen=True)
class Request:
    product: str
    as_of: int
    start: int
    end: int
    """Of the period that the points cover."""
    weather: str
    """``known`` or ``observed``, or ``latest`` for all that is stored."""
    quantiles: tuple[float, ...]
    """Rising."""
    explain: bool
    threshold: float | None
    adjustments: tuple[Adjustment, ...]
    what_if: WhatIf | None
    with_weather: bool
    compare: Compare | None = None
    with_curve: bool = False
    month: Month | None = None
    """That of the day, if the chance of its peak is asked for."""


def checked_request(clock: Clock, product: str, as_of: int, options: Options, *, latest: bool = False) -> Request:
    if product not in PRODUCTS:
        raise InvalidInput(f"There is no product {product[:40]!r}. Use one of {', '.join(PRODUCTS)}.")
    if unknown := set(options) - set(Options.__annotations__):
        raise InvalidInput(f"A forecast has no option {min(unknown)[:40]!r}.")
    for name, owners in (
        ("date", DAY_PRODUCTS),
        ("hours", ("curve",)),
        ("weeks", ("weekly",)),
        ("threshold", ("peak",)),
    ):
        if options.get(name) is not None and product not in owners:
            raise InvalidInput(f"{name} applies to {', '.join(owners)} only, not to {product}. Leave it out.")
    if options.get("month_peak") and product != "peak":
        raise InvalidInput(f"month_peak applies to peak only, not to {product}. Leave it out.")
    weather, threshold, what_if = options.get("weather", "known"), options.get("threshold"), options.get("what_if")
    if weather not in ("known", "observed", "latest"):
        raise InvalidInput(f"weather must be known or observed, not {weather[:40]!r}.")
    if threshold is not None and not math.isfinite(threshold):
        raise InvalidInput("threshold must be a finite load.")
    if what_if is not None and not abs(what_if.temperature_offset) <= MAX_TEMPERATURE_OFFSET:
        raise InvalidInput(f"temperature_offset must be within {MAX_TEMPERATURE_OFFSET} degrees.")
    start, end = _period(clock, product, as_of, options)
    if end <= start:
        raise InvalidInput(f"The clock in {clock.timezone} skips that day. Pass the date that follows it.")
    return Request(
        product,
        as_of,
        start,
        end,
        "latest" if latest and weather == "known" else weather,
        _levels(options.get("quantiles", QUANTILES)),
        options.get("explain", False),
        threshold,
        tuple(each for each in options.get("adjustments", ()) if each.start < end and start < each.end),
        what_if,
        options.get("with_weather", False),
        compare=_compare(clock, product, as_of, start, options),
        with_curve=options.get("with_curve", False),
        month=Month.around(clock, start, options.get("adjustments", ())) if options.get("month_peak") else None,
    )


def _compare(clock: Clock, product: str, as_of: int, start: int, options: Options) -> Compare | None:
    given, adjustments = options.get("compare"), tuple(options.get("adjustments", ()))
    if given is None:
        return None
    if product == "weekly":
        raise InvalidInput("compare applies to days and their intervals, not to weekly. Leave it out.")
    if given == PREVIOUS_DAY:
        return Compare(None, adjustments)
    try:
        chosen = given if isinstance(given, date) else date.fromisoformat(given)
    except (TypeError, ValueError):
        detail = f"compare must be {PREVIOUS_DAY} or a date such as 2026-03-05, not {str(given)[:40]!r}."
        raise InvalidInput(detail) from None
    day = day_number(chosen.date() if isinstance(chosen, datetime) else chosen)
    first, last = clock.day_of(as_of) - MAX_DAYS_BACK, clock.day_of(start) - 1
    if not first <= day <= last or clock.day_start(day) >= clock.day_start(day + 1):
        raise InvalidInput(
            f"compare must be a day from {day_date(first)} to {day_date(last)}: before the forecast's first day, and "
            f"at most {MAX_DAYS_BACK} days before as_of. {day_date(day)} is not."
        )
    return Compare(day, adjustments)


def _levels(quantiles: Sequence[float]) -> tuple[float, ...]:
    if not 0 < len(quantiles) <= MAX_QUANTILES:
        raise InvalidInput(f"quantiles must list 1 to {MAX_QUANTILES} levels, not {len(quantiles)}.")
    if outside := [level for level in quantiles if not 0 < level < 1]:
        raise InvalidInput(f"quantiles must lie between 0 and 1, as in 0.05,0.5,0.95; {outside[0]} does not.")
    return tuple(sorted({float(level) for level in quantiles}))


def _period(clock: Clock, product: str, as_of: int, options: Options) -> tuple[int, int]:
    first = clock.first_day_from(as_of)
    if product in DAY_PRODUCTS:
        day = _day(clock, product, as_of, options.get("date"))
        return clock.day_start(day), clock.day_start(day + 1)
    if product == "weekly":
        monday = first + -day_date(first).weekday() % 7
        weeks = _count("weeks", options.get("weeks"), 4, MAX_WEEKS)
        return clock.day_start(monday), clock.day_start(monday + 7 * weeks)
    hours = 1 if product == "next-hour" else _count("hours", options.get("hours"), 48, MAX_HOURS)
    return clock.ceil(as_of), clock.ceil(as_of) + hours * HOUR


def _count(name: str, given: int | None, default: int, most: int) -> int:
    if given is not None and not (1 <= given <= most and given == int(given)):
        raise InvalidInput(f"{name} must be a whole number from 1 to {most}, not {given}.")
    return default if given is None else int(given)


def _day(clock: Clock, product: str, as_of: int, given: date | str | None) -> int:
    first = clock.first_day_from(as_of)
    if given is None:
        return first
    day = day_number(given.date()) if isinstance(given, datetime) else clock.day_of(clock.time(given, "date"))
    if day < first - 1 or (day < first and (product == "next-day" or clock.day_start(first) == as_of)):
        raise InvalidInput(
            f"date {day_date(day)} had begun by as_of {clock.text(as_of)}. Ask for the curve product to get the rest "
            f"of today, or for today's peak or energy. Pass as_of={day_date(day)} to see the day as it was forecast."
        )
    if day > first + MAX_DAYS_AHEAD:
        raise InvalidInput(f"date {day_date(day)} is too far on. The last is {day_date(first + MAX_DAYS_AHEAD)}.")
    return day
