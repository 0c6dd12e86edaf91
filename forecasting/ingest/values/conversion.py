"""Finds the unit of each column, and converts its values to the series' unit."""

from collections.abc import Iterable

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import HOUR
from forecasting.core.variables import WEATHER
from forecasting.errors import InvalidInput
from forecasting.ingest import names
from forecasting.ingest.context import Context
from forecasting.ingest.options import invalid_option
from forecasting.ingest.table import Column, Table
from forecasting.ingest.values.units import Unit, is_unit, unit_in
from forecasting.ingest.wording import duration, listed, quoted
from forecasting.series import WATTS

QUANTITIES = {
    "load": ("power", "energy", "other", "price"),
    **{name: variable.quantities for name, variable in WEATHER.items()},
}
_HOTTEST = {"C": 60, "F": 140}


def find_unit(table: Table, column: Column, variable: str, in_cells: str | None, context: Context) -> Unit | None:
    """The sender's word, else the cells', the header's, a unit column's, a title's or the publisher's."""
    if variable in context.settings.inputs:
        return None
    if given := getattr(context.options, f"{variable}_unit", None):
        return _given(given, variable, context)
    # Beside "Load E", the W of "Load W" is no unit.
    is_lettered = column.name[-2:-1] in " _" and any(
        each.name[:-1] == column.name[:-1] for each in table.others([column.name])
    )
    name = column.name[:-1] if is_lettered and variable == "load" else column.name
    usual = getattr(context.publisher, f"{variable}_unit", None)
    for texts in ([in_cells or ""], [column.note], [name], unit_cells(table), _titles(table), [usual or ""]):
        found = {unit.name: unit for unit in map(unit_in, texts) if unit and unit.quantity in QUANTITIES[variable]}
        if len(found) > 1:
            remedy = "Keep one with filter" + (f", or pass {variable}_unit." if variable == "load" else ".")
            detail = f"The file gives the units {listed(found)} for {quoted(column.name)}. {remedy}"
            raise InvalidInput(detail, code="ambiguous_unit")
        if found:
            return found.popitem()[1]
    return None


def unit_cells(table: Table) -> list[str]:
    """What the table's columns of units hold."""
    columns = [column for column in table.columns if names.UNIT(column.name) and any(map(is_unit, column.sample))]
    return [cell for column in columns for cell in sorted(set(column.text.tolist()))[:100]]


def _titles(table: Table) -> Iterable[str]:
    """Titles such as "All values in kW", but not facts such as "Capacity: 40 MW" or names such as "Feeder F"."""
    for row in table.preamble:
        line = " ".join(row).strip()
        unit = unit_in(line) if len(line) < 200 else None
        is_fact = any(word.replace(".", "").isdigit() and is_unit(after) for word, after in _pairs(line))
        is_name = len(line.rpartition(" ")[2]) == 1 and not names.UNIT(line)
        if unit and unit.quantity not in ("other", "price", "share") and not is_fact and not is_name:
            yield line


def _pairs(line: str) -> Iterable[tuple[str, str]]:
    words = line.replace(",", "").split()
    return ((word, after) for word, after in zip(words, words[1:], strict=False) if after[0] not in "([")  # noqa: RUF007


def _given(text: str, variable: str, context: Context) -> Unit:
    unit = unit_in(text) if is_unit(text) else None
    if variable == "load" and text == context.settings.unit and text not in WATTS:
        return Unit(text, "other")
    if unit is None or unit.quantity not in QUANTITIES[variable][:2]:
        choices = "W, kW, MW or GW, or Wh, kWh, MWh or GWh for energy" if variable == "load" else "C, F or K"
        raise invalid_option(f"{variable}_unit {quoted(text)} is unknown. Use {choices}.")
    return unit


def convert(
    values: Floats, seconds: Ints, variable: str, unit: Unit | None, column: Column, context: Context
) -> Floats:
    """``values`` are in order of time, and each covers its ``seconds``."""
    if variable == "load":
        return _load(values, seconds, unit, column, context)
    if variable == "temperature":
        return _temperature(values, unit, column, context)
    if unit is None:
        return values
    return _scaled(values, unit.factor * (HOUR / seconds if unit.quantity == "irradiation" else 1))


def _scaled(values: Floats, factor: Floats | float) -> Floats:
    return values if np.all(factor == 1) else _tidy(values * factor)


def _tidy(values: Floats) -> Floats:
    """Keeps 13 digits, so that 1234.5 kW is stored as exactly the 1.2345 MW of a clean file."""
    scale = 10.0 ** np.clip(12 - np.floor(np.log10(np.maximum(np.abs(values), 1e-10))), 0, 22)
    return np.round(values * scale) / scale


def _load(values: Floats, seconds: Ints, unit: Unit | None, column: Column, context: Context) -> Floats:
    own, name = context.settings.unit, quoted(column.name)
    _check_register(values, unit, column, context)
    if unit is None:
        if own in WATTS and names.ENERGY(column.name) and not names.POWER(column.name) and (seconds != HOUR).any():
            raise InvalidInput(
                f"{name} gives no unit, and could be the energy in each {duration(seconds.min())} or the average "
                f"power. Pass load_unit, such as load_unit={own}h or load_unit={own}.",
                code="ambiguous_unit",
            )
        return values
    if own not in WATTS:
        if unit.name.casefold() != own.casefold():
            detail = (
                f"{name} is in {unit.name}, but the series' unit {quoted(own)} is only a label: nothing was converted."
            )
            context.warn("unit_not_converted", detail)
        return values
    if unit.quantity not in ("power", "energy"):
        raise InvalidInput(
            f"{name} is in {unit.name}, which does not convert to {own}. Pick another load_column, or pass load_unit "
            "to say what the numbers should count as.",
            code="ambiguous_unit",
        )
    return _scaled(values, unit.factor / WATTS[own] * (HOUR / seconds if unit.quantity == "energy" else 1))


def _check_register(values: Floats, unit: Unit | None, column: Column, context: Context) -> None:
    """A meter's register counts up for ever; what it shows is not the energy of one interval."""
    steps = np.diff(values)
    if len(steps) < 3 or (steps < 0).any() or (steps > 0).mean() < 0.5 or (unit and unit.quantity != "energy"):
        return
    detail = f"{quoted(column.name)} only ever rises, like a meter's register. Load is the difference between readings"
    if names.REGISTER(column.name) and len(steps) >= 12:
        raise InvalidInput(f"{detail}: send those differences.", code="cumulative_load")
    if unit and len(steps) >= 23:
        context.warn("cumulative_load", f"{detail}; if it is one, delete these observations and send the differences.")


def _temperature(values: Floats, unit: Unit | None, column: Column, context: Context) -> Floats:
    own = context.settings.temperature_unit
    if unit is None:
        if len(values) >= 12 and (typical := np.median(values)) > _HOTTEST[own]:
            detail = f"{quoted(column.name)} is typically {typical:g}, which is no air temperature in °{own}."
            raise InvalidInput(f"{detail} Pass temperature_unit=C, F or K.", code="ambiguous_unit")
        # A cool place's °F have a median that could be °C. A dead sensor's marker, such as 99.9, is one value.
        warm = values[(values > _HOTTEST[own]) & (values < _HOTTEST["F"])]
        if len(warm) > 0.01 * len(values) and len(np.unique(warm)) >= 5:
            detail = (
                f"{quoted(column.name)} has {len(warm):,} values over {_HOTTEST[own]}, which look like °F and not °C."
            )
            raise InvalidInput(f"{detail} Pass temperature_unit=F, or C if they are faults.", code="ambiguous_unit")
        return values
    if unit.name == f"°{own}":
        return values
    celsius = (values - unit.zero) * unit.factor
    return np.round(celsius * 1.8 + 32 if own == "F" else celsius, 10)
