"""Unfolds a table with a row for each day and a column for each interval."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from forecasting.errors import InvalidInput
from forecasting.ingest import limits, names
from forecasting.ingest.context import Context
from forecasting.ingest.table import TEXT, Column, Table, distinct_names
from forecasting.ingest.values.numbers import rough_number
from forecasting.ingest.values.units import unit_in, without_unit

_FEWEST_INTERVALS = 23
"""The hours of the day on which the clocks go forward."""
_TIME = r"\d\d?[ab]?:\d\d(?::00)?(?: ?[ap]m)?|\d\d? ?[ap]m"
_HEADING = re.compile(
    rf"(?P<prefix>[^\W\d_][^\d]{{0,20}}?)?[ _]*(?:(?P<clock>{_TIME})(?P<until> ?- ?(?:{_TIME}))?|(?P<number>\d{{1,4}}))"
    r""" ?(?P<mark>[abx*"']|dst)?(?P<again> \(\d+\)|\.1)?\W*""",
    re.IGNORECASE,
)
_COUNTS = re.compile(
    r"|h|he|hb|hr|hh|p|sp|tp|t|v|q|i|int|第|제|(hour|hora|ora|heure|stunde|uur|period|interval|value|load)[a-z ]*"
)
_WORD = r"(?:[^\d\s:~\u301c\uff5e\u2013-][^\d:~\u301c\uff5e\u2013-]{0,11})?"
_WORDED = rf"(\d\d?)(?:(?::|[^\W\d_]{{1,2}} ?)(\d[05])(?::00)?)? ?({_WORD})"
_WORDED_HEADING = re.compile(rf"(\D{{0,12}}){_WORDED}(?: ?[-~\u301c\uff5e\u2013] ?{_WORDED})?")
"""Such as 1時, 01 Uhr, 1h30, 1st hour and 0~1시."""


def _without_hour_word(heading: str) -> str:
    """The heading as it would be in English, with no word or sign after its numbers."""
    if not (match := _WORDED_HEADING.fullmatch(heading[:60])):
        return heading
    prefix, hour, minute, word, last_hour, last_minute, _ = match.groups("")
    if last_hour and (int(last_hour) - int(hour)) % 24 > 1:
        return heading
    if last_hour:
        return f"{prefix}{hour}:{minute or '00'}-{last_hour}:{last_minute or '00'}"
    side = "hour ending " if names.END(word) else "hour beginning " if names.START(word) else prefix
    return f"{side}{hour}:{minute}" if minute else f"{side}{hour}"


def interval_places(headings: Sequence[str]) -> dict[int, re.Match[str]]:
    """The columns that are a day's intervals, or nothing if the table is not of that kind."""
    if len(headings) < _FEWEST_INTERVALS:
        return {}
    found = {}
    for place, heading in enumerate(headings):
        heading = without_unit(heading).strip(" ([)]") if unit_in(heading) else heading
        match = _HEADING.fullmatch(heading) or _HEADING.fullmatch(_without_hour_word(heading))
        prefix = match["prefix"] or "" if match else ""
        if match and (match["clock"] or _COUNTS.fullmatch(names.words(prefix)) or names.HOUR(prefix)):
            found[place] = match
    clocks = {place: match for place, match in found.items() if match["clock"]}
    if len(clocks) >= _FEWEST_INTERVALS:
        return clocks
    numbers = list(dict.fromkeys(int(match["number"]) for match in found.values() if match["number"]))
    is_count = (
        len(numbers) >= _FEWEST_INTERVALS and min(numbers) <= 1 and max(numbers) - min(numbers) + 1 == len(numbers)
    )
    is_hhmm = (
        len(numbers) >= _FEWEST_INTERVALS
        and max(numbers) in (2300, 2330, 2345, 2400)
        and not any(n % 5 for n in numbers)
    )
    return found if not clocks and (is_count or is_hhmm) else {}


def unfold(table: Table, context: Context) -> tuple[Table, str] | None:
    """The long table and the variable that it holds, which is also the name of its column of values."""
    places = interval_places(table.names)
    if not places:
        return None
    if any(table.find(name) for name in context.options.value_columns):
        # The numbered columns are feeders or stations, and the sender has picked one.
        return None
    columns = [table.columns[place] for place in places]
    others = table.others(column.name for column in columns)
    limits.check_shape(len(table) * len(columns), len(others) + 2)
    labels, spare = _labels(list(places.values()))
    variable = _variable(table, others, columns[0], context)
    cells = Column.joined(columns)
    kept = np.ones((len(table), len(columns)), bool)
    for extra in np.flatnonzero(spare):
        # The columns for a repeated hour are empty or zero on every other day.
        kept[:, extra] = [abs(rough_number(cell)) > 0 for cell in columns[extra].strings().tolist()]
    row, place = np.nonzero(kept)
    first = next(iter(places.values()))
    prefix = names.words(first["prefix"] or "")
    side = " ending" if names.END(prefix) else " beginning" if names.START(prefix) else ""
    kind = "time" if first["clock"] or max(map(len, labels)) == 4 else "hour" if len(columns) <= 26 else "period"
    rest = replace(table, columns=tuple(others)).select(row)
    unit = unit_in(columns[0].title)
    made = distinct_names([*rest.names, f"{kind}{side}", variable])
    time = Column(made[-2], np.array(labels, TEXT)[place])
    values = replace(cells.select(place * len(table) + row), name=made[-1], note=unit.name if unit else "")
    source = replace(table.source, layout="wide", columns={variable: f"{columns[0].name} to {columns[-1].name}"})
    return replace(rest, columns=(*rest.columns, time, values), source=source), variable


def _labels(matches: list[re.Match[str]]) -> tuple[list[str], list[bool]]:
    """Each column's time as a cell would give it, and whether the column serves only the long day of autumn."""
    labels: list[str] = []
    spare = []
    usual = max(count for count in (23, 24, 48, 96, 144, 288, 1440) if count <= len(matches))
    for match in matches:
        label = (match["clock"] or match["number"]) + (match["until"] or "")
        mark = (match["mark"] or "").lower()
        is_midnight = re.fullmatch(r"0?0:00(:00)?|12(:00)? ?am", label, re.IGNORECASE)
        if is_midnight and match is matches[-1]:
            label = "24:00"
        again = mark not in ("", "a") or label in labels
        beyond = bool(match["number"]) and usual < int(match["number"]) <= usual + usual // 24 and usual > 23
        labels.append(label + ("b" if again and not match["until"] else "a" if mark == "a" else ""))
        spare.append(again or beyond)
    return labels, spare


def _variable(table: Table, others: list[Column], first: Column, context: Context) -> str:
    options = context.options
    if context.weather_only or (options.temperature_unit and not options.load_unit):
        return "temperature"
    if options.load_unit:
        return "load"
    texts = [first.title, *(" ".join(row) for row in table.preamble)]
    texts += [column.sample[0] for column in others if len(set(column.sample)) == 1]
    doubts = [names.WEATHER["temperature"](text) or "°" in text or names.FORECAST(text) for text in texts]
    if any(doubts) or any(names.STATION(column.name) for column in others):
        raise InvalidInput(
            "The table has a column for each interval, and its labels suggest weather or a forecast. Pass load_unit "
            "if it holds measured load, or temperature_unit if it holds temperatures.",
            code="ambiguous_column",
        )
    return "load"
