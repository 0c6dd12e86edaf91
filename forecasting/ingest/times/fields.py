"""Splits the cells of a time column into numbers, before it is known which is the day and which the month."""

from dataclasses import dataclass, fields

import numpy as np
import pandas as pd

from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.core.clock import DAY, EARLIEST, HOUR, LATEST
from forecasting.ingest.shapes import Shapes
from forecasting.ingest.table import TEXT, Column, Texts
from forecasting.ingest.times.patterns import NOWHERE, Pattern, is_tight, parse
from forecasting.ingest.times.zones import Zone

NO_DATE, YEAR_FIRST, YEAR_LAST, SHORT, DOTTED = range(5)
"""Kinds of date: none, 2024-03-04, 03/04/2024, 03/04/24 and 04.03.2024 or 04.03.24."""

_EXCEL_EPOCH = 25569
"""Excel's serial number of 1 January 1970."""
_EPOCH_SCALES = (1, 1e3, 1e6, 1e9)
"""Unix times come in seconds, milliseconds, microseconds or nanoseconds."""


@dataclass(frozen=True)
class Fields:
    readable: Bools
    """Whether the cell has the form of a time. The 37th of April has."""
    kind: Ints
    a: Ints
    b: Ints
    c: Ints
    seconds: Ints
    """Since midnight; -1 for an impossible time of day."""
    offset: Floats
    """Seconds east of UTC, or NaN."""
    mark: Ints

    @classmethod
    def blank(cls, count: int) -> "Fields":
        kind, a, b, c, seconds, mark = (np.zeros(count, np.int32) for _ in range(6))
        return cls(np.zeros(count, bool), kind, a, b, c, seconds, np.full(count, np.nan), mark)

    def select(self, which: Bools | Ints) -> "Fields":
        return Fields(*(getattr(self, field.name)[which] for field in fields(self)))


def read_fields(text: Texts, name: str, zone: Zone) -> tuple[Fields, Fields]:
    """The cells' moments, and the ends of those that are ranges."""
    shapes = Shapes(text, name)
    start, end = _read(shapes, zone, False)
    if any(map(is_tight, shapes.shapes)):
        # A true offset stays put while the time moves on; the end of a range keeps just ahead of it.
        ranged = _read(shapes, zone, True)
        ahead = ((ranged[1].seconds - ranged[0].seconds) % DAY)[ranged[1].readable]
        if ((ahead > 0) & (ahead <= HOUR)).mean() > 0.9:
            return ranged
    return start, end


def _read(shapes: Shapes, zone: Zone, tight_ranges: bool) -> tuple[Fields, Fields]:
    ends = Fields.blank(len(shapes.codes)), Fields.blank(len(shapes.codes))
    for shape, rows in shapes.groups():
        patterns = parse(shape, tight_ranges)
        for pattern, found in zip(patterns, ends, strict=False):
            _fill(found, rows, pattern, shapes, zone)
        if len(patterns) == 2 and patterns[1].zone and not patterns[0].zone and not patterns[1].order:
            ends[0].offset[rows] = ends[1].offset[rows]
    return ends


def _fill(found: Fields, rows: Ints, pattern: Pattern, shapes: Shapes, zone: Zone) -> None:
    def number(field: str) -> Ints:
        return shapes.number(rows, pattern.spans.get(field, NOWHERE))

    def width(field: str) -> int:
        return pattern.spans[field][1] - pattern.spans[field][0]

    found.readable[rows], found.mark[rows] = True, pattern.mark
    if pattern.order:
        a, b, c = number("a"), pattern.month or number("b"), number("c")
        if pattern.order == "ymd":
            kind, a = YEAR_FIRST, full_year(a) if width("a") == 2 else a
        else:
            kind = DOTTED if pattern.between == "." else YEAR_LAST if width("c") == 4 else SHORT
        found.kind[rows], found.a[rows], found.b[rows], found.c[rows] = kind, a, b, c
    hour, minute, second = number("hour"), number("minute"), number("second")
    possible = (minute < 60) & (second <= 60)
    if pattern.half:
        # Some exports write "13:00 PM".
        possible &= hour <= (23 if pattern.half == "p" else 12)
        hour = hour % 12 + 12 * (pattern.half == "p")
    seconds = hour * HOUR + minute * 60 + second + (number("tenth") >= 5)
    if pattern.sign:
        east, minutes = number("east"), number("east_minutes")
        possible &= (east <= 14) & (minutes < 60)
        found.offset[rows] = pattern.sign * (east * HOUR + minutes * 60)
    elif pattern.zone:
        found.offset[rows] = zone.abbreviation(pattern.zone)
    found.seconds[rows] = np.where(possible & (seconds <= DAY), seconds, -1)


def full_year(years: Ints) -> Ints:
    return np.where(years < 100, years + np.where(years < 70, 2000, 1900), years)


def date_text(column: Column) -> Texts:
    """A column's cells as text, with Excel serials and epoch times written out."""
    if column.numbers is None and not any(cell.replace(",", "").replace(".", "").isdigit() for cell in column.sample):
        return column.text
    numbers = pd.to_numeric(pd.Series(np.strings.replace(column.text, ",", ".").tolist()), errors="coerce")
    values = numbers.to_numpy(float)
    if column.numbers is not None:
        values = np.where(np.isnan(column.numbers), values, column.numbers)
    values = np.where(np.abs(values) < 1e20, values, np.nan)
    known = values[~np.isnan(values)]
    if not len(known) or _are_digit_dates(known):
        return column.strings()
    typical = np.median(known)
    scale = next((scale for scale in _EPOCH_SCALES if 1e8 <= typical / scale < LATEST), None)
    seconds = np.round(values / scale if scale else (values - _EXCEL_EPOCH) * DAY)
    valid = (seconds >= (1e8 if scale else EARLIEST)) & (seconds < LATEST)
    text = column.text.copy()
    text[~valid] = column.select(~valid).strings()
    times = seconds[valid].astype("datetime64[s]")
    text[valid] = np.array(np.datetime_as_string(times, timezone="UTC" if scale else "naive").tolist(), TEXT)
    return text


def _are_digit_dates(numbers: Floats) -> bool:
    """20240305, 2024030509 and so on. Ten digits could also be epoch seconds, but those seldom spell a date."""
    for extra in (1, 1e2, 1e4, 1e6):
        dates = numbers // extra
        spelled = (dates >= 19500101) & (dates < 22000101) & (dates // 100 % 100 <= 12) & (dates % 100 <= 31)
        if (spelled & (dates % 100 > 0) & (numbers % extra // max(extra / 100, 1) <= 24)).mean() > 0.9:
            return True
    return False
