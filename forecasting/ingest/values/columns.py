"""Decides which column holds the load, and which hold the weather."""

import re
from collections.abc import Sequence

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.variables import VARIABLES, WEATHER_VARIABLES
from forecasting.errors import InvalidInput
from forecasting.ingest import names
from forecasting.ingest.context import Context
from forecasting.ingest.options import invalid_option
from forecasting.ingest.table import Column, Table
from forecasting.ingest.values.conversion import QUANTITIES, unit_cells
from forecasting.ingest.values.numbers import is_numeric, rough_number
from forecasting.ingest.values.units import unit_in, without_unit
from forecasting.ingest.wording import listed, quoted

_STANDARD_HEIGHT = re.compile(r"\b(2|10) ?m\b|\bair\b|\bshortwave\b|\bglobal\b|\btotal\b|\brelative\b")
_BRACKETS = re.compile(r"[(\[][^()\[\]]*[)\]]$")
_COMPARED_ROWS = 50


def find_inputs(table: Table, context: Context) -> dict[str, str]:
    """The column of each of the series' inputs that the table has, unless the sender named it for another use."""
    options, inputs = context.options, context.settings.inputs
    unused = options.load_columns if context.weather_only else ()
    given = [name for name in (options.timestamp_column, *options.value_columns) if name not in unused]
    free = table.others(column.name for name in given if name and (column := table.find(name)))
    found: dict[str, str] = {}
    for variable in inputs:
        matches = [
            column.name
            for column in free
            if names.squashed(variable) in map(names.squashed, (column.name, _BRACKETS.sub("", column.name)))
            and (column.name == variable or column.name not in inputs)
        ]
        if len(matches) > 1 or (matches and matches[0] in found.values()):
            detail = (
                f"It is unclear which of {listed(matches)} is the input {variable}. Rename the columns that are not."
            )
            raise InvalidInput(detail, code="ambiguous_column")
        if matches:
            found[variable] = matches[0]
    return found


def find_values(table: Table, time_columns: Sequence[str], inputs: int, context: Context) -> dict[str, str]:
    """The name of the column for the load and for each weather variable that the table has.

    Of several columns of load, it is the first. The file's columns of inputs are not in ``table``; ``inputs``
    says how many it has.
    """
    options = context.options
    named = {
        variable: [table.require(name, f"{variable}_column").name for name in options.columns_of(variable)]
        for variable in (WEATHER_VARIABLES if context.weather_only else VARIABLES)
    }
    taken = [*time_columns, *(name for each in named.values() for name in each)]
    if len(set(taken)) < len(taken):
        raise invalid_option("timestamp_column, load_column and the weather's parameters must name different columns.")
    found = {variable: each[0] for variable, each in named.items() if each}
    doubtful = {}
    for variable in WEATHER_VARIABLES:
        if variable not in found:
            choices = _weather(table.others([*taken, *found.values()]), variable, context)
            if len(choices) == 1:
                found[variable] = choices[0].name
            elif choices:
                doubtful[variable] = [column.name for column in choices]
    rest = table.others([*taken, *found.values(), *(name for each in doubtful.values() for name in each)])
    seeks_load = "load" not in found and not context.weather_only and not context.publisher.weather
    if seeks_load and (load := _load(table, rest, bool(found), inputs, context)):
        found = {"load": load.name, **found}
    for variable, choices_ in doubtful.items():
        detail = f"{listed(choices_)} could each be the {variable}. Pass {variable}_column."
        if "load" not in found and variable == "temperature":
            raise InvalidInput(detail, code="ambiguous_column")
        context.warn("ambiguous_column", f"{detail} None was stored.")
    for variable, name in found.items():
        twins = [other for other in table.names if re.fullmatch(rf"{re.escape(name)} \(\d+\)", other)]
        if twins and variable in ("load", "temperature") and not named[variable]:
            detail = f"Several columns have the same name: {listed([name, *twins])}. Pass {variable}_column."
            raise InvalidInput(detail, code="ambiguous_column")
    if not found and not inputs:
        wanted, remedy = ("weather", "temperature") if context.weather_only else ("load or weather", "load")
        detail = f"No column is named as measured {wanted}" if not context.weather_only else "No column holds weather"
        others = listed(column.name for column in rest) or "the time alone"
        detail = f"{detail}: the file has {others}. Pass {remedy}_column"
        other_remedy = ", or name a column in the series' inputs" if rest else ""
        raise InvalidInput(f"{detail}{other_remedy}.", code="no_value_column")
    return found


def load_columns(table: Table, first: str, context: Context) -> tuple[str, ...]:
    """The columns that add up to the load, of which ``find_values`` gave the first."""
    if table.source.layout == "wide":
        return (first,)
    named = tuple(table.require(name, "load_column").name for name in context.options.load_columns)
    return named or table.load_columns or (first,)


def _quantity(column: Column) -> str | None:
    unit = unit_in(column.title)
    return unit.quantity if unit else None


def _weather(columns: list[Column], variable: str, context: Context) -> list[Column]:
    if listed_columns := context.publisher.weather:
        by_name = {names.squashed(column.name): column for column in columns if is_numeric(column)}
        wanted = [names.squashed(name) for name, meaning, _ in listed_columns if meaning == variable]
        return [by_name[name] for name in wanted if name in by_name][:1]

    def fits(column: Column) -> bool:
        quantity, title = _quantity(column), column.title
        named = names.WEATHER[variable](title) or (
            variable == "wind_speed" and quantity == "speed" and names.WIND(title)
        )
        return (
            (named or (variable == quantity == "temperature" and "°" in title))
            and quantity in (None, *QUANTITIES[variable])
            and not names.OTHER_WEATHER(title)
            and not names.LOAD(title)
            and (context.weather_only or not names.FORECAST(title))
            and is_numeric(column)
            and not (variable == "humidity" and _is_rainfall(column))
        )

    exact = [column for column in columns if names.squashed(without_unit(column.name)) == names.squashed(variable)]
    found = exact or list(filter(fits, columns))
    found = [column for column in found if not names.NARROWER_WEATHER(column.title)] or found
    usual = [column for column in found if _STANDARD_HEIGHT.search(names.words(column.title))]
    return usual if len(usual) == 1 else found


def _is_rainfall(column: Column) -> bool:
    """KNMI's RH is the hour's rain. Air is never so dry as a column that is mostly zero."""
    values = np.array([rough_number(cell) for cell in column.sample])
    return len(names.words(column.name)) <= 2 and bool(((values <= 0) & (values >= -1)).mean() >= 0.5)


def _load(table: Table, columns: list[Column], has_weather: bool, inputs: int, context: Context) -> Column | None:
    if table.load_columns is not None:
        return table[table.load_columns[0]] if table.load_columns else None
    usual = table.find(context.publisher.load_column) if context.publisher.load_column else None
    if usual or (usual := next((c for c in columns if c.title.casefold() == "load"), None)):
        return usual
    possible = [column for column in columns if _could_be_load(column, context.settings.unit)]
    named = [column for column in possible if names.LOAD(without_unit(column.title))]
    plain = list(filter(_is_plain, named))
    numeric = list(filter(is_numeric, possible))
    if len(plain) == 1 and not (len(named) > 1 and plain[0].name[-2:].upper() in (" W", "_W")):
        return plain[0]
    choices = (
        [column for column in named if column in numeric]
        or [
            column
            for column in numeric
            if _quantity(column) in ("power", "energy", "other")
            or names.POWER(column.name)
            or names.ENERGY(column.name)
        ]
        or [column for column in numeric if names.VALUE(column.name) or names.ELECTRICITY(column.name)]
    )
    if len(choices) == 1:
        rivals = [column for column in numeric if column is not choices[0] and _is_rival(column, choices[0])]
        if not rivals:
            _check_description(table, choices[0])
            return choices[0]
        choices += rivals
    if total := _total(choices or numeric):
        detail = f"{quoted(total.name)} was taken for the load, as it is the sum of the others. load_column overrides."
        context.warn("assumed_load_column", detail)
        return total
    if choices:
        detail = f"{listed(column.name for column in choices)} could each be the load. Pass load_column."
        raise InvalidInput(detail, code="ambiguous_column")
    if has_weather or inputs:
        ruled_out = [column for column in columns if names.LOAD(column.title)]
        _check_weather_alone(table, numeric, ruled_out, inputs, context)
    return None


def _check_weather_alone(
    table: Table, unknown: list[Column], ruled_out: list[Column], inputs: int, context: Context
) -> None:
    """Unknown columns may be the load, unless the file is mostly weather or the sender came for its temperature."""
    unknown = [column for column in unknown if not names.TIME(column.name)]
    varying = [column for column in unknown if len(set(column.sample)) > 1 or len(table) == 1]
    doubt = f"If one of {listed(column.name for column in unknown or ruled_out)} is the load, pass load_column."
    weather = sum(map(_is_weather, table.names))
    if len(varying) >= weather + inputs and varying and not context.options.value_columns:
        remedy = "To store only the weather, pass temperature_column." if weather else "If none is, leave them out."
        raise InvalidInput(f"{doubt} {remedy}", code="ambiguous_column")
    if unknown or ruled_out:
        context.warn("no_load_column", f"Only weather was stored. {doubt}")


def _could_be_load(column: Column, series_unit: str) -> bool:
    title, unit = without_unit(column.title), unit_in(column.title)
    # The C of "Feeder C" and the MS of "Load MS" look like units of weather, so those rule nothing out.
    return (
        (unit is None or unit.quantity in ("power", "energy", "temperature", "speed") or unit.name == series_unit)
        and "°" not in column.title
        and not (names.FORECAST(title) or names.NOT_LOAD(title) or _is_weather(title))
        and not any(meaning(title) for meaning in (names.YEAR, names.MONTH, names.DAY, names.MINUTE))
    )


def _is_weather(text: str) -> bool:
    return any(meaning(text) for meaning in names.WEATHER.values()) or (
        names.OTHER_WEATHER(text) and not names.LOAD(text)
    )


def _is_plain(column: Column) -> bool:
    """Whether its name says "the load" and no more, unlike "North load" or "Load adjusted"."""
    title = without_unit(column.title) if _quantity(column) in ("power", "energy", "other") else column.title
    words = names.words(title).split()
    return all(
        any(meaning(word) for meaning in (names.LOAD, names.LOAD_FILLER, names.POWER, names.ENERGY)) for word in words
    )


def _some(column: Column) -> Floats:
    rows = np.linspace(0, len(column.text) - 1, _COMPARED_ROWS).astype(int)
    values = np.array([rough_number(cell) for cell in column.select(rows).strings().tolist()])
    return np.where(np.abs(values) < 1e100, values, np.nan)


def _is_rival(column: Column, chosen: Column) -> bool:
    """A column of unknown meaning that varies at about the same size could as well be the load."""
    theirs, ours = (values[~np.isnan(values)] for values in (_some(column), _some(chosen)))
    if names.TIME(column.name) or len(set(theirs)) < 2 or not len(ours):
        return False
    return bool(np.abs(ours).mean() / 5 < np.abs(theirs).mean() < 5 * np.abs(ours).mean())


def _total(columns: list[Column]) -> Column | None:
    if len(columns) < 3:
        return None
    values = np.array([_some(column) for column in columns])
    values = values[:, ~np.isnan(values).any(axis=0)]
    totals = np.flatnonzero(np.isclose(2 * values, values.sum(axis=0), rtol=2e-3).all(axis=1))
    return columns[totals[0]] if len(totals) == 1 and values.size else None


def _check_description(table: Table, chosen: Column) -> None:
    """A column called "value" or "MW" holds whatever the other cells of its rows say that it does."""
    if names.LOAD(chosen.title):
        return
    constant = [each for each in table.columns if len(set(each.sample)) == 1 and not is_numeric(each)]
    # Neither a utility called "Gas and Electric" nor CAISO's item SYS_FCST_ACT_MW describes something else.
    labels = [each.sample[0] for each in constant if not names.PLACE(each.name)]
    units = [cell for cell in unit_cells(table) if (unit := unit_in(cell)) and unit.quantity not in ("power", "energy")]
    forecasts = [text for text in labels if names.FORECAST(text) and not names.ACTUAL(text)]
    wrong = forecasts or [text for text in labels if names.NOT_LOAD(text) or _is_weather(text)]
    if found := wrong or (units if len(units) == len(unit_cells(table)) else []):
        raise InvalidInput(
            f"The rows describe {quoted(chosen.name)} as {quoted(found[0])}, which is not measured load. Pass "
            f"load_column or temperature_column to store it all the same.",
            code="no_value_column",
        )
