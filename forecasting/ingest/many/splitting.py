"""Finds out which series each reading of a table belongs to."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from forecasting.core.arrays import Ints
from forecasting.errors import InvalidInput
from forecasting.ingest import limits
from forecasting.ingest.table import TEXT, Column, Table, distinct_names
from forecasting.ingest.times.patterns import is_date
from forecasting.ingest.values.units import is_unit, unit_in
from forecasting.ingest.wording import listed, quoted
from forecasting.series import SeriesSettings

Lookup = Callable[[Collection[str]], Mapping[str, SeriesSettings]]
"""Gives the settings of those of some names that are series."""

_WITH_UNIT = re.compile(r"([^ (\[]+)([ (\[].*)")

LOAD, UNIT = "load", "load unit"
"""The columns that take the place of a column for each series."""


@dataclass(frozen=True)
class Split:
    table: Table
    """With a row for each series and time, and no column that names the series."""
    rows: Mapping[str, Ints]
    """Of each series, in the file's order."""
    settings: Mapping[str, SeriesSettings]


def by_row(table: Table, series_column: str, lookup: Lookup) -> Split:
    column = table.require(series_column, "series_column")
    if not column.filled.all():
        detail = f"{quoted(column.name)} is empty. Name a series in every row."
        raise table.refusal(column.filled.argmin(), detail, "unknown_series")
    codes, names = factorized(column)
    limits.check(len(names), limits.MAX_SERIES, "series")
    settings = lookup(names)
    if unknown := [name for name in names if name not in settings]:
        detail = f"there is no series {listed(unknown)}. Create what is missing, or take those rows out."
        raise table.refusal((codes == names.index(unknown[0])).argmax(), detail, "unknown_series")
    rows = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
    return Split(table.without([column.name]), dict(zip(names, rows, strict=True)), settings)


def by_column(table: Table, lookup: Lookup) -> Split:
    """A heading is a series' id, perhaps with a unit after it, as in "north (kW)"."""
    table = _with_header(table)
    bare = {name: found[1] for name in table.names if (found := _WITH_UNIT.fullmatch(name)) and is_unit(found[2])}
    settings = lookup([*table.names, *bare.values()])
    columns: dict[str, Column] = {}
    for column in table.columns:
        if (name := bare.get(column.name, column.name)) in settings and not any(map(is_date, column.sample[:1])):
            if name in columns:
                raise InvalidInput(f"The series {quoted(name)} has two columns. Keep one.", code="ambiguous_column")
            columns[name] = column
    shared = table.without(column.name for column in columns.values())
    if not columns or shared.find(LOAD) or shared.find(UNIT):
        raise unknown_columns([name for name in shared.names if not any(map(is_date, shared[name].sample[:1]))])
    limits.check(len(table) * len(columns), limits.MAX_ROWS, "readings")
    limits.check_shape(len(table) * len(columns), len(shared.columns) + 2)
    # The id is no part of the unit, though "feeder-kW" may look so.
    units = [unit_in(column.title.removeprefix(name)) for name, column in columns.items()]
    made = [replace(Column.joined(list(columns.values())), name=LOAD, note="")]
    if any(units):
        made.append(Column(UNIT, np.repeat(np.array([unit.name if unit else "" for unit in units], TEXT), len(table))))
    long = shared.select(np.tile(np.arange(len(table)), len(columns)))
    rows = np.arange(len(long)).reshape(len(columns), -1)
    return Split(replace(long, columns=(*long.columns, *made)), dict(zip(columns, rows, strict=True)), settings)


def unknown_columns(names: Collection[str]) -> InvalidInput:
    return InvalidInput(
        f"There is no series for {listed(names)}. Each column must be a time, weather, or headed by a series' id. If "
        "one column names each row's series, pass it as series_column.",
        code="unknown_series",
    )


def factorized(column: Column) -> tuple[Ints, list[str]]:
    """A number for each cell, and the text that each number stands for."""
    codes, texts = pd.factorize(np.array(column.strings().tolist(), object))
    return codes, texts.tolist()


def _with_header(table: Table) -> Table:
    """Where the ids are numbers, the header looks like data, and was taken for the first row."""
    first = [column.cell(0) for column in table.columns]
    if len(table) < 2 or table.source.header_row is not None or not table.is_document or any(map(is_date, first)):
        return table
    body = table.select(np.arange(1, len(table)))
    columns = tuple(replace(each, name=name) for each, name in zip(body.columns, distinct_names(first), strict=True))
    return replace(body, columns=columns, source=replace(table.source, header_row=int(table.rows[0])))
