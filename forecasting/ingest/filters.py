"""Keeps the rows that the sender's ``filter`` asks for."""

from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting.core.arrays import Ints
from forecasting.errors import InvalidInput
from forecasting.ingest.table import Table
from forecasting.ingest.wording import listed, quoted


def by_column(table: Table, conditions: tuple[str, ...]) -> dict[str, list[str]]:
    """The values that are asked for in each column."""
    wanted: dict[str, list[str]] = {}
    for condition in conditions:
        name, _, value = condition.partition("=")
        wanted.setdefault(table.require(name.strip(), "filter").name, []).append(value.strip())
    return wanted


def filtered(table: Table, conditions: tuple[str, ...]) -> Table:
    """A row must have one of the values for each column. A value matches exactly or, failing that, in any case."""
    for name, values in by_column(table, conditions).items():
        text = table[name].strings()
        present, found = list(dict.fromkeys(text.tolist())), []
        for value in values:
            cells = [value] if value in present else [cell for cell in present if cell.casefold() == value.casefold()]
            if not cells:
                held = listed(filter(None, present))
                detail = f"filter: no row has {quoted(value)} in {quoted(name)}, which holds {held}."
                raise InvalidInput(detail, code="no_matching_rows")
            found += cells
        kept = np.zeros(len(table), bool)
        for cell in found:
            kept |= text == cell
        table = replace(table.select(kept), summed_over=table.summed_over + (name,) * (len(set(values)) > 1))
    return table


def filter_groups(table: Table) -> Ints | None:
    """Where a filter kept several values of a column, which of them each row has, numbered from 0."""
    groups = None
    for name in filter(table.names.__contains__, table.summed_over):
        codes, labels = pd.factorize(np.array(table[name].strings().tolist(), object))
        groups = codes if groups is None else pd.factorize(groups * len(labels) + codes)[0]
    return groups
