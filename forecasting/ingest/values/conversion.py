"""Finds the unit of each column, and converts its values to the series' unit."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import HOUR
from forecasting.core.temperature import converted_temperatures
from forecasting.core.variables import WEATHER
from forecasting.errors import InvalidInput
from forecasting.ingest import names
from forecasting.ingest.context import Context
from forecasting.ingest.options import invalid_option
from forecasting.ingest.table import Column, Table
from forecasting.ingest.values.units import Unit, in_tenths, is_unit, tenth_of, unit_in
from forecasting.ingest.wording import duration, listed, quoted
from forecasting.series import WATTS

QUANTITIES = {
    "load": ("power", "energy", "other", "price"),
    **{name: variable.quantities for name, variable in WEATHER.items()},
}
_HOTTEST = {"C": 60, "F": 140}
_FULL_SHARE = 1.05
"""A share written as a fraction reaches this, since sensors overshoot a little."""
_FEWEST_FOR_SCALE = 12
_GRID_WATTS = 1e8
"""Meter portals export energy, and grid operators power. A load above this is taken to be a grid's."""


def find_unit(table: Table, column: Column, variable: str, in_cells: str | None, context: Context) -> Unit | None:
    """The sender's word, else the cells', the header's, a unit column's, a title's or the publisher's."""
    if variable in context.settings.inputs:
        return None
    if given := getattr(context.options, f"{variable}_unit", None):
        unit = _given(given, variable, context)
        # temperature_unit=C says which degrees, and does not deny a header's tenths of them.
        return tenth_of(unit) if variable != "load" and unit_in(column.title) == tenth_of(unit) else unit
    # Beside "Load E", the W of "Load W" is no unit.
    is_lettered = column.name[-2:-1] in " _" and any(
        each.name[:-1] == column.name[:-1] for each in table.others([column.name])
    )
    name = column.name[:-1] if is_lettered and variable == "load" else column.name
    usual = getattr(context.publisher, f"{variable}_unit", None)
    beside = unit_cells(table, column)
    for texts in ([in_cells or ""], [column.note], [name], beside, _titles(table), [usual or ""]):
        found = {unit.name: unit for unit in map(unit_in, texts) if unit and unit.quantity in QUANTITIES[variable]}
        if len(found) > 1:
            remedy = "Keep one with filter" + (f", or pass {variable}_unit." if variable == "load" else ".")
            detail = f"The file gives the units {listed(found)} for {quoted(column.name)}. {remedy}"
            raise InvalidInput(detail, code="ambiguous_unit")
        if found:
            return found.popitem()[1]
    return None


def unit_cells(table: Table, of: Column | None = None) -> list[str]:
    """What the table's columns of units hold, less those that are named for another column than ``of``."""
    columns = [column for column in table.columns if names.UNIT(column.name) and any(map(is_unit, column.sample))]
    if of is not None:
        others = {_stem(each.name) for each in table.others([of.name]) if not names.UNIT(each.name)} - {""}
        own = [column for column in columns if _stem(column.name) == _stem(of.name)]
        columns = own or [column for column in columns if _stem(column.name) not in others]
    return [cell for column in columns for cell in sorted(set(column.text.tolist()))[:100]]


def _stem(name: str) -> str:
    """The same for "dewpoint.value" and "dewpoint.unitCode"."""
    return " ".join(
        word for word in names.words(name).split() if word not in ("value", "code") and not names.UNIT(word)
    )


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
        choices = (
            "W, kW, MW or GW, or Wh, kWh, MWh or GWh for energy"
            if variable == "load"
            else "C, F or K, or 0.1C for tenths"
        )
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


def share_unit(values: Floats, unit: Unit | None, column: Column, context: Context) -> Unit | None:
    """The unit of a humidity or a cloud cover, where its values contradict its name or per cent."""
    known, name = values[values >= 0], quoted(column.name)
    if unit is not None:
        # The CF conventions' "cloud_area_fraction" is often given in per cent.
        return unit_in("%") if unit.name == "fraction" and (known > 2 * _FULL_SHARE).any() else unit
    if len(known) < _FEWEST_FOR_SCALE:
        return None
    if known.max() <= _FULL_SHARE and (known % 1).any():
        context.warn("assumed_unit", f"{name} lies between 0 and 1, so it was taken for a fraction.")
        return unit_in("fraction")
    if 7 <= known.max() <= 9 and not (known % 1).any():
        detail = f"{name} has no unit and was taken for per cent, but it runs only to {known.max():g}."
        context.warn("assumed_unit", f'{detail} If it is in oktas, add "(okta)" to its name and send it again.')
    return None


def check_energy_or_power(table: Table, column: Column, values: Floats, seconds: Ints, context: Context) -> None:
    """For load with no unit. In any row but an hour's, energy and average power are different numbers."""
    own = context.settings.unit
    if own not in WATTS or (seconds == HOUR).all() or names.POWER(column.name):
        return
    is_metered = WATTS[own] <= WATTS["kW"] and np.median(np.abs(values)) * WATTS[own] < _GRID_WATTS
    is_wide = table.source.layout == "wide"
    name = "The table" if is_wide else quoted(column.name)
    doubt = f"{name} gives no unit, and could be the energy in each {duration(seconds.min())} or the average power."
    if names.ENERGY(column.name) or (is_wide and is_metered):
        detail = f"{doubt} Pass load_unit, such as load_unit={own}h or load_unit={own}."
        raise InvalidInput(detail, code="ambiguous_unit")
    if is_wide or (is_metered and names.CONSUMPTION(column.name)):
        context.warn("assumed_unit", f"{doubt} It was taken for {own}; if it is energy, pass load_unit={own}h.")


def register_unit(unit: Unit | None, column: Column, context: Context) -> Unit | None:
    """The unit of a register's rise in an hour. With none, the register counts the series' unit times hours."""
    name, own = quoted(column.name), context.settings.energy_unit
    if unit is None:
        context.warn("assumed_unit", f"{name} gives no unit, and was taken to count {own}. load_unit overrides this.")
    elif unit.quantity == "power":
        detail = f"{name} is in {unit.name}, but a register counts energy. Pass load_unit={unit.name}h if it is one"
        raise InvalidInput(f"{detail}, or leave out cumulative.", code="ambiguous_unit")
    return replace(unit, quantity="power") if unit and unit.quantity == "energy" else unit


def _scaled(values: Floats, factor: Floats | float) -> Floats:
    return values if np.all(factor == 1) else tidy(values * factor)


def tidy(values: Floats) -> Floats:
    """Keeps 13 digits, so that 1234.5 kW is stored as exactly the 1.2345 MW of a clean file."""
    scale = 10.0 ** np.clip(12 - np.floor(np.log10(np.maximum(np.abs(values), 1e-10))), 0, 22)
    return np.round(values * scale) / scale


def _load(values: Floats, seconds: Ints, unit: Unit | None, column: Column, context: Context) -> Floats:
    own, name = context.settings.unit, quoted(column.name)
    if unit is None:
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


def _temperature(values: Floats, unit: Unit | None, column: Column, context: Context) -> Floats:
    own = context.settings.temperature_unit
    if unit is None:
        # A cold place's tenths have a median that could be degrees.
        cold = values[(values < context.settings.limits("temperature")[0]) & (values > -500)]
        if in_tenths(column.title) or len(np.unique(cold)) >= 5:
            detail = f"{quoted(column.name)} seems to be in tenths of a degree."
            raise InvalidInput(f"{detail} Pass temperature_unit=0.1C or 0.1F, or C or F if not.", code="ambiguous_unit")
        if len(values) >= 12 and (typical := np.median(values)) > _HOTTEST[own]:
            detail = f"{quoted(column.name)} is typically {typical:g}, which is no air temperature in °{own}."
            raise InvalidInput(f"{detail} Pass temperature_unit=C, F or K, or 0.1C for tenths.", code="ambiguous_unit")
        # A cool place's °F have a median that could be °C. A dead sensor's marker, such as 99.9, is one value.
        warm = values[(values > _HOTTEST[own]) & (values < _HOTTEST["F"])]
        if len(warm) > 0.01 * len(values) and len(np.unique(warm)) >= 5:
            detail = (
                f"{quoted(column.name)} has {len(warm):,} values over {_HOTTEST[own]}, which look like °F and not °C."
            )
            raise InvalidInput(
                f"{detail} Pass temperature_unit=F, 0.1C for tenths, or C if they are faults.", code="ambiguous_unit"
            )
        return values
    if unit.name == f"°{own}":
        return values
    celsius = (values - unit.zero) * unit.factor
    return np.round(converted_temperatures(celsius, "C", own), 10)
