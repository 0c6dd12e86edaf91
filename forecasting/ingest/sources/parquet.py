"""Reads Parquet, in a child process."""

import io
import marshal
from dataclasses import replace
from typing import Any

import numpy as np

from forecasting.ingest import limits
from forecasting.ingest.sources import parquet_process
from forecasting.ingest.sources.children import run_parser
from forecasting.ingest.table import TEXT, Column, Table, distinct_names
from forecasting.ingest.upload import Interpretation

_PER_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}
_PANDAS_INDEX = "__index_level_"


def parquet_table(content: bytes, source: Interpretation, budget: limits.Budget) -> Table | None:
    output = run_parser(
        parquet_process,
        content,
        (budget.memory, budget.rows, budget.cells, budget.size, limits.MAX_COLUMNS),
        too_large=f"The Parquet file needs more than {budget.rows:,} rows, {limits.MAX_COLUMNS:,} columns, "
        f"{budget.cells:,} cells, {budget.size / 2**20:g} MiB unpacked or {limits.MAX_WORKBOOK_SECONDS} seconds to "
        "open. Send it in smaller parts.",
        damaged="The Parquet file is damaged, cut short or encrypted. Export it again, and send it as binary.",
    )
    stream = io.BytesIO(output)
    schema, batches = marshal.load(stream), []
    while (packed := marshal.load(stream)) is not None:
        batches.append([_column(cells, kind) for cells, (_, kind) in zip(marshal.loads(packed), schema, strict=True)])
    # pandas stores an unnamed index too, which is either the times or just the rows' numbers.
    kept = {
        place: "timestamp" if name.startswith(_PANDAS_INDEX) else name
        for place, (name, kind) in enumerate(schema)
        if not (name.startswith(_PANDAS_INDEX) and kind == "number")
    }
    if not batches or not kept:
        return None
    columns = tuple(
        replace(Column.joined([batch[place] for batch in batches]), name=name)
        for place, name in zip(kept, distinct_names(kept.values()), strict=True)
    )
    return Table(columns, np.arange(len(columns[0].text)) + 1, source)


def _column(cells: list[Any], kind: str) -> Column:
    if kind == "number":
        return Column("", np.zeros(len(cells), TEXT), np.array(cells, float))
    if kind == "text":
        return Column.of("", [cell or "" for cell in cells])
    seconds = np.round(np.array(cells, float) / _PER_SECOND[kind.removesuffix("Z")])
    times = np.clip(np.nan_to_num(seconds), -1e11, 1e11).astype("datetime64[s]")
    text = np.datetime_as_string(times, timezone="UTC" if kind.endswith("Z") else "naive").astype(TEXT)
    return Column("", np.where(np.isnan(seconds), "", text))
