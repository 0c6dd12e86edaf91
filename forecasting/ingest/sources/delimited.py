"""Reads CSV and its kin."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

from forecasting.errors import InvalidInput
from forecasting.ingest import limits
from forecasting.ingest.sources.grids import HEAD_ROWS, grid_table
from forecasting.ingest.sources.headers import find_header
from forecasting.ingest.table import Table
from forecasting.ingest.upload import Interpretation

# A comma may be a decimal mark and a space may lie inside a time, so they come last.
_DELIMITERS = ("\t", ";", "|", ",", " ")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
_ALIGNMENT = re.compile(r" {2,}")
_SWALLOWED_ROW = re.compile(r"\n[^\n]{0,200}?\d[-/.:]\d\d?[-/.:]\d[^\n]{0,200}?[,;\t|]")
_BLOCK = 2**18


def delimited_table(text: str, source: Interpretation) -> Table | None:
    limits.check(text.count("\n"), limits.MAX_ROWS + HEAD_ROWS, "rows")
    declared = _DECLARED.match(text)
    if declared and declared[1] != '"':
        text, delimiter = text[declared.end() - 1 :], declared[1]
    elif found := _delimiter(text):
        delimiter = found
    elif found := _delimiter(_ALIGNMENT.sub("\t", text[:_BLOCK])):
        text, delimiter = _ALIGNMENT.sub("\t", text), found
    else:
        return None
    limits.check(text.count(delimiter), limits.MAX_CELLS, "cells")
    return grid_table(_rows(text, delimiter), replace(source, delimiter=delimiter))


def _delimiter(text: str) -> str | None:
    """The one that gives the most rows of data under a header of the same width."""
    head = list(islice(_lines(text), HEAD_ROWS))
    best, best_fit = None, (False, 0)
    for delimiter in _DELIMITERS:
        if not any(delimiter in line for line in head) or (delimiter == " " and best):
            continue
        rows: list[list[str]] = []
        try:
            for row in csv.reader(head, delimiter=delimiter, skipinitialspace=True):
                rows.append(row[: limits.MAX_COLUMNS + 1])
        except csv.Error:
            pass
        header = find_header(rows)
        if header is None or (delimiter == " " and len(rows[header.first_data]) != len(header.names)):
            continue
        fit = (header.row is not None, header.data_rows)
        if fit > best_fit:
            best, best_fit = delimiter, fit
    return best


def _lines(text: str) -> Iterator[str]:
    return chain.from_iterable(map(io.StringIO, _blocks(text)))


def _blocks(text: str) -> Iterator[str]:
    start = 0
    while start < len(text):
        end = text.find("\n", start + _BLOCK) + 1 or len(text)
        limits.check(end - max(text.rfind("\n", start, end - 1), start), limits.MAX_LINE, "characters in a line")
        yield text[start:end]
        start = end


def _rows(text: str, delimiter: str) -> Iterator[list[str]]:
    reader = csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True)
    line = 0
    try:
        if '"' not in text:
            yield from reader
        for row in reader:
            if reader.line_num > line + 1 and any(map(_SWALLOWED_ROW.search, row)):
                raise _open_quote(line + 1)
            line = reader.line_num
            yield row
    except csv.Error as error:
        raise _open_quote(line + 1 if line else reader.line_num) from error


def _open_quote(line: int) -> InvalidInput:
    detail = f"Row {line}: a cell is far too long, or opens a quote that swallows the rows below. Close or remove it."
    return InvalidInput(detail, code="unreadable_file")
