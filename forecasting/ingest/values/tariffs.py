"""Notices when the chosen column or rows hold the load of one tariff only."""

import re
from collections.abc import Sequence

import numpy as np

from forecasting.core.arrays import Bools
from forecasting.errors import InvalidInput
from forecasting.ingest import names
from forecasting.ingest.context import Context
from forecasting.ingest.filters import by_column
from forecasting.ingest.table import Column, Table
from forecasting.ingest.values.numbers import is_numeric, rough_number
from forecasting.ingest.values.units import unit_in, without_unit
from forecasting.ingest.wording import listed, quoted

_TARIFF_WORDS = re.compile("tarif|peak")
"""These rule a column out as the whole load, but not as a part."""
_ROWS = 700
"""A week of quarter-hours, in which every tariff comes round."""
_MOST_COLUMNS = 50
_FEWEST_ROWS = 4


def check_columns(table: Table, chosen: Sequence[str], others: Sequence[Column], context: Context) -> None:
    """Looks for a column that has load just when the chosen ones have none."""
    rivals = [column for column in others[:_MOST_COLUMNS] if _may_be_part(column.title) and is_numeric(column)]
    if not rivals:
        return
    active = np.logical_or.reduce([_active(table[name], context) for name in chosen])
    found = [column.name for column in rivals if _takes_turns(active, column, table[chosen[0]], context)]
    if not found:
        return
    every = "&".join(f"load_column={name[:60]}" for name in (*chosen, *found))
    detail = f"{listed(found)} has load just when {listed(chosen)} has none, as another tariff does."
    if not context.options.load_columns:
        raise InvalidInput(f"{detail} Pass {every} to add them up, or name only one.", code="ambiguous_column")
    context.warn("partial_load", f"{detail} To add them up, pass {every}.")


def check_filter(table: Table, context: Context) -> None:
    """Looks in the whole table for tariffs that the filter leaves out."""
    for name, wanted in by_column(table, context.options.filter).items():
        if not all(map(names.TARIFF, wanted)) and not names.TARIFF(name):
            continue
        taken = {value.casefold() for value in wanted}
        cells = [cell for cell in dict.fromkeys(table[name].strings().tolist()) if cell.casefold() not in taken]
        rest = [cell for cell in cells if (names.TARIFF(cell) or names.TARIFF(name)) and cell and _may_be_part(cell)]
        if rest and all(map(_may_be_part, wanted)):
            detail = f"{quoted(name)} also holds {listed(rest)}. If the load is split by tariff, repeat filter for each"
            context.warn("partial_load", f"{detail}, as in filter={name[:60]}={rest[0][:60]}.")


def _may_be_part(title: str) -> bool:
    unit, words = unit_in(title), names.words(without_unit(title))
    words = _TARIFF_WORDS.sub("", words)
    return (unit is None or unit.quantity in ("power", "energy")) and not (
        names.FORECAST(words) or names.NOT_LOAD(words) or any(meaning(words) for meaning in names.WEATHER.values())
    )


def _active(column: Column, context: Context) -> Bools:
    cells = column.select(np.arange(min(len(column.text), _ROWS))).strings().tolist()
    values = np.clip([rough_number(cell) for cell in cells], -1e100, 1e100)
    return np.abs(np.diff(values) if context.options.cumulative else values) > 0


def _takes_turns(active: Bools, column: Column, chosen: Column, context: Context) -> bool:
    if (~active).sum() < _FEWEST_ROWS or unit_in(column.title) != unit_in(chosen.title):
        return False
    other = _active(column, context)
    is_flag = set(column.sample) <= {"0", "1"}
    switches = int((np.diff(active[active != other].astype(int)) != 0).sum())
    fills = (other & ~active).sum() >= max(_FEWEST_ROWS, (~active).sum() / 4)
    return bool(fills and switches >= 2 and (other & active).sum() <= switches and not is_flag)
