"""Reads Excel and OpenDocument workbooks, in a child process."""

import io
import marshal
from collections.abc import Iterator
from dataclasses import replace

from forecasting.ingest import limits
from forecasting.ingest.sources import workbook_process
from forecasting.ingest.sources.children import run_parser
from forecasting.ingest.sources.grids import grid_table
from forecasting.ingest.table import Cell, Table
from forecasting.ingest.upload import Interpretation


def workbook_tables(content: bytes, source: Interpretation, budget: limits.Budget) -> Iterator[Table]:
    stream = io.BytesIO(_parse(content, budget))
    while (name := marshal.load(stream)) is not None:
        rows = _rows(stream)
        table = grid_table(rows, replace(source, sheet=f"{source.sheet}/{name}" if source.sheet else name))
        for _ in rows:
            pass
        if table:
            yield table


def _rows(stream: io.BytesIO) -> Iterator[list[Cell]]:
    while block := marshal.load(stream):
        yield from marshal.loads(block)


def _parse(content: bytes, budget: limits.Budget) -> bytes:
    return run_parser(
        workbook_process,
        content,
        (budget.memory, budget.cells, budget.size, limits.MAX_FILES),
        too_large=f"The workbook needs more than {budget.cells:,} cells, {limits.MAX_FILES:,} sheets, "
        f"{budget.memory / 2**30:g} GiB or {limits.MAX_WORKBOOK_SECONDS} seconds to open. "
        "Delete any stray cells far from the table, or save it as CSV.",
        damaged="The workbook is damaged or has a password. Save it again without one, or as CSV.",
    )
