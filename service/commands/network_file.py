"""Reads the file of ``clearload setup`` into the body of POST /v1/series."""

import csv
import io
import math
import re
from collections.abc import Callable, Mapping
from typing import Any

import yaml

from service.commands.terminal import Failure

Item = dict[str, Any]

_SECTIONS = ("defaults", "stations", "series")
_LISTS = ("stations", "inputs", "members", "member_of", "like", "tags")
_BOOLEANS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def _finite(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise ValueError(text)
    return number


_TYPED: dict[str, tuple[Callable[[str], Any], str]] = {
    "resolution_minutes": (int, "a whole number"),
    "school_holidays": (lambda text: _BOOLEANS[text.lower()], "true or false"),
    **dict.fromkeys(("latitude", "longitude", "capacity"), (_finite, "a number with a decimal point")),
}


def read_network(content: bytes, defaults: Mapping[str, Any]) -> dict[str, list[Item]]:
    """The content tells CSV from YAML. ``defaults`` serve where neither a series nor the file gives a setting."""
    try:
        text = content.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        raise Failure(f"The file is not UTF-8 text (byte {error.start:,}). Save it as UTF-8.") from None
    is_yaml = re.search(rf"""^(\{{\s*)?["']?({"|".join(_SECTIONS)})["']?:""", text, re.MULTILINE)
    sections = _yaml_sections(text) if is_yaml else {"series": _csv_rows(text)}
    shared = {**defaults, **_typed(sections.get("defaults", {}), "defaults")}
    series = [shared | each for each in _items(sections, "series")]
    if not series and not sections.get("stations"):
        raise Failure(
            "The file lists no series. Give a CSV file with a column named id, or YAML with a list named series."
        )
    _fill_members(series)
    clock = {name: shared[name] for name in ("timezone", "temperature_unit") if name in shared}
    return {"series": series, "stations": [clock | each for each in _items(sections, "stations")]}


def _yaml_sections(text: str) -> dict[str, Any]:
    try:
        # This loader leaves every value as text. The usual one reads the country NO as false, and the id 010 as 8.
        found = yaml.load(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
    except (yaml.YAMLError, RecursionError) as error:
        raise Failure(f"The file is not valid YAML: {' '.join(str(error).split())}") from None
    if not isinstance(found, dict) or found.keys() - _SECTIONS:
        raise Failure(f"A YAML file has the sections {', '.join(_SECTIONS)}, and no others.")
    return found


def _csv_rows(text: str) -> list[Item]:
    delimiter = max(",;\t", key=text.partition("\n")[0].count)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True)
    try:
        header, rows = [name.strip() for name in next(reader, [])], []
        if "id" not in header or len(set(header)) < len(header):
            raise Failure("The first row must name each setting once, and one of its columns must be id.")
        for row in filter(any, reader):
            if len(row) != len(header):
                raise Failure(f"Line {reader.line_num} has {len(row)} cells, and the header has {len(header)}.")
            rows.append({name: cell.strip() for name, cell in zip(header, row, strict=True) if cell.strip()})
    except csv.Error as error:
        raise Failure(f"Line {reader.line_num} is not valid CSV: {error}.") from None
    return rows


def _items(sections: Mapping[str, Any], name: str) -> list[Item]:
    if not isinstance(listed := sections.get(name) or [], list):
        raise Failure(f"{name} must be a list, with a dash before each id.")
    return [_typed(each, f"Number {place:,} of {name}") for place, each in enumerate(listed, 1)]


def _typed(item: Any, where: str) -> Item:
    if not isinstance(item, dict):
        raise Failure(f"{where} must give settings by name, such as id: north.")
    where = repr(item["id"]) if isinstance(item.get("id"), str) else where
    return {name: _value(name, value, where) for name, value in item.items()}


def _value(name: str, value: Any, where: str) -> Any:
    if name in _LISTS and isinstance(value, list) and all(isinstance(each, str) for each in value):
        return value
    if not isinstance(value, str):
        raise Failure(f"{where}: {name} must be {'a list of names' if name in _LISTS else 'a single value'}.")
    is_empty = value in ("", "~", "null")
    if name in _LISTS:
        return [] if is_empty else re.findall(r"[^\s,;|]+", value)
    convert, kind = _TYPED.get(name, (str, "text"))
    try:
        return None if is_empty else convert(value)
    except (ValueError, KeyError):
        raise Failure(f"{where}: {name} must be {kind}, not {value[:40]!r}.") from None


def _fill_members(series: list[Item]) -> None:
    """An export from an asset register names each feeder's substation, and not each substation's feeders."""
    by_id = {each.get("id"): each for each in series}
    for each in series:
        for total in each.pop("member_of", ()):
            if total not in by_id:
                raise Failure(f"{each.get('id')!r} is a member_of {total!r}, which the file does not list. Add it.")
            if each.get("id") not in (members := by_id[total].get("members", [])):
                by_id[total]["members"] = [*members, each.get("id")]
