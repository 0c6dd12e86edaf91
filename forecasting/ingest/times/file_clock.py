"""Decides which clock a file's times are on, where they carry no offset."""

import re
from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Ints
from forecasting.core.clock import DAY, HOUR
from forecasting.errors import InvalidInput
from forecasting.ingest import names
from forecasting.ingest.context import Context
from forecasting.ingest.options import invalid_option
from forecasting.ingest.publishers import STANDARD_TIME
from forecasting.ingest.table import Table
from forecasting.ingest.times.zones import ABBREVIATIONS, PREVAILING, Zone, named_zone
from forecasting.ingest.wording import quoted

_EXPLICIT = re.compile(r"(?:UTC|GMT) ?[-+\u2212] ?\d\d?(?::?\d\d)?|[A-Z]+(?:/[A-Z_]+)+(?:[-+]\d+)?", re.IGNORECASE)
_ABOUT_TIMES = re.compile(r"\b(time ?zone|zeitzone|fuseau|tz|times|timestamps|hours|zeiten)\b")
_ZONE_COLUMN = re.compile(r"time ?zone|zeitzone|utc ?offset|^tz$")
_OFFSET_KEY = re.compile(
    r"(time ?zone|zeitzone|tz|(utc|gmt|tz|time ?zone) ?offset)( (in )?(h|hours|minutes|seconds|utc))?"
)
_OFFSET_FACT = re.compile(r"([^=:]{2,30})[=:] *(\S+)")
_NUMERIC_OFFSET = re.compile(r"[-+]?[0-9]{1,5}(\.[0-9]{1,2})?")
_RECENT = 1_736_899_200
"""15 January 2025."""
_DATED = re.compile(r"\d{4}|\d:\d\d:")


@dataclass(frozen=True)
class FileClock:
    zone: Zone
    stated: bool
    """False if it is only the series' zone, for want of any other."""
    literal: Zone | None = None
    """Where a header says just "EST" or "CET": that offset all year, which it may mean or not."""
    standard_of: Zone | None = None
    """The zone whose standard time it is. ``settled`` looks that up for the file's own years."""


def clock_in(text: str, own: Zone) -> FileClock | None:
    """The clock that a column's name or a title mentions."""
    for match in _EXPLICIT.finditer(text[:200]):
        if ("/" in match[0] or match[0][:3].upper() in ("UTC", "GMT")) and (zone := named_zone(match[0])):
            return FileClock(zone, True)
    if names.STANDARD_TIME(text):
        return _standard(own)
    words = names.words(text).upper().split()
    # Two letters are a zone only in capitals: "Date et heure" is not Eastern Time.
    if name := next((w for w in words if w in PREVAILING and (len(w) > 2 or re.search(rf"[(_ ]{w}\)?$", text))), None):
        return FileClock(Zone(PREVAILING[name]), True)
    found = [word for word in words if word in ABBREVIATIONS and word not in ("Z", "WEST", "IST")]
    if not found:
        return None
    literal, region = Zone.at(own.abbreviation(found[0])), Zone(ABBREVIATIONS[found[0]][1])
    if region.name == "UTC" or literal.fixed != ABBREVIATIONS[found[0]][0]:
        return FileClock(literal, True)
    return FileClock(region, True, literal if len(found) == 1 else None)


def _standard(own: Zone) -> FileClock:
    return FileClock(own.standard(_RECENT), True, standard_of=own)


def zone_in_cell(cell: str, column: str) -> Zone | None:
    """In a column of offsets, hours east of UTC need no sign."""
    is_unsigned = "offset" in names.words(column) and cell[:1].isdigit()
    return named_zone(f"+{cell}" if is_unsigned else cell)


def find_clock(table: Table, titles: list[str], context: Context) -> FileClock:
    """``titles`` are those of the time columns in use."""
    own, given = Zone(context.settings.timezone), context.options.timezone
    in_header = next((clock for title in titles if (clock := clock_in(title, own))), None)
    if given is not None:
        if (zone := named_zone(given)) is None:
            detail = f"timezone {quoted(given)} is unknown. Use an IANA name such as Europe/Paris, or UTC-05:00."
            raise invalid_option(detail)
        if in_header is None or in_header.zone.fixed is None or in_header.zone == zone or in_header.standard_of:
            return FileClock(zone, True)
        context.warn("option_ignored", f"timezone was ignored: the header says that times are {in_header.zone.name}.")
    usual = FileClock(Zone(context.publisher.timezone), True) if context.publisher.timezone else None
    if context.publisher.timezone == STANDARD_TIME:
        usual = _standard(own)
    if own.name == "UTC" and any(clock and clock.standard_of for clock in (in_header, usual)):
        detail = "The file is on its station's standard time, which a zone of UTC does not tell."
        raise InvalidInput(f"{detail} Pass timezone, such as timezone=UTC-05:00.", code="ambiguous_timezone")
    if in_header and not (in_header.literal and usual):
        return in_header
    if found := usual or _in_preamble(table, own):
        return found
    for key, value in _zone_facts(table)[:1]:
        detail = f"The file's {quoted(key)} is {quoted(value)}, which is not a known zone, so times with no offset"
        context.warn("assumed_timezone", f"{detail} were taken for {own.name}. timezone overrides this.")
    for column in table.columns:
        cells = column.sample if _ZONE_COLUMN.search(names.words(column.name)) else []
        if cells and not any(zone_in_cell(cell, column.name) for cell in cells):
            detail = f"{quoted(cells[0])} in {quoted(column.name)} is not a known zone, so times with no offset"
            context.warn("assumed_timezone", f"{detail} were taken for {own.name}. timezone overrides this.")
    return FileClock(own, False)


def _in_preamble(table: Table, own: Zone) -> FileClock | None:
    facts = table.facts
    for key, value in facts:
        if names.squashed(key) == "utcoffsetseconds" and re.fullmatch(r"-?[0-9]{1,5}", value.strip()):
            return FileClock(Zone.at(int(value)), True)
    for line in [" ".join(fact) for fact in facts]:
        if _ABOUT_TIMES.search(names.words(line)) and not _DATED.search(line) and (clock := clock_in(line, own)):
            return clock
    return next((FileClock(zone, True) for fact in _zone_facts(table) if (zone := _offset_in(*fact, own))), None)


def _zone_facts(table: Table) -> list[tuple[str, str]]:
    in_one_cell = [match.groups() for row in table.preamble if (match := _OFFSET_FACT.fullmatch(" ".join(row).strip()))]
    facts = [(key, value) for key, value in (*in_one_cell, *table.facts) if _OFFSET_KEY.fullmatch(names.words(key))]
    return [(key, value) for key, value in facts if value and len(value) < 60]


def _offset_in(key: str, value: str, own: Zone) -> Zone | None:
    """Hours east of UTC. Minutes are signed either way, and a bare number may be a code, so those must fit ``own``."""
    if not _NUMERIC_OFFSET.fullmatch(value) or re.fullmatch(r"[-+]0\d[03]0", value):
        return named_zone(value)
    number = float(value)
    if abs(number) <= 14 and number * 4 % 1 == 0 and (value[0] in "+-" or not number or "offset" in names.words(key)):
        return Zone.at(int(number * HOUR))
    kept = own.offsets(_RECENT + np.array([0, 180 * DAY])).tolist()
    return next((Zone.at(east) for east in kept if east in (number * HOUR, number * 60, -number * 60, number)), None)


def check_assumed(table: Table, titles: list[str], walls: Ints, zone: Zone, context: Context) -> None:
    """Says that a file of weather was taken to be on the series' clock, since weather services seldom keep that."""
    is_own_form = titles == ["timestamp"] and not table.preamble and not any(map(names.STATION, table.names))
    if not len(walls) or is_own_form or table.source.format == "dataframe":
        return
    passes = zone.passes(walls)
    repeated = walls[passes.repeated]
    skips_an_hour = (np.diff(walls - passes.first) > 0) & (np.diff(walls) <= 2 * HOUR)
    is_shown = len(np.unique(repeated)) < len(repeated) or skips_an_hour.any()
    if (
        (walls != passes.first).any()
        and not is_shown
        and not any(n.code == "assumed_timezone" for n in context.warnings)
    ):
        context.warn(
            "assumed_timezone",
            f"The file names no clock, so its times were taken for {zone.name}. Weather services often keep UTC or "
            f"standard time: if so, pass timezone=UTC or timezone={zone.standard(int(walls[0])).name}.",
        )


def settled(clock: FileClock, walls: Ints) -> FileClock:
    """Tells by the clock changes in a file whether its "EST" follows daylight saving. ``walls`` have values."""
    if clock.standard_of and len(walls):
        return FileClock(clock.standard_of.standard(int(np.median(walls))), True)
    if clock.literal is None or not len(walls):
        return clock
    passes = clock.zone.passes(walls)
    offsets = (walls - passes.first)[np.argsort(walls, kind="stable")]
    if passes.skipped.any() or (offsets == clock.literal.fixed).all():
        return FileClock(clock.literal, True)
    repeated = walls[passes.repeated]
    changes = np.flatnonzero(np.diff(offsets) > 0)
    if len(np.unique(repeated)) < len(repeated) or (np.diff(np.sort(walls))[changes] <= 2 * HOUR).any():
        return FileClock(clock.zone, True)
    if len(repeated):
        return FileClock(clock.literal, True)
    raise InvalidInput(
        f"The file names a clock of {clock.literal.name} for dates on which {clock.zone.name} keeps another. Pass "
        f"timezone={clock.literal.name} if it keeps that offset all year, or timezone={clock.zone.name} if not.",
        code="ambiguous_timezone",
    )
