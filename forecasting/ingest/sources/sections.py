"""Reads the kinds of CSV that hold several sections, each under a header of its own: AEMO's and InfluxDB's."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, groupby

import numpy as np

from forecasting.errors import InvalidInput
from forecasting.ingest import limits
from forecasting.ingest.sources.channels import unreadable
from forecasting.ingest.sources.delimited import quoted_rows
from forecasting.ingest.sources.grids import row_blocks
from forecasting.ingest.table import TEXT, Column, Table, distinct_names
from forecasting.ingest.upload import Interpretation
from forecasting.ingest.wording import quoted

_MMS = re.compile(r"\s*(?:C,[^\n]*\n\s*)*I,[^\n]*\n\s*[DIC],")
_MMS_LABELS = 4
"""Each row starts with its kind, and the report's type, subtype and version."""
_INFLUX = re.compile(r"^,(?:result,table|error,reference)\b", re.IGNORECASE | re.MULTILINE)
_AGGREGATES = ("mean", "median", "sum", "min", "max", "first", "last")

_Numbered = Iterator[tuple[int, list[str]]]


def is_mms(head: str) -> bool:
    return _MMS.match(head) is not None


def is_influx(head: str) -> bool:
    return _INFLUX.search(head) is not None


def mms_tables(text: str, source: Interpretation) -> Iterator[Table]:
    """AEMO's Market Management System writes comments (C), headers (I) and data (D)."""
    header: list[str] = []
    rows = _rows(text, source)
    for kind, section in groupby(rows, lambda numbered: numbered[1][0]):
        if kind == "I":
            *_, (line, header) = section
        elif kind == "D" and len(header) > _MMS_LABELS:
            name = "/".join(filter(None, (source.sheet, "_".join(filter(None, header[1:3])))))
            table = _table(
                [""] * _MMS_LABELS + header[_MMS_LABELS:], section, replace(source, sheet=name, header_row=line)
            )
            yield replace(table, columns=table.columns[_MMS_LABELS:])
        elif kind != "C":
            raise unreadable(f"Row {next(section)[0]}: {quoted(kind)} cannot stand here in an AEMO report.")


def influx_table(text: str, source: Interpretation) -> Table | None:
    """All the tables of a query's result, as one. A column that some of them lack is empty there."""
    tables: list[Table] = []
    defaults: list[str] = []
    header: list[str] = []
    cells = 0
    for is_data, section in groupby(_rows(text, source), lambda numbered: _is_record(numbered[1])):
        if not is_data:
            for _, row in section:
                if row[:1] == ["#default"]:
                    defaults = row
                elif not row[0].strip():
                    header = [name.lower() if name.startswith("_") else name for name in map(str.strip, row)]
        elif header[1:2] == ["error"]:
            raise unreadable(
                f"InfluxDB answered with an error: {quoted(''.join(next(section)[1][:2]))}. Run the query again."
            )
        elif header:
            tables.append(_with_defaults(_table(header, section, source), defaults))
            cells += len(tables[-1]) * len(header)
            limits.check(len(tables), limits.MAX_FILES, "tables")
            limits.check(cells, limits.MAX_CELLS, "cells")
    return _united(tables) if tables else None


def _rows(text: str, source: Interpretation) -> _Numbered:
    rows = enumerate(quoted_rows(text, source.delimiter or ","), 1)
    return ((line, row) for line, row in rows if any(map(str.strip, row)))


def _is_record(row: list[str]) -> bool:
    names = [cell.strip().lower() for cell in row[1:3]]
    return not row[0].startswith("#") and names not in (["result", "table"], ["error", "reference"])


def _with_defaults(table: Table, defaults: list[str]) -> Table:
    """Leaves out the first column, which holds the annotations' names."""
    columns = list(table.columns)
    for place, default in enumerate(defaults[: len(columns)]):
        columns[place] = replace(columns[place], text=np.where(columns[place].filled, columns[place].text, default))
    return replace(table, columns=tuple(columns[1:]))


def _united(tables: list[Table]) -> Table:
    names = list(dict.fromkeys(name for table in tables for name in table.names))
    limits.check_shape(sum(map(len, tables)), len(names))
    found = [dict(zip(table.names, table.columns, strict=True)) for table in tables]
    columns = {
        name: Column.joined(
            [
                each.get(name) or Column(name, np.zeros(len(table), TEXT))
                for each, table in zip(found, tables, strict=True)
            ]
        )
        for name in names
    }
    if "_time" in columns:
        if _closes_windows(columns):
            columns["_time"] = replace(columns["_time"], note="end")
        columns = {name: column for name, column in columns.items() if name not in ("_start", "_stop")}
    return Table(tuple(columns.values()), np.concatenate([table.rows for table in tables]), tables[0].source)


def _closes_windows(columns: dict[str, Column]) -> bool:
    """aggregateWindow stamps each window with its end, unless the query says otherwise.

    _start and _stop bound the whole query, which excludes _stop, so a time there can only close a window. The query
    builder names its result for the aggregate.
    """

    def meets(bound: str) -> bool:
        return bound in columns and bool((columns["_time"].text == columns[bound].text).any())

    is_aggregate = "result" in columns and "_start" in columns and columns["result"].cell(0) in _AGGREGATES
    return meets("_stop") or (is_aggregate and not meets("_start"))


def _table(header: list[str], section: _Numbered, source: Interpretation) -> Table:
    limits.check(len(header), limits.MAX_COLUMNS, "columns")
    lines: list[int] = []

    def rows() -> Iterator[list[str]]:
        for line, row in section:
            if len(row) < len(header) and any(header[len(row) :]):
                raise InvalidInput(f"Row {line} is shorter than its header. Export it again.", code="ragged_row")
            lines.append(line)
            yield row

    blocks = []
    first = next(data := rows())
    for block in row_blocks(chain([first], data), len(header), lines[0]):
        blocks.append(block)
        limits.check_shape(len(lines), len(header))
    named = zip(distinct_names(header), zip(*blocks, strict=True), strict=True)
    return Table(tuple(replace(Column.joined(each), name=name) for name, each in named), np.array(lines), source)
