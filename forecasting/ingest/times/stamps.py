"""Reads each row's time as it is written, and leaves out footers and other rows that are not data."""

from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.core.clock import DAY
from forecasting.ingest import names
from forecasting.ingest.context import Context
from forecasting.ingest.table import TEXT, Column, Table
from forecasting.ingest.times.columns import TimeColumns
from forecasting.ingest.times.counters import TimesOfDay, read_counter, times_of_day
from forecasting.ingest.times.dates import NO_DAY, days_in, find_order
from forecasting.ingest.times.fields import Fields, date_text, read_fields
from forecasting.ingest.times.file_clock import zone_in_cell
from forecasting.ingest.times.patterns import FLAGGED, is_date
from forecasting.ingest.times.zones import ABBREVIATIONS, Zone
from forecasting.ingest.values.numbers import is_number
from forecasting.ingest.wording import counted, quoted

_YES = ("y", "yes", "true", "t", "1", "x", "dst", "ja")
_EXAMPLE = "Write it like 2026-03-05T09:00:00+01:00, or name the right column with timestamp_column."


@dataclass(frozen=True)
class Stamps:
    walls: Ints
    """The time on the file's clock, counted in seconds as if that were UTC."""
    offsets: Floats
    """Seconds east of UTC where the row says, else NaN."""
    marks: Ints
    spans: Floats | None
    """Where the file gives both ends of an interval, its length on the clock. ``walls`` are then starts."""
    at_24: Bools
    label: str | None
    date_order: str | None


def read_stamps(
    table: Table, columns: TimeColumns, values: list[str], zone: Zone, context: Context
) -> tuple[Table, Stamps]:
    """The rows of data, and their times."""
    if (above := sum(any(map(is_date, row)) and any(map(is_number, row)) for row in table.preamble)) > 2:
        detail = f"Skipped {above} rows of another table, above the header in row {table.source.header_row}."
        context.warn("skipped_rows", detail)
    dates = _date_column(table, columns)
    date, end = read_fields(date_text(dates), dates.name, zone)
    readable, clock = date.readable & (date.kind > 0), None
    if columns.clock:
        clock, end = read_fields(table[columns.clock].strings(), columns.clock, zone)
        readable &= clock.readable
    elif columns.counter:
        readable &= ~np.isnan(read_counter(table[columns.counter])[0])
    if not readable.all():
        _check_unreadable(table, ~readable, columns, values, context)
        table, dates = table.select(readable), dates.select(readable)
        date, end = date.select(readable), end.select(readable)
        clock = clock and clock.select(readable)
    order = find_order(date, table, dates, context)
    days = days_in(date, order)
    _require(
        table,
        columns,
        days != NO_DAY,
        f"is not a date in the years 1950 to 2199{f' when read as {order}' if order else ''}",
    )
    if columns.counter:
        time = times_of_day(table, columns.counter, columns.within_hour, days, zone, context)
    else:
        time = TimesOfDay((clock or date).seconds, (clock or date).offset, (clock or date).mark)
    _require(table, columns, time.seconds >= 0, "is not a time of that day")
    walls = days * DAY + time.seconds
    offsets = np.where(np.isnan(time.offset), zone_offsets(table, columns.zone, walls, zone), time.offset)
    if columns.end:
        closing = table[columns.end]
        end, _ = read_fields(closing.strings() if columns.clock else date_text(closing), closing.name, zone)
    spans = np.full(len(walls), float(time.span)) if time.span else _spans(walls, time.offset, end, order)
    label, marks = time.label, time.mark
    if spans is not None and not time.span and np.isnan(spans).all():
        # Such as "Timestamp" beside "Interval end", with the same times in both.
        spans, label = None, "end" if np.array_equal(end.seconds, time.seconds) and columns.end else None
    if columns.repeat_flag:
        marks = np.where(np.isin(np.strings.lower(table[columns.repeat_flag].strings()), _YES), FLAGGED, marks)
    return table, Stamps(walls, offsets, marks, spans, time.seconds == DAY, label, order)


def written(table: Table, columns: TimeColumns, row: int | np.integer) -> str:
    """A row's time as the file has it, for messages."""
    used = (*columns.year_month_day, columns.date, columns.clock, columns.counter, columns.within_hour)
    return " ".join(table[name].cell(row) for name in used if name).strip()


def _require(table: Table, columns: TimeColumns, holds: Bools, fault: str) -> None:
    if not holds.all():
        row = int(holds.argmin())
        raise table.refusal(row, f"{quoted(written(table, columns, row))} {fault}. Correct it.", "invalid_time")


def _date_column(table: Table, columns: TimeColumns) -> Column:
    if columns.date is None:
        year, month, day = (table[name].strings() for name in columns.year_month_day)
        century = np.where(np.strings.str_len(year) != 2, "", np.where(year < "70", "20", "19")).astype(TEXT)
        return Column("date", century + year + "-" + month + "-" + day)
    column = table[columns.date]
    time = columns.clock or columns.counter
    if time is None or column.filled.all() or not table.is_document:
        return column
    # Reports print a date once for its day, or merge its cells.
    rows = np.arange(len(table))
    latest = np.maximum.accumulate(np.where(column.filled, rows, 0))
    is_sparse = 2 * column.filled.sum() < len(table)
    return column.select(np.where(table[time].filled, latest, rows)) if is_sparse else column


def _check_unreadable(
    table: Table, unreadable: Bools, columns: TimeColumns, values: list[str], context: Context
) -> None:
    """A row with no time may be a note, a repeated header or a total, but it may not be a reading."""
    rows = np.flatnonzero(unreadable)
    last = np.flatnonzero(~unreadable).max(initial=-1)
    cells = [table[name].select(rows).strings().tolist() for name in values]
    for row, *found in zip(rows, *cells, strict=True):
        if last >= 0 and not any(map(is_number, found)):
            if row < last and _is_other_header(table, columns, row, dict(zip(values, found, strict=True))):
                detail = "another table starts here, with other columns. Send each table in an upload of its own."
                raise table.refusal(row, detail, "several_series")
            continue
        text = written(table, columns, row)
        is_total = names.SUMMARY(text) or (row > last and _is_footer(table, row, last, text))
        if last < 0 or not (table.is_document and is_total):
            fault = f"{quoted(text)} is not a date and time" if text else "there is a value but no time"
            raise table.refusal(row, f"{fault}. {_EXAMPLE}", "invalid_time")
    first = next((text for column in table.columns if (text := column.cell(rows[0]))), "")
    detail = f"Skipped {counted(len(rows), 'row')} with no time, such as {table.row(rows[0])}: {quoted(first)}."
    context.warn("skipped_rows", detail)


def _is_other_header(table: Table, columns: TimeColumns, row: int, cells: dict[str, str]) -> bool:
    differs = any(
        cell and not (table[name].title.startswith(cell) or cell in table[name].note) for name, cell in cells.items()
    )
    return differs and table.source.layout == "long" and names.TIME(written(table, columns, row))


def _is_footer(table: Table, row: int, last: int, time: str) -> bool:
    """For a row below ``last``, the last with a time."""
    is_apart = table.rows[row] - table.rows[last] > row - last
    is_labelled = ":" in time or any(names.SUMMARY(column.cell(row)) for column in table.columns)
    return not time[:1].isdigit() and bool(is_apart or is_labelled)


def zone_offsets(table: Table, name: str | None, walls: Ints, zone: Zone) -> Floats:
    offsets = np.full(len(walls), np.nan)
    if name is None:
        return offsets
    text = table[name].strings()
    for count, cell in enumerate(dict.fromkeys(text.tolist())):
        rows = np.flatnonzero(text == cell)
        found = Zone.at(zone.abbreviation(cell.upper())) if cell.upper() in ABBREVIATIONS else zone_in_cell(cell, name)
        if (cell and found is None) or count > 20:
            detail = f"{quoted(cell)} in {quoted(name)} is not one of the file's time zones. Correct it."
            raise table.refusal(rows[0], detail, "invalid_time")
        if found and (found != zone or found.fixed is not None):
            offsets[rows] = walls[rows] - found.passes(walls[rows]).first
    return offsets


def _spans(walls: Ints, offsets: Floats, end: Fields, order: str | None) -> Floats | None:
    if not end.readable.any():
        return None
    days = days_in(end, order)
    spans = np.where(end.kind > 0, days * DAY + end.seconds - walls, (end.seconds - walls) % DAY).astype(float)
    spans -= np.nan_to_num(end.offset - offsets)
    # An inclusive end: 00:00 to 00:14, or to 00:14:59.
    spans += np.where(spans % 60 == 59, 1, np.where(spans % 300 == 240, 60, 0))
    return np.where(end.readable & (end.seconds >= 0) & (spans > 0), spans, np.nan)
