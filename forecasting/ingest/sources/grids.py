"""Makes a table of the rows of a text file or a sheet."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from forecasting.errors import InvalidInput
from forecasting.ingest import limits
from forecasting.ingest.sources.headers import find_header
from forecasting.ingest.table import Cell, Column, Table, cell_text, distinct_names
from forecasting.ingest.upload import Interpretation
from forecasting.ingest.values.numbers import is_number
from forecasting.ingest.wording import quoted

HEAD_ROWS = 200
"""The data must start within so many rows."""
_BLOCK_CELLS = 2**15


def grid_table(grid: Iterable[Sequence[Cell]], source: Interpretation) -> Table | None:
    rows = iter(grid)
    head = list(islice(rows, HEAD_ROWS))
    limits.check(max(map(len, head), default=0), limits.MAX_COLUMNS, "columns")
    if (header := find_header(head)) is None:
        return None
    names = distinct_names(header.names)
    pieces: list[list[Column]] = [[] for _ in names]
    rows, count = chain(head[header.first_data :], rows), 0
    while block := list(islice(rows, _BLOCK_CELLS // len(names) + 1)):
        if set(map(len, block)) != {len(names)}:
            first = header.first_data + count + 1
            block = [_fitted(row, len(names), number, source) for number, row in enumerate(block, first)]
        count += len(block)
        limits.check_shape(count, len(names))
        for found, name, cells in zip(pieces, names, zip(*block, strict=True), strict=True):
            found.append(Column.of(name, cells))
    columns = [replace(Column.joined(found), note=note) for found, note in zip(pieces, header.notes, strict=True)]
    columns = [column for column, title in zip(columns, header.names, strict=True) if title or column.filled.any()]
    above = head[: header.first_data if header.row is None else header.row]
    table = Table(
        tuple(columns),
        np.arange(count) + header.first_data + 1,
        replace(source, header_row=None if header.row is None else header.row + 1),
        tuple(tuple(map(cell_text, row)) for row in above),
    )
    return table.select(np.logical_or.reduce([column.filled for column in columns]))


def _fitted(row: Sequence[Cell], width: int, number: int, source: Interpretation) -> Sequence[Cell]:
    """A cell past the last column shows that a row of data has slipped, most often at an unquoted decimal comma."""
    if len(row) <= width:
        return [*row, *[""] * (width - len(row))]
    limits.check(len(row), limits.MAX_COLUMNS, "columns")
    surplus = [text for text in map(cell_text, row[width:]) if text]
    if surplus and any(map(is_number, map(cell_text, row))):
        remedy = "Quote any number that holds a comma, or name" if source.delimiter == "," else "Name"
        detail = f"Row {number}: {quoted(surplus[0])} lies past the header's {width} columns. {remedy} every column."
        raise InvalidInput(detail, code="ragged_row")
    return row[:width]
