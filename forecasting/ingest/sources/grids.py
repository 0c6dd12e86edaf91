"""Makes a table of the rows of a text file or a sheet."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from forecasting.errors import InvalidInput
from forecasting.ingest import limits
from forecasting.ingest.sources.headers import Header, find_header
from forecasting.ingest.table import Cell, Column, Table, cell_text, distinct_names
from forecasting.ingest.upload import Interpretation
from forecasting.ingest.values.numbers import is_number
from forecasting.ingest.wording import quoted

HEAD_ROWS = 200
"""The data must start within so many rows."""
_BLOCK_CELLS = 2**15

Row = Sequence[Cell]
Block = Sequence[Column]
"""Some rows of data, by column."""


def grid_table(grid: Iterable[Row], source: Interpretation) -> Table | None:
    rows = iter(grid)
    head = list(islice(rows, HEAD_ROWS))
    limits.check(max(map(len, head), default=0), limits.MAX_COLUMNS, "columns")
    if (header := find_header(head)) is None:
        return None
    data = chain(head[header.first_data :], rows)
    return assemble(header, row_blocks(data, len(header.names), header.first_data + 1), source)


def row_blocks(rows: Iterator[Row], width: int, first: int) -> Iterator[Block]:
    """``first`` is the number of the first row."""
    while block := list(islice(rows, _BLOCK_CELLS // width + 1)):
        if set(map(len, block)) != {width}:
            block = [_fitted(row, width, number) for number, row in enumerate(block, first)]
        first += len(block)
        yield [Column.of("", cells) for cells in zip(*block, strict=True)]


def assemble(header: Header, blocks: Iterable[Block], source: Interpretation) -> Table:
    """Leaves out blank rows, and blank columns with no name."""
    found, count = [], 0
    for block in blocks:
        found.append(block)
        count += len(block[0].text)
        limits.check_shape(count, len(block))
    named = zip(zip(*found, strict=True), distinct_names(header.names), header.notes, strict=True)
    columns = [replace(Column.joined(pieces), name=name, note=note) for pieces, name, note in named]
    columns = [column for column, title in zip(columns, header.names, strict=True) if title or column.filled.any()]
    source = replace(source, header_row=None if header.row is None else header.row + 1)
    table = Table(tuple(columns), np.arange(count) + header.first_data + 1, source, header.preamble)
    return table.select(np.logical_or.reduce([column.filled for column in columns]))


def _fitted(row: Row, width: int, number: int) -> Row:
    """A cell past the last column shows that a row of data has slipped, most often at an unquoted decimal comma."""
    if len(row) <= width:
        return [*row, *[""] * (width - len(row))]
    limits.check(len(row), limits.MAX_COLUMNS, "columns")
    surplus = [text for text in map(cell_text, row[width:]) if text]
    if surplus and any(map(is_number, map(cell_text, row))):
        raise InvalidInput(
            f"Row {number}: {quoted(surplus[0])} lies past the header's {width} columns. Name every column, and "
            "quote any number that holds the delimiter.",
            code="ragged_row",
        )
    return row[:width]
