"""Reads CSV and its kin."""

import contextlib
import csv
import io
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from forecasting.errors import InvalidInput
from forecasting.ingest import limits
from forecasting.ingest.sources.grids import HEAD_ROWS, Block, assemble, row_blocks
from forecasting.ingest.sources.headers import Header, find_header
from forecasting.ingest.table import TEXT, Column, Table
from forecasting.ingest.upload import Interpretation

# A comma may be a decimal mark, so of equals it comes last.
_DELIMITERS = "\t;|,"
_DECLARED = re.compile(r'"?sep=([^"\n])"?[,;\t ]*\n', re.IGNORECASE)
_ALIGNMENT = re.compile(r" {2,}")
_SWALLOWED_ROW = re.compile(r"\n[^\n]{0,200}?\d[-/.:]\d\d?[-/.:]\d[^\n]{0,200}?[,;\t|]")
_BLOCK = 2**18


def delimited_table(text: str, source: Interpretation) -> Table | None:
    limits.check(text.count("\n"), limits.MAX_ROWS + HEAD_ROWS, "rows")
    if declared := _DECLARED.match(text):
        text = text[declared.end() - 1 :]
    found = _split_head(text, declared[1] if declared else _DELIMITERS)
    if not found and not declared:
        if found := _split_head(_ALIGNMENT.sub("\t", text[:_BLOCK]), "\t"):
            text = _ALIGNMENT.sub("\t", text)
        else:
            found = _split_head(text, " ")
    if not found:
        return None
    delimiter, header = found
    limits.check(text.count(delimiter), limits.MAX_CELLS, "cells")
    return assemble(header, _data(text, delimiter, header), replace(source, delimiter=delimiter))


def shape_of_table(head: str, lines: int) -> tuple[int, int]:
    """The rows and columns of a file that starts with ``head``."""
    found = _split_head(head.replace("\r\n", "\n").replace("\r", "\n"), _DELIMITERS)
    return (lines - found[1].first_data, len(found[1].names)) if found else (max(lines - HEAD_ROWS, 0), 1)


def _split_head(text: str, delimiters: str) -> tuple[str, Header] | None:
    """The delimiter that gives the most rows of data under a header, and that header."""
    head = list(islice(_lines(text), HEAD_ROWS))
    found = []
    for delimiter in delimiters:
        if any(delimiter in line for line in head):
            rows: list[list[str]] = []
            # The fault is reported with its row when the whole file is read.
            with contextlib.suppress(csv.Error):
                for row in csv.reader(head, delimiter=delimiter, skipinitialspace=True):
                    limits.check(len(row) if delimiter != " " else 0, limits.MAX_COLUMNS, "columns")
                    rows.append(row[: limits.MAX_COLUMNS])
            header = find_header(rows)
            # A space also lies inside names and times, so it counts only if everything lines up.
            if header and (
                delimiter != " " or (header.row is not None and len(rows[header.first_data]) == len(header.names))
            ):
                found.append((delimiter, header))
    return max(found, key=lambda each: (each[1].row is not None, each[1].data_rows), default=None)


def _data(text: str, delimiter: str, header: Header) -> Iterator[Block]:
    width, row = len(header.names), header.first_data + 1
    if '"' in text or not delimiter.isascii():
        yield from row_blocks(islice(quoted_rows(text, delimiter), header.first_data, None), width, row)
        return
    start = sum(map(len, islice(_lines(text), header.first_data)))
    for piece in _pieces(text, start):
        if block := _even_block(piece, delimiter, width):
            yield block
        else:
            yield from row_blocks(quoted_rows(piece, delimiter, row - 1), width, row)
        row += piece.count("\n")


def _even_block(piece: str, delimiter: str, width: int) -> Block | None:
    """The fast way, for unquoted lines that all have the header's width: one split, and no list for each row."""
    piece = piece.removesuffix("\n")
    others = bytes(set(range(256)) - {ord(delimiter), ord("\n")})
    line = (delimiter * (width - 1) + "\n").encode()
    if piece.encode().translate(None, others) + b"\n" != line * (piece.count("\n") + 1):
        return None
    flat = piece.replace("\n", delimiter)
    cells = flat.split(delimiter)
    blanks = [blank for blank in " \t" if blank != delimiter and blank in flat]
    edges = (edge for blank in blanks for edge in (blank + delimiter, delimiter + blank))
    if not flat.isascii() or flat != flat.strip() or any(edge in flat for edge in edges):
        cells = list(map(str.strip, cells))
    return [Column("", np.array(cells[place::width], TEXT)) for place in range(width)]


def _lines(text: str) -> Iterator[str]:
    return chain.from_iterable(map(io.StringIO, _pieces(text)))


def _pieces(text: str, start: int = 0) -> Iterator[str]:
    """Whole lines, some thousands at a time."""
    while start < len(text):
        end = text.find("\n", start + _BLOCK) + 1 or len(text)
        limits.check(end - max(text.rfind("\n", start, end - 1), start), limits.MAX_LINE, "characters in a line")
        yield text[start:end]
        start = end


def quoted_rows(text: str, delimiter: str, rows_above: int = 0) -> Iterator[list[str]]:
    reader = csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True)
    line = 0
    with contextlib.suppress(csv.Error):
        for row in reader:
            if reader.line_num > line + 1 and any(map(_SWALLOWED_ROW.search, row)):
                break
            line = reader.line_num
            yield row
        else:
            return
    raise InvalidInput(
        f"Row {rows_above + line + 1}: a cell is far too long, or opens a quote that swallows the rows below. "
        "Close or remove it.",
        code="unreadable_file",
    )
