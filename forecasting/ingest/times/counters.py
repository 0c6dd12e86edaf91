"""Reads the time of day from numbers: hours from 0 or from 1, settlement periods, 1330 and fractions of a day."""

import re
from dataclasses import dataclass, replace

import numpy as np

from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.core.clock import DAY, HOUR
from forecasting.errors import InvalidInput
from forecasting.ingest import names
from forecasting.ingest.context import Context
from forecasting.ingest.shapes import Shapes, shape_of
from forecasting.ingest.table import Column, Table
from forecasting.ingest.times.patterns import MARKS, SECOND, parse
from forecasting.ingest.times.zones import Zone
from forecasting.ingest.values.units import is_unit
from forecasting.ingest.wording import quoted

_COUNTER = re.compile(
    r"""(?:he|hb|hr?|hour|hora|sp|p)?[ _]?(?P<whole>0{1,4})(?:[.,](?P<part>0{1,9})0*)?\ ?(?P<mark>[abx*"]|dst|)
    (?P<word>(?![ap]\.?\ ?m\b)[^0\s:.,/+%-][^0:/]{0,8})??""",
    re.IGNORECASE | re.VERBOSE,
)
_STEPS = (HOUR, 1800, 900, 600, 300)
_MINUTES_BY_COUNT = {2: 30, 4: 15, 6: 10, 12: 5}


@dataclass(frozen=True)
class TimesOfDay:
    seconds: Ints
    offset: Floats
    mark: Ints
    label: str | None = None
    """What the numbering shows."""
    span: int | None = None
    """For periods that count from 1, their length. ``seconds`` are then their starts, whatever the label."""


def is_counter(text: str) -> bool:
    """A number, perhaps with a word or sign after it, as in 1時. "9h" is a time of day, and needs no numbering."""
    match = _COUNTER.fullmatch(shape := shape_of(text[:40]))
    return match is not None and not (match["word"] and (parse(shape) or is_unit(match["word"])))


def has_hour_word(text: str) -> bool:
    match = _COUNTER.fullmatch(shape_of(text[:40]))
    return bool(match and match["word"] and (names.HOUR(match["word"]) or match["word"] in ("시", "点", "點", "ч")))


def read_counter(column: Column) -> tuple[Floats, Ints]:
    """Each cell's number or NaN, and its mark."""
    shapes = Shapes(column.strings(), column.name)
    numbers, marks = np.full(len(column.text), np.nan), np.zeros(len(column.text), np.int32)
    for shape, rows in shapes.groups():
        if match := _COUNTER.fullmatch(shape[:40]):
            fraction = shapes.number(rows, match.span("part")) / 10 ** len(match["part"] or "")
            numbers[rows] = shapes.number(rows, match.span("whole")) + fraction
            marks[rows] = MARKS[match["mark"].lower()]
    return numbers, marks


def times_of_day(
    table: Table, counter: str, within_hour: str | None, days: Ints, zone: Zone, context: Context
) -> TimesOfDay:
    """``seconds`` is -1 where the number is no time of that day."""
    numbers, marks = read_counter(table[counter])
    whole = numbers.astype(np.int64)
    counts_hours = names.HOUR(counter) and "half" not in names.words(counter)
    is_period = names.PERIOD(counter) and not (counts_hours and whole.max() <= 25)
    if (numbers % 1).any():
        return _on_the_clock(_fractions(numbers), marks)
    if not is_period and whole.max() >= 100 and (whole % 100 < 60).all() and (whole % 5 == 0).all():
        return _on_the_clock(_hhmm(whole), marks)
    if is_period or (whole.max() > 25 and not counts_hours):
        step = _period_length(table, counter, whole, days, context)
        return _numbered(whole - min(whole.min(), 1), step, marks, days, zone, elapsed=True)
    if within_hour is None and whole.min() == 0:
        return _on_the_clock(whole * HOUR, marks)
    if within_hour and names.MINUTE(within_hour):
        minutes = _whole_numbers(table[within_hour])
        if minutes.max() < 60 and (whole.min() == 0 or not minutes[whole == 24].any()):
            return _on_the_clock(np.where(minutes >= 0, whole * HOUR + minutes * 60, -1), marks)
    from_one = _counts_from_one(table, counter, whole, context)
    hours = _numbered(whole - from_one, HOUR, marks, days, zone, elapsed=False)
    if within_hour is None:
        return replace(hours, label="end" if from_one else "start")
    inside, step = _within_hour(table, within_hour, context)
    possible = (hours.seconds >= 0) & (inside >= 0) & (inside < HOUR)
    return replace(hours, seconds=np.where(possible, hours.seconds + inside, -1), span=step)


def _on_the_clock(seconds: Ints, marks: Ints) -> TimesOfDay:
    return TimesOfDay(np.where(seconds <= DAY, seconds, -1), np.full(len(seconds), np.nan), marks)


def _whole_numbers(column: Column) -> Ints:
    return np.nan_to_num(read_counter(column)[0], nan=-1).astype(np.int64)


def _fractions(numbers: Floats) -> Ints:
    """A quarter past six as Excel's 0.2604, as 6.25, or as 6.15."""
    if numbers.max() > 1 and np.isin(np.round(numbers % 1, 2), (0, 0.15, 0.3, 0.45)).all():
        return _hhmm(np.round(numbers * 100).astype(np.int64))
    return np.round(numbers * (DAY if numbers.max() <= 1 else HOUR) / 60).astype(np.int64) * 60


def _within_hour(table: Table, name: str, context: Context) -> tuple[Ints, int]:
    """How far into its hour each row starts, and its length, from a column of minutes or of intervals."""
    numbers = _whole_numbers(table[name])
    if names.MINUTE(name):
        step = 60 * int(np.gcd.reduce(numbers, initial=60))
        # Minutes that run from 5 to 60 are ends.
        return numbers * 60 - step * (numbers.min() > 0), step
    minutes = context.options.interval_minutes or _MINUTES_BY_COUNT.get(numbers.max())
    if minutes is None:
        raise _unknown_length(table, name, numbers)
    return (numbers - 1) * 60 * minutes, 60 * minutes


def _unknown_length(table: Table, name: str, numbers: Ints) -> InvalidInput:
    detail = f"{quoted(name)} runs up to {numbers.max()}, which does not tell how long a period is."
    return table.refusal(int(numbers.argmax()), f"{detail} Pass interval_minutes.", "ambiguous_interval")


def _hhmm(numbers: Ints) -> Ints:
    return numbers // 100 * HOUR + numbers % 100 * 60


def _counts_from_one(table: Table, name: str, hours: Ints, context: Context) -> bool:
    """Whether hour 1 is the day's first, which is the same as saying that hours are named by their end."""
    if hours.min() == 0:
        return False
    said = "end" if names.END(name) else "start" if names.START(name) else context.publisher.label
    if label := context.options.label or ("end" if hours.max() >= 24 else said):
        return label == "end"
    raise table.refusal(
        0,
        f"{quoted(name)} has neither an hour 0 nor an hour 24, so hour {hours[0]} could start or end at "
        f"{hours[0]:02d}:00. Pass label=start or label=end.",
        "ambiguous_label",
    )


def _period_length(table: Table, name: str, periods: Ints, days: Ints, context: Context) -> int:
    if context.options.interval_minutes:
        return context.options.interval_minutes * 60
    count = periods.max() + (periods.min() == 0)
    is_settlement = any(word in names.words(name) for word in ("settlement", "trading", "half"))
    if is_settlement and count <= 50:
        return 1800
    for step in _STEPS:
        fills_a_day = count * step in (DAY - HOUR, DAY, DAY + HOUR)
        # One day's first 24 periods could also be a morning of half-hours.
        if fills_a_day and (days.min() < days.max() or step == context.settings.clock.step):
            return step
    raise _unknown_length(table, name, periods)


def _numbered(index: Ints, step: int, marks: Ints, days: Ints, zone: Zone, *, elapsed: bool) -> TimesOfDay:
    """Places periods counted from 0.

    On the day of a clock change, some publishers count the periods that have passed since midnight (1 to 46, or
    1 to 50) and others keep to the clock face. The day's highest number tells which; failing that, ``elapsed`` does.
    """
    seconds, offset, marks = index * step, np.full(len(index), np.nan), marks.copy()
    midnights = zone.passes(days * DAY).first
    lengths = zone.passes((days + 1) * DAY).first - midnights
    possible: Bools = (seconds >= 0) & (seconds < np.maximum(lengths, DAY))
    changing = np.flatnonzero((lengths != DAY) & possible)
    for day in np.unique(days[changing]):
        rows = changing[days[changing] == day]
        reach, length = seconds[rows].max() + step, lengths[rows[0]]
        extra = np.flatnonzero(seconds[rows] >= DAY)
        passes = zone.passes(day * DAY + seconds[rows])
        if step == HOUR and len(extra) == 1 and extra[0] and passes.repeated[extra[0] - 1]:
            # An hour 25 that is listed right after the hour which it repeats.
            seconds[rows[extra]], marks[rows[extra]] = seconds[rows[extra - 1]], SECOND
            continue
        on_face = marks[rows].any() or (length < DAY and (reach > length or not passes.skipped.any()))
        if not on_face and (elapsed or reach == length):
            times = midnights[rows] + seconds[rows]
            offset[rows] = zone.offsets(times)
            seconds[rows] = times + zone.offsets(times) - day * DAY
        elif step == HOUR and len(gap := seconds[rows][passes.skipped]) and _stands_alone(gap[0], seconds[rows]):
            # Hours 1, 3, 4: the second hour is named by what the clock showed at its end.
            seconds[rows[passes.skipped]] -= HOUR
    return TimesOfDay(np.where(possible, seconds, -1), offset, marks, "start", step)


def _stands_alone(hour: int, hours: Ints) -> bool:
    return hour - HOUR not in hours and hour - 2 * HOUR in hours
