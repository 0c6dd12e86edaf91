"""Reads Excel and OpenDocument workbooks.

They are parsed in a child process with bounded memory and time. A few hundred bytes of workbook can ask for a
grid of many gigabytes, and the native parser ends its whole process when it cannot have one.
"""

import io
import marshal
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from forecasting.errors import InvalidInput, TooLarge
from forecasting.ingest import limits
from forecasting.ingest.sources import workbook_process
from forecasting.ingest.sources.grids import grid_table
from forecasting.ingest.table import Cell, Table
from forecasting.ingest.upload import Interpretation


def workbook_tables(content: bytes, source: Interpretation) -> Iterator[Table]:
    stream = io.BytesIO(_parse(content))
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


def _parse(content: bytes) -> bytes:
    bounds = (limits.MAX_WORKBOOK_MEMORY, limits.MAX_CELLS, limits.MAX_UNPACKED_BYTES, limits.MAX_FILES)
    command = [sys.executable, "-P", str(Path(workbook_process.__file__)), *map(str, bounds)]
    too_large = TooLarge(
        f"The workbook needs more than {limits.MAX_CELLS:,} cells, {limits.MAX_FILES:,} sheets, "
        f"{limits.MAX_WORKBOOK_MEMORY / 2**30:g} GiB or {limits.MAX_WORKBOOK_SECONDS} seconds to open. "
        "Delete any stray cells far from the table, or save it as CSV."
    )
    try:
        done = subprocess.run(command, input=content, capture_output=True, timeout=limits.MAX_WORKBOOK_SECONDS)
    except subprocess.TimeoutExpired:
        raise too_large from None
    if done.returncode == workbook_process.UNREADABLE:
        detail = "The workbook is damaged or has a password. Save it again without one, or as CSV."
        raise InvalidInput(detail, code="unreadable_file")
    if done.returncode == 1:
        raise RuntimeError(f"The workbook reader did not start: {done.stderr.decode(errors='replace')[-500:]}")
    if done.returncode:
        raise too_large
    return done.stdout
