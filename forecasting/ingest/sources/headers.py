"""Finds the header among titles, metadata blocks and rows of units."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from forecasting.ingest import names
from forecasting.ingest.shapes import shape_of
from forecasting.ingest.table import Cell, cell_text
from forecasting.ingest.times.patterns import is_date
from forecasting.ingest.values.numbers import is_number
from forecasting.ingest.values.units import is_unit
from forecasting.ingest.wide import interval_places

_MOST_HEADER_ROWS = 6
_CLOCK = re.compile(r"00?:00")


@dataclass(frozen=True)
class Header:
    row: int | None
    """Counted from 0; None if the data has no header."""
    first_data: int
    data_rows: int
    names: list[str]
    notes: list[str]
    preamble: tuple[tuple[str, ...], ...]


def find_header(head: Sequence[Sequence[Cell]]) -> Header | None:
    """The header above the largest block of data in the first rows of a file."""
    rows = [[cell_text(cell) for cell in row] for row in head]
    blocks: list[tuple[list[int], list[int]]] = [([], [])]
    shapes = [shape_of("\0".join(row)) for row in rows]
    numbers = {shape: sum(map(is_number, shape.split("\0"))) for shape in set(shapes)}
    looks_like_data = {shape: _is_data(shape.split("\0"), count) for shape, count in numbers.items()}
    for index, row in enumerate(rows):
        above, data = blocks[-1]
        if looks_like_data[shapes[index]] and (is_date(row[0]) or not interval_places(row)):
            data.append(index)
        elif data and _could_head(row) and row not in (rows[earlier] for earlier in above):
            blocks.append(([index], []))
        elif any(row) and not data:
            above.append(index)
    found = [(_header(rows, above[-_MOST_HEADER_ROWS:], data), data) for above, data in blocks if data]

    def merit(candidate: tuple[Header, list[int]]) -> tuple[bool, int, int]:
        header, data = candidate
        timed = any(is_date(cell) for cell in rows[data[0]]) or _names_time(header.names)
        return timed, sum(numbers[shapes[index]] for index in data), data[0]

    if not found:
        return _header_of_bad_times(rows)
    best = max(found, key=merit)[0]
    # A note or a second header starts a block too, but the table began at the first header above it.
    for each, data in found:
        is_table = _names_time(each.names) and any(map(is_date, rows[data[0]]))
        is_alike = len(each.names) == len(best.names) and (len(data) > 2 or not _names_time(best.names))
        if is_table and is_alike and each.first_data < best.first_data:
            return each
    return best


def _header_of_bad_times(rows: list[list[str]]) -> Header | None:
    """Lets a table whose times are all unreadable be refused for that, with a row."""
    for index, (row, below) in enumerate(pairwise(rows)):
        if len(row) == len(below) > 1 and _names_time(row) and any(map(is_number, below)):
            return _header(rows, [index], [index + 1])
    return None


def _is_data(row: list[str], numbers: int) -> bool:
    """``row`` holds the cells' shapes."""
    if len(row) < 2:
        return False
    if any(map(is_date, row)):
        return numbers > 0 or not _is_metadata(row)
    return numbers >= 2 or (numbers == 1 and (is_number(row[0]) or any(map(_CLOCK.match, row))))


def _is_metadata(row: list[str]) -> bool:
    """Such as "From, 2024-01-01"."""
    return sum(map(bool, row)) == 2 and bool(row[0]) and not row[0][0].isdigit() and not is_date(row[0])


def _could_head(row: list[str]) -> bool:
    return sum(map(bool, row)) >= 2


def _names_time(row: list[str]) -> bool:
    return any((names.TIME(cell) and not names.ZONE(cell)) or names.YEAR(cell) or names.DAY(cell) for cell in row)


def _header(rows: list[list[str]], above: list[int], data: list[int]) -> Header:
    width = max(place for index in data[:20] for place, cell in enumerate(rows[index], 1) if cell)

    def filled(index: int) -> int:
        return sum(map(bool, rows[index]))

    def is_units(index: int) -> bool:
        return any(map(is_unit, rows[index])) and all(
            is_unit(cell) or not cell or cell[0] in "([-" or names.UNIT(cell) or "yy" in cell.lower()
            for cell in rows[index]
        )

    # The first cell may be empty, as above a DataFrame's index.
    fitting = [i for i in above if any(rows[i][1:]) and 2 * filled(i) + 1 >= width and not any(map(is_date, rows[i]))]
    if not fitting:
        return Header(None, data[0], len(data), [""] * width, [""] * width, tuple(map(tuple, rows[: data[0]])))
    row = max(fitting, key=lambda i: (not is_units(i), _names_time(rows[i]), min(filled(i), width), i))
    titles = list(rows[row])
    # A first row with a damaged time is still data, and must be refused as such.
    first = next((index for index in above if index > row and any(map(is_number, rows[index]))), data[0])
    extra = [rows[index] for index in fitting if row < index < first]
    given = [title for title in titles if title]
    unclear = len(set(given)) < len(given) or any(map(is_unit, given))
    if unclear and row - 1 in above and any(rows[row - 1][1:]) and not _is_metadata_pair(rows[row - 1], width):
        extra.insert(0, rows[row - 1])
    elif units := next(filter(None, (_units_above(rows[i], width) for i in (row - 1, row - 2) if i >= 0)), None):
        extra.insert(0, units[: len(titles)])
    titles += [""] * (max(map(len, [titles, *extra])) - len(titles))
    notes = [" ".join(each[place] for each in extra if place < len(each)).strip() for place in range(len(titles))]
    for place, title in enumerate(list(titles)):
        if notes[place] and (not title or given.count(title) > 1):
            titles[place], notes[place] = f"{title} {notes[place]}".strip(), ""
    return Header(row, first, len(data), titles, notes, tuple(map(tuple, rows[:row])))


def _units_above(row: list[str], width: int) -> list[str]:
    """The units in a row that is mostly units, each in its place."""
    units = [cell if is_unit(cell) or is_unit(f"({cell})") else "" for cell in row[1:]]
    is_row = 2 * sum(map(bool, units)) >= sum(map(bool, row[1:])) > 0 and not any(map(is_number, row[1:]))
    return ["", *units] if is_row and len(row) >= width and not _is_metadata_pair(row, width) else []


def _is_metadata_pair(row: list[str], width: int) -> bool:
    return width > 2 and bool(row[0]) and not any(row[2:])
