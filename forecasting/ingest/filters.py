"""Keeps the rows that the sender's ``filter`` asks for."""

import numpy as np

from forecasting.errors import InvalidInput
from forecasting.ingest.table import Table
from forecasting.ingest.wording import listed, quoted


def filtered(table: Table, conditions: tuple[str, ...]) -> Table:
    """A row must meet every condition. A value matches exactly or, if none does, in any letter case."""
    for condition in conditions:
        name, _, value = condition.partition("=")
        column = table.require(name.strip(), "filter")
        text, value = column.strings(), value.strip()
        present = [cell for cell in dict.fromkeys(text.tolist()) if cell or not value]
        found = [value] if value in present else [cell for cell in present if cell.casefold() == value.casefold()]
        if not found:
            detail = f"filter: no row has {quoted(value)} in {quoted(column.name)}, which holds {listed(present)}."
            raise InvalidInput(detail, code="no_matching_rows")
        table = table.select(np.logical_or.reduce([text == cell for cell in found]))
    return table
