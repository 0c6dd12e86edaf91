"""Gives columns the units that are stated apart from their header: in a legend above it, or by their publisher."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from forecasting.ingest.names import squashed
from forecasting.ingest.publishers import NOAA_LOCAL, Publisher
from forecasting.ingest.table import TEXT, Column, Table
from forecasting.ingest.values.numbers import rough_number
from forecasting.ingest.values.units import is_unit, unit_in

_ENTRY = re.compile(r"[#%* ]*(?P<name>[^=:]{1,40}?) *[=:] *(?P<meaning>.+)")
_IN_BRACKETS = re.compile(r"[(\[]([^()\[\]]+)[)\]]")
_MILLIMETRES = re.compile(r"\bmm\b")
_CHECKED = re.compile(r"([-+]?[\d.]+)(?:,([0-9A-Z])|(s))")
_FAILED_CHECKS = "2367"
"""NOAA's quality codes for a suspect or an erroneous value."""
_HIGHEST_INCHES = 40
"""Air pressure is about 30 in inches of mercury, and about 1,000 in hectopascals."""


def with_legend(table: Table, publisher: Publisher) -> Table:
    """A unit in a column's own title stands."""
    units = {squashed(name): unit for name, _, unit in publisher.weather} | dict(_legend(table))
    if publisher is NOAA_LOCAL and _is_imperial(table):
        units |= {"hourlydrybulbtemperature": "°F", "hourlywindspeed": "mph"}
    if table.source.format == "influxdb":
        table = _with_field(table)
    columns = []
    for column in table.columns:
        # The DWD's column F is the wind, and no unit.
        unit = units.get(squashed(column.name)) if len(column.name) == 1 or not unit_in(column.title) else None
        if unit:
            column = replace(column, note=f"{column.note} {unit}".strip())
        columns.append(_without_quality_codes(column) if unit and publisher.quality_codes else column)
    return replace(table, columns=tuple(columns))


def _with_field(table: Table) -> Table:
    """InfluxDB's _value is whatever its _field says. Home Assistant puts the unit in _measurement."""
    field, measurement = (_only_value(table, name) for name in ("_field", "_measurement"))
    note = f"{field} {measurement if is_unit(measurement) else ''}".strip()
    return replace(table, columns=tuple(replace(c, note=note) if c.name == "_value" else c for c in table.columns))


def _only_value(table: Table, name: str) -> str:
    return table[name].cell(0) if name in table.names and (table[name].text == table[name].text[0]).all() else ""


def _legend(table: Table) -> Iterator[tuple[str, str]]:
    """From lines such as "T = temperature (in 0.1 °C)", and from "Temperature Units" above or beside "c"."""
    for key, value in table.facts:
        if squashed(key).endswith(("unit", "units")) and is_unit(value) and (unit := unit_in(value)):
            yield re.sub("units?$", "", squashed(key)), unit.name
    for row in table.preamble:
        if entry := _ENTRY.match(" ".join(row)[:400]):
            for text in (*_IN_BRACKETS.findall(entry["meaning"]), entry["meaning"]):
                text = text.removeprefix("in ")
                if _MILLIMETRES.search(text) or (is_unit(text) and unit_in(text)):
                    yield squashed(entry["name"]), found.name if (found := unit_in(text)) else "mm"
                    break


def _is_imperial(table: Table) -> bool:
    """NOAA's local data come in both systems, and name neither. The first version numbers its stations."""
    pressures = (table.find(f"Hourly{name}") for name in ("StationPressure", "AltimeterSetting", "SeaLevelPressure"))
    known = [value for each in pressures if each for cell in each.sample if (value := rough_number(cell)) > 0]
    if known:
        return bool(np.median(known) < _HIGHEST_INCHES)
    station = table.find("STATION")
    return not (station and station.sample and station.sample[0][:2].isalpha() and ":" not in station.sample[0])


def _without_quality_codes(column: Column) -> Column:
    """NOAA writes "+0123,1" for a value with its quality code, and "41s" for a suspect one."""

    def plain(cell: str) -> str:
        if not (match := _CHECKED.fullmatch(cell)):
            return cell
        return "suspect" if match[3] or match[2] in _FAILED_CHECKS else match[1]

    return replace(column, text=np.array([plain(cell) for cell in column.text.tolist()], TEXT))
