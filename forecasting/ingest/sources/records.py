"""Reads JSON and JSON Lines."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from forecasting.errors import InvalidInput
from forecasting.ingest import limits
from forecasting.ingest.sources.grids import grid_table
from forecasting.ingest.sources.nws import grid_data_table, grid_layers
from forecasting.ingest.table import Cell, Column, Table, cell_text, distinct_names
from forecasting.ingest.times.patterns import is_date
from forecasting.ingest.upload import Interpretation

_CALL = r"""(?P<call>(?:/\*\*/\s*)?[A-Za-z_$][\w$.]{0,80}\(\s*(?=\{\s*"|\[\s*[\[{]))"""
_OPENING = re.compile(r"\s*" + _CALL + r"""?(\{|\[\s*([\[\]{"\d]|$))""")
"""``call`` is the function that JSONP wraps a document in."""
_SPACE = re.compile(r"\s*")
_DOTNET_DATE = re.compile(r"/Date\((-?[0-9]{1,14})(?:[-+][0-9]{4})?\)/")
"""Milliseconds since 1970 UTC, whatever offset follows them."""
# As floats, integers of any length are read in linear time. NaN and Infinity are then reported like any marker.
_DECODER = json.JSONDecoder(parse_int=float, parse_constant=str)


def is_json(text: str) -> bool:
    return _OPENING.match(text) is not None


def json_tables(text: str, source: Interpretation, budget: limits.Budget) -> Iterator[Table]:
    if (opening := _OPENING.match(text)) and opening["call"]:
        text = text[opening.end("call") :].rstrip("; \n\t").removesuffix(")")
    documents = _documents(text)
    source = replace(source, format="json" if len(documents) == 1 else "jsonl")
    document = documents[0] if len(documents) == 1 else documents
    if layers := grid_layers(document):
        yield grid_data_table(layers, replace(source, format="nws-grid"), budget)
        return
    if isinstance(document, dict) and isinstance(document.get("observations"), list):
        document = {key: value for key, value in document.items() if key == "observations" or _is_scalar(value)}
    try:
        for count, table in enumerate(_tables(document, source, (), (), {}), 1):
            limits.check(count, limits.MAX_FILES, "tables")
            yield table
    except UnicodeEncodeError as error:
        raise InvalidInput("The JSON holds half of a surrogate pair. Remove it.", code="unreadable_file") from error


def _documents(text: str) -> list[Any]:
    documents: list[Any] = []
    place = 0
    try:
        while (space := _SPACE.match(text, place)) and space.end() < len(text):
            document, place = _DECODER.raw_decode(text, space.end())
            documents.append(document)
            limits.check(len(documents), limits.MAX_ROWS, "rows")
    except json.JSONDecodeError as error:
        detail = f"The JSON is invalid at line {error.lineno}, column {error.colno}: {error.msg}. Correct it there."
        raise InvalidInput(detail, code="unreadable_file") from error
    except RecursionError as error:
        raise InvalidInput("The JSON nests too deeply. Export it again.", code="unreadable_file") from error
    return documents


def _tables(
    node: Any,
    source: Interpretation,
    path: tuple[str, ...],
    preamble: tuple[tuple[str, ...], ...],
    units: Mapping[str, Any],
) -> Iterator[Table]:
    """Every table in a document, named by its path. The plain values around a table are its metadata."""
    here = replace(source, sheet="/".join(filter(None, (source.sheet, *path))) or None)
    if isinstance(node, list) and node:
        if all(isinstance(row, list) for row in node):
            if table := grid_table((_cells(row) for row in node), here):
                yield replace(table, preamble=preamble)
        elif isinstance(node[0], dict) and not _holds_rows(node[0]):
            yield _table(_by_key(node), here, preamble, units)
        elif isinstance(node[0], dict):
            limits.check(len(node), limits.MAX_FILES, "tables")
            for index, item in enumerate(node):
                yield from _tables(item, source, (*path, str(index)), preamble, {})
    elif isinstance(node, dict):
        preamble += tuple((key, cell_text(_cell(value))) for key, value in node.items() if _is_scalar(value))[:100]
        if columns := _by_column(node):
            yield _table(columns, here, preamble, units)
        elif not path and node and not any(isinstance(value, list | dict) for value in node.values()):
            yield _table(_by_key([node]), here, (), {})
        else:
            inner = {key: value for key, value in node.items() if not _is_scalar(value)}
            limits.check(len(inner), limits.MAX_FILES, "tables")
            for key, value in inner.items():
                meta = node.get("meta")
                beside = node.get(f"{key}_units") or (meta if isinstance(meta, dict) else node).get("units")
                yield from _tables(value, source, (*path, key), preamble, beside if isinstance(beside, dict) else {})


def _is_scalar(value: Any) -> bool:
    return not isinstance(value, list | dict)


def _is_rows(value: Any) -> bool:
    return isinstance(value, list) and len(value) > 1 and not _is_scalar(value[0])


def _holds_rows(node: Any) -> bool:
    return any(map(_holds_rows, node.values())) if isinstance(node, dict) else _is_rows(node)


def _by_key(records: list[Any]) -> dict[str, Sequence[Any]]:
    """Columns from a list of objects. A nested object gives columns such as "main.temp"."""
    for number, record in enumerate(records, 1):
        if not isinstance(record, dict):
            raise InvalidInput(f"Row {number} is not a JSON object, as the first row is.", code="unreadable_file")
    keys = dict.fromkeys(chain.from_iterable(records))
    limits.check_shape(len(records), len(keys))
    columns: dict[str, Sequence[Any]] = {}
    for key in keys:
        cells = [record.get(key) for record in records]
        if isinstance(next((cell for cell in cells if cell is not None), None), dict):
            inner = _by_key([cell if isinstance(cell, dict) else {"value": cell} for cell in cells])
            columns |= {f"{key}.{name}": found for name, found in inner.items()}
        else:
            columns[key] = cells
        limits.check_shape(len(records), len(columns))
    return columns


def _by_column(node: dict[str, Any]) -> dict[str, Sequence[Any]]:
    """Columns from an object of arrays, or from the layouts in which pandas writes a DataFrame."""
    names, rows = node.get("columns"), node.get("data")
    if isinstance(names, list) and isinstance(rows, list) and all(isinstance(row, list) for row in rows):
        if any(len(row) != len(names) for row in rows):
            raise InvalidInput('A row of "data" does not match "columns" in length.', code="ragged_row")
        node = {
            "index": node.get("index"),
            **dict(zip(map(str, names), map(list, zip(*rows, strict=True)), strict=False)),
        }
    elif node and is_date(next(iter(node))) and all(isinstance(each, dict) for each in node.values()):
        return {"timestamp": list(node), **_by_key(list(node.values()))}
    elif node and all(isinstance(each, dict) and each and is_date(next(iter(each))) for each in node.values()):
        times = list(dict.fromkeys(chain.from_iterable(node.values())))
        limits.check_shape(len(times), len(node))
        return {"timestamp": times, **{key: [each.get(time) for time in times] for key, each in node.items()}}
    arrays = {key: value for key, value in node.items() if isinstance(value, list) and value and _is_scalar(value[0])}
    if len(arrays) < 2 or any(map(_is_rows, node.values())):
        return {}
    if len(set(map(len, arrays.values()))) > 1:
        raise InvalidInput("The JSON's arrays differ in length. Write null for a missing value.", code="ragged_row")
    return dict(arrays)


def _table(
    cells: dict[str, Sequence[Any]],
    source: Interpretation,
    preamble: tuple[tuple[str, ...], ...],
    units: Mapping[str, Any],
) -> Table:
    count = max(map(len, cells.values()), default=0)
    limits.check_shape(count, len(cells))
    columns = tuple(
        replace(
            Column.of(name, _without_dotnet_dates(_cells(found))),
            note=str(units.get(key) or units.get(key.rpartition(".")[2], "")),
        )
        for name, (key, found) in zip(distinct_names(cells), cells.items(), strict=True)
    )
    # Names and metadata go into replies, so they must be whole characters too.
    "".join(chain((source.sheet or "",), *preamble, (column.title for column in columns))).encode()
    return Table(columns, np.arange(count) + 1, source, preamble)


def _cells(values: Sequence[Any]) -> Sequence[Cell]:
    return values if set(map(type, values)) <= {str, float} else list(map(_cell, values))


def _without_dotnet_dates(cells: Sequence[Cell]) -> Sequence[Cell]:
    if not str(next(filter(None, cells), "")).startswith("/Date("):
        return cells
    found = (_DOTNET_DATE.fullmatch(str(cell)) for cell in cells)
    return [
        f"{np.datetime64(round(int(match[1]) / 1000), 's')}Z" if match else cell
        for match, cell in zip(found, cells, strict=True)
    ]


def _cell(value: Any) -> Cell:
    if isinstance(value, str | float):
        return value
    return "" if value is None else json.dumps(value)[:100]
