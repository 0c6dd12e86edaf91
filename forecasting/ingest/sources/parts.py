"""Finds the tables in an upload, and picks or joins them where there are several sheets or files."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from forecasting.errors import InvalidInput, Notice
from forecasting.ingest import limits
from forecasting.ingest.names import squashed
from forecasting.ingest.options import ReadOptions
from forecasting.ingest.publishers import recognise
from forecasting.ingest.sources.containers import File, unpack
from forecasting.ingest.sources.parquet import parquet_table
from forecasting.ingest.sources.texts import measure, text_tables
from forecasting.ingest.sources.workbooks import workbook_tables
from forecasting.ingest.table import Column, Table
from forecasting.ingest.times.columns import has_times
from forecasting.ingest.upload import Interpretation
from forecasting.ingest.values.numbers import is_numeric
from forecasting.ingest.wording import listed, quoted


def read_table(body: bytes, options: ReadOptions, warnings: list[Notice], max_bytes: int | None = None) -> Table:
    if not body or body.isspace():
        raise InvalidInput("The upload is empty. Send the file as the body: curl --data-binary @FILE.", code="no_table")
    tables: list[Table] = []
    budget = limits.Budget(min(max_bytes or limits.MAX_UNPACKED_BYTES, limits.MAX_UNPACKED_BYTES))
    files = unpack(body, budget)
    shapes = [measure(file, options) for file in files if file.kind == "text"]
    limits.check(sum(rows for rows, _ in shapes), limits.MAX_ROWS, "rows")
    limits.check(sum(rows * columns for rows, columns in shapes), limits.MAX_CELLS, "cells")
    rows = cells = 0
    for file in files:
        for table in filter(None, _tables(file, options, budget, warnings)):
            tables.append(table)
            limits.check(len(tables), limits.MAX_FILES, "tables")
            rows, cells = rows + len(table), cells + len(table) * len(table.columns)
            limits.check(rows, budget.rows if max_bytes else limits.MAX_ROWS, "rows")
            limits.check(cells, limits.MAX_CELLS, "cells")
    if not tables:
        raise InvalidInput(
            "No rows of data were found. Send a header such as timestamp,load and then a row for each time, or "
            '{"observations": [{"timestamp": ..., "load": ...}]}. With curl use --data-binary: -d drops line ends.',
            code="no_table",
        )
    if options.sheet is not None:
        tables = _named(tables, options.sheet)
    return tables[0] if len(tables) == 1 else _joined(_with_data(tables, options, warnings))


def _tables(file: File, options: ReadOptions, budget: limits.Budget, warnings: list[Notice]) -> Iterable[Table | None]:
    source = Interpretation(file.kind, file.compression, sheet=file.name or None)
    if file.kind == "text":
        return text_tables(file, source, options, budget, warnings)
    if file.kind == "parquet":
        return [parquet_table(file.content, source, budget)]
    return workbook_tables(file.content, source, budget)


def _name(table: Table) -> str:
    return table.source.sheet or ""


def _named(tables: list[Table], sheet: str) -> list[Table]:
    found = [table for table in tables if _name(table) == sheet] or [
        table for table in tables if squashed(sheet) in map(squashed, (_name(table), *_name(table).split("/")))
    ]
    if not found:
        choice = f"Use one of {listed(map(_name, tables))}." if _name(tables[0]) else "Leave it out for this file."
        raise InvalidInput(f"sheet {quoted(sheet)} is not a sheet with data. {choice}", code="unknown_sheet")
    return found


def _with_data(tables: list[Table], options: ReadOptions, warnings: list[Notice]) -> list[Table]:
    """Leaves out notes, tables that lack a column which the sender named, and a publisher's side tables."""
    named = [name for name in (*options.value_columns, options.timestamp_column) if name]
    kept = [table for table in tables if has_times(table) and any(map(is_numeric, table.columns))] or tables
    kept = [table for table in kept if all(map(table.find, named))] or kept
    kept = [table for table in kept if recognise(table.names).name] or kept
    if skipped := [_name(table) for table in tables if table not in kept]:
        warnings.append(Notice("skipped_sheets", f"These were not read: {listed(skipped)}. sheet picks one."))
    return kept


def _joined(tables: list[Table]) -> Table:
    """Tables with one header are taken for parts of one table, such as a file a day. Overlaps are refused later."""
    first, names = tables[0], tuple(map(_name, tables))
    if len(tables) == 1:
        return first
    if len({tuple(column.title for column in table.columns) for table in tables}) > 1:
        raise several_sheets(names)
    return replace(
        first,
        columns=tuple(map(Column.joined, zip(*(table.columns for table in tables), strict=True))),
        rows=np.concatenate([table.rows for table in tables]),
        source=replace(first.source, sheet=", ".join(names)),
        part_names=names,
        parts=np.repeat(np.arange(len(tables)), [len(table) for table in tables]),
    )


def several_sheets(names: tuple[str, ...]) -> InvalidInput:
    detail = f"The upload holds several tables: {listed(names)}. Pick one with sheet, such as sheet={names[0][:60]}."
    return InvalidInput(detail, code="ambiguous_sheet")
