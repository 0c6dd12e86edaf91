"""Decides which columns say when a row's reading was taken."""

from collections import Counter
from dataclasses import dataclass, fields, replace

import numpy as np

from forecasting.errors import InvalidInput
from forecasting.ingest import names
from forecasting.ingest.shapes import shape_of
from forecasting.ingest.table import Column, Table
from forecasting.ingest.times.counters import has_hour_word, is_counter
from forecasting.ingest.times.fields import date_text, read_fields
from forecasting.ingest.times.file_clock import clock_in, zone_in_cell
from forecasting.ingest.times.patterns import is_date, parse
from forecasting.ingest.times.zones import Zone
from forecasting.ingest.values.numbers import is_number, rough_number
from forecasting.ingest.values.units import unit_in
from forecasting.ingest.wording import listed

_UTC = Zone.at(0)
_MOST_IN_AN_HOUR = 12


@dataclass(frozen=True)
class TimeColumns:
    """Names of columns. A row's date is in ``date``, perhaps with its time, or else in ``year_month_day``."""

    date: str | None = None
    year_month_day: tuple[str, ...] = ()
    clock: str | None = None
    """A time of day, or a range of them."""
    counter: str | None = None
    """The number of an hour or a period."""
    within_hour: str | None = None
    """The minute, or the number of an interval, within the counter's hour."""
    end: str | None = None
    zone: str | None = None
    repeat_flag: str | None = None

    @property
    def names(self) -> tuple[str, ...]:
        found = [getattr(self, field.name) for field in fields(self) if field.name != "year_month_day"]
        return (*self.year_month_day, *filter(None, found))


@dataclass(frozen=True)
class _Candidate:
    column: Column
    kind: str
    """moment, date, clock or counter."""
    absolute: bool = False
    """Whether its cells or its name give their offset."""


def has_times(table: Table) -> bool:
    dated = (found.kind in ("moment", "date") for found in map(_candidate, table.columns) if found)
    return any(dated) or bool(_year_month_day(table))


def find_times(table: Table, given: str | None, values: list[str]) -> TimeColumns:
    """``given`` is the sender's timestamp_column, and ``values`` are columns that the sender named for other uses."""
    return replace(_date_and_time(table, given, values), zone=_zone_column(table), repeat_flag=_repeat_flag(table))


def _date_and_time(table: Table, given: str | None, values: list[str]) -> TimeColumns:
    chosen = None if given is None else table.require(given, "timestamp_column")
    found, parts = _candidates(table, chosen, values), _year_month_day(table)
    own = next((each for each in found if each.column is chosen), None)
    if chosen and not own and chosen.name not in parts:
        return TimeColumns(chosen.name)

    def of(kind: str) -> list[_Candidate]:
        return [own] if own and own.kind == kind else [each for each in found if each.kind == kind]

    if of("moment") and (chosen is None or own in of("moment")):
        start = _best(of("moment"))
        return TimeColumns(start.column.name, end=_end(start, found))
    if not of("date") and not parts:
        return TimeColumns(_meant_for_times(table))
    day = _best(of("date")) if of("date") else None
    date, parts = (day.column.name, ()) if day else (None, parts)
    if of("clock") and own not in of("counter"):
        start = _best(of("clock"))
        return TimeColumns(date, parts, start.column.name, end=_end(start, found))
    if of("counter"):
        counters = [each.column.name for each in found if each.kind == "counter"]
        return TimeColumns(date, parts, None, *_counters(table, [each.column.name for each in of("counter")], counters))
    return TimeColumns(date, parts, end=_end(day, found) if day else None)


def _meant_for_times(table: Table) -> str:
    """Where no column holds dates: the one that should, which is then refused with a row and a cell."""
    if meant := next(filter(None, map(table.find, ("timestamp", "datetime", "date"))), None):
        return meant.name
    raise InvalidInput(
        f"No column holds dates: the file has {listed(table.names)}. Pass timestamp_column, or write times such as "
        "2026-03-05T09:00:00+01:00.",
        code="no_time_column",
    )


def _counters(table: Table, choices: list[str], counters: list[str]) -> tuple[str, str | None]:
    """The column that counts the hours or periods of a day, and any that divides those hours."""
    hour = next((name for name in choices if names.HOUR(name) and not names.PERIOD(name)), None)
    if hour is None:
        return choices[0], None
    for name in table.names:
        if names.MINUTE(name) and any(map(rough_number, table[name].sample)):
            return hour, name
    for name in filter(names.PERIOD, counters):
        numbers = set(map(rough_number, table[name].sample))
        if len(numbers) > 1:
            return (name, None) if max(numbers) > _MOST_IN_AN_HOUR else (hour, name)
    return hour, None


def _candidates(table: Table, chosen: Column | None, values: list[str]) -> list[_Candidate]:
    free = table.others(column.name for name in values if (column := table.find(name)) and column is not chosen)
    free = [column for column in free if column is chosen or not names.SIDE_TIME(column.name)]
    found = [each for column in free if (each := _candidate(column, column is chosen, column is table.columns[0]))]
    if _year_month_day(table) or any(each.kind in ("moment", "date") and not _is_serial(each) for each in found):
        # 45000.5 under "Real time" is a load, if the dates are elsewhere.
        found = [each for each in found if each.column is chosen or not _is_serial(each)]
    # A lone 00:00 is a moment like any other, unless another column gives the time of day.
    has_clock = any(each.kind in ("clock", "counter") for each in found)
    lone = [each for each in found if _is_midnight(each) and (not has_clock or names.STAMP(each.column.name))]
    return [replace(each, kind="moment") if each in lone else each for each in found]


def _candidate(column: Column, chosen: bool = False, leftmost: bool = False) -> _Candidate | None:
    sample, name = column.sample, column.name
    is_value = unit_in(name) or names.LOAD(name)
    is_named = chosen or (names.TIME(name) and not is_value and (names.CLOCK(name) or not names.FORECAST(name)))
    has_dates = sum(map(is_date, sample)) > (0 if is_named else len(sample) / 2)
    may_be_numbers = is_named or (leftmost and name in ("column 1", "index"))
    if (has_dates or (may_be_numbers and any(map(is_number, sample)))) and (dated := _dated(column)):
        return dated
    if names.LENGTH(name) and not chosen:
        return None
    clocks = [parse(shape_of(cell)) for cell in sample if not is_number(cell) and not is_counter(cell)]
    if 2 * sum(bool(found) and not found[0].order for found in clocks) > len(sample):
        return _Candidate(column, "clock") if is_named or len(set(sample)) > 1 else None
    counts = (names.HOUR(name) or names.PERIOD(name) or names.CLOCK(name)) and not is_value and not names.ZONE(name)
    counts = counts or (len(set(sample)) > 1 and all(map(has_hour_word, sample)))
    return (
        _Candidate(column, "counter") if (chosen or counts) and 2 * sum(map(is_counter, sample)) > len(sample) else None
    )


def _dated(column: Column) -> _Candidate | None:
    cells = [cell for cell in column.sample if is_date(cell) or is_number(cell)]
    start, end = read_fields(date_text(Column.of(column.name, cells)), column.name, _UTC)
    dated = start.readable & (start.kind > 0)
    if 2 * dated.sum() <= len(dated):
        return None
    clock, has_offsets = clock_in(column.title, _UTC), bool(np.isfinite(start.offset[dated]).mean() > 0.5)
    # Some APIs write a bare date as midnight UTC.
    is_instant = has_offsets and len(set(cells)) == len(cells) and not names.words(column.name).endswith(" date")
    kind = "moment" if start.seconds[dated].any() or end.readable.any() or is_instant else "date"
    return _Candidate(column, kind, has_offsets or (clock is not None and clock.zone.fixed is not None))


def _is_serial(candidate: _Candidate) -> bool:
    sample = candidate.column.sample
    return candidate.kind in ("moment", "date") and not any(
        is_date(cell) or rough_number(cell) > 1e6 for cell in sample
    )


def _is_midnight(candidate: _Candidate) -> bool:
    sample = candidate.column.sample
    return (
        candidate.kind == "date" and len(set(sample)) == len(sample) and ("00:00" in sample[0] or is_number(sample[0]))
    )


def _is_end(candidate: _Candidate) -> bool:
    return names.END(candidate.column.name) and not names.START(candidate.column.name)


def _best(candidates: list[_Candidate]) -> _Candidate:
    def merit(each: _Candidate) -> tuple[bool, ...]:
        name = each.column.name
        varies = len(set(each.column.sample)) > 1
        stated = clock_in(each.column.title, _UTC) is not None
        return varies, name.casefold() == "timestamp", each.absolute, not _is_end(each), names.START(name), stated

    best = max(candidates, key=merit)
    rivals = [each for each in candidates if merit(each) == merit(best)]
    if len({_instants(each) for each in rivals}) > 1:
        detail = f"{listed(each.column.name for each in rivals)} could each be the time. Pass timestamp_column."
        raise InvalidInput(detail, code="ambiguous_column")
    return best


def _instants(candidate: _Candidate) -> tuple[float, ...]:
    """Enough of its first cells to tell whether two columns say the same."""
    column = candidate.column.select(np.flatnonzero(candidate.column.filled)[:30])
    start, _ = read_fields(date_text(column), column.name, _UTC)
    if candidate.kind == "date":
        return tuple((start.a % 100 + start.b + start.c % 100).tolist())
    return tuple(((start.seconds - np.nan_to_num(start.offset)) % 86400).tolist())


def _end(start: _Candidate, candidates: list[_Candidate]) -> str | None:
    """The column that closes the intervals which ``start`` opens, on the same clock."""
    if _is_end(start):
        return None
    clock = clock_in(start.column.title, _UTC)
    for each in candidates:
        fits = each.kind == start.kind or (start.kind != "clock" and each.kind == "moment")
        same_clock = each.absolute == start.absolute and clock_in(each.column.title, _UTC) in (clock, None)
        if fits and same_clock and _is_end(each):
            return each.column.name
    return None


def _year_month_day(table: Table) -> tuple[str, ...]:
    found = [next(filter(meaning, table.names), "") for meaning in (names.YEAR, names.MONTH, names.DAY)]
    return tuple(found) if all(found) else ()


def _zone_column(table: Table) -> str | None:
    for column in table.columns:
        if names.ZONE(column.name) and column.sample:
            # A bare "Zone" is more often a part of the grid, and may well be called WEST.
            commonest = Counter(column.sample).most_common(1)[0][0]
            is_clear = names.words(column.name) != "zone" or set(column.sample) <= {"EST", "EDT", "CET", "CEST"}
            if is_clear and zone_in_cell(commonest, column.name):
                return column.name
    return None


def _repeat_flag(table: Table) -> str | None:
    return next((column.name for column in table.columns if names.REPEAT_FLAG(column.name)), None)
