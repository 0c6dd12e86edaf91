"""Reads Green Button XML: the Atom feeds of NAESB's Energy Services Provider Interface (ESPI).

Each entry holds one resource. A MeterReading links to the ReadingType that gives its unit, and to its IntervalBlocks.
"""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from forecasting.core.clock import DAY
from forecasting.ingest import limits
from forecasting.ingest.sources import literals
from forecasting.ingest.sources.channels import Channel, channel_table, checked_time, unreadable
from forecasting.ingest.sources.elements import elements
from forecasting.ingest.table import Table
from forecasting.ingest.upload import Interpretation
from forecasting.ingest.values.conversion import tidy
from forecasting.ingest.wording import quoted

_ROOT = re.compile(r"<(?:\w+:)?feed\b")
_USAGE_POINT = re.compile(r"UsagePoint/([^/]+)", re.IGNORECASE)
# ESPI's codes for uom, flowDirection, commodity and accumulationBehaviour.
_UNITS = {"72": ("energy", "Wh"), "38": ("power", "W")}
_FLOWS = {"0": "delivered", "1": "delivered", "4": "net", "19": "received", "20": "total"}
_ELECTRICITY = ("0", "1", "2")
_REGISTERS = ("1", "2", "3", "9")
_LOAD = [f"{flow} {what}" for what in ("energy", "power", "energy register") for flow in ("delivered", "net")]
"""In order of preference."""
_LONGEST_READING = 400 * DAY


@dataclass
class _Entry:
    links: dict[str, list[str]] = field(default_factory=dict)
    reading_type: dict[str, str] = field(default_factory=dict)
    is_meter_reading: bool = False
    readings: list[tuple[int, int, float, int]] = field(default_factory=list)
    """The start, the length or 0, the value and the number of each."""

    def link(self, relation: str) -> str:
        return self.links.get(relation, [""])[0]


def is_green_button(text: str) -> bool:
    return _ROOT.search(text, 0, 2**13) is not None and ("naesb.org/espi" in text or "IntervalReading" in text)


def green_button_table(text: str, source: Interpretation) -> Table | None:
    entries = _entries(text)
    types = {entry.link("self"): entry.reading_type for entry in entries if entry.reading_type}
    linked = {
        href: kind
        for entry in entries
        if entry.is_meter_reading and (kind := next(filter(None, map(types.get, entry.links.get("related", []))), None))
        for href in (entry.link("self"), *entry.links["related"])
        if href
    }
    fallback = _only_type([entry.reading_type for entry in entries if entry.reading_type])
    blocks: dict[tuple[str, int], tuple[dict[str, str], list[tuple[int, int, float, int]]]] = {}
    for entry in filter(lambda entry: entry.readings, entries):
        own = entry.link("self") or entry.link("up")
        owners = (entry.link("up"), own.rpartition("/")[0], own.rpartition("/IntervalBlock")[0])
        if not (kind := next(filter(None, map(linked.get, owners)), fallback)):
            raise unreadable("The feed does not link its readings to a ReadingType, which gives their unit.")
        meter = match[1] if (match := _USAGE_POINT.search(own)) else ""
        blocks.setdefault((meter, id(kind)), (kind, []))[1].extend(entry.readings)
    if not blocks:
        return None
    channels = _apart([_channel(meter, kind, readings) for (meter, _), (kind, readings) in blocks.items()])
    names = {channel.name for channel in channels}
    return channel_table(channels, [name for name in _LOAD if name in names][:1], source)


def _entries(text: str) -> list[_Entry]:
    entries, entry, count = [], _Entry(), 0
    reading: dict[str, str] = {}
    for path, value, attributes in elements(text):
        name, parent = path[-1], path[-2] if len(path) > 1 else ""
        if name == "IntervalReading":
            count += 1
            entry.readings.append(_reading(reading, count))
            reading = {}
        elif parent == "IntervalReading" or path[-3:-1] == ("IntervalReading", "timePeriod"):
            reading[name] = value
        elif parent == "ReadingType":
            entry.reading_type[name] = value
        elif name == "MeterReading":
            entry.is_meter_reading = True
        elif name == "link" and parent == "entry":
            entry.links.setdefault(attributes.get("rel", ""), []).append(attributes.get("href", "").rstrip("/"))
        elif name == "entry":
            if entry.readings or entry.reading_type or entry.is_meter_reading:
                entries.append(entry)
            entry = _Entry()
    return entries


def _reading(fields: dict[str, str], number: int) -> tuple[int, int, float, int]:
    where = f"IntervalReading {number}"
    start = fields.get("start", "")
    return (
        checked_time(literals.number(start, where), f"{where}: its start {quoted(start)}"),
        literals.whole(fields.get("duration") or "0", where, 0, _LONGEST_READING),
        literals.number(fields.get("value", ""), where),
        number,
    )


def _only_type(types: list[dict[str, str]]) -> dict[str, str] | None:
    """For feeds whose links lead nowhere."""
    return types[0] if types and all(each == types[0] for each in types) else None


def _channel(meter: str, kind: dict[str, str], readings: list[tuple[int, int, float, int]]) -> Channel:
    starts, seconds, values, numbers = map(np.array, zip(*readings, strict=True))
    if not seconds.all():
        usual = literals.whole(kind.get("intervalLength", ""), "A reading has no duration", 1, _LONGEST_READING)
        seconds = np.where(seconds > 0, seconds, usual)
    code, flow = kind.get("uom", ""), kind.get("flowDirection") or "1"
    what, unit = _UNITS.get(code, (f"uom {code}", ""))
    name = f"{_FLOWS.get(flow, f'flow {flow}')} {what}"
    if (commodity := kind.get("commodity") or "1") not in _ELECTRICITY:
        name = f"{name} of commodity {commodity}"
    if kind.get("accumulationBehaviour") in _REGISTERS:
        name = f"{name} register"
    power = literals.whole(kind.get("powerOfTenMultiplier") or "0", "powerOfTenMultiplier", -12, 12)
    return Channel(name, unit, {"usage point": meter}, starts, seconds, tidy(values * 10.0**power), numbers)


def _apart(channels: list[Channel]) -> list[Channel]:
    """A feed may give the same energy by the day or the month as well. Those get columns of their own."""
    limits.check(len(channels), limits.MAX_SERIES, "channels")
    fine = {channel.name for channel in channels if channel.seconds.min() < DAY / 2}
    return [
        replace(each, name=f"{each.name} totals") if each.name in fine and each.seconds.min() >= DAY / 2 else each
        for each in channels
    ]
