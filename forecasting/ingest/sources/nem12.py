"""Reads NEM12, the interval data of AEMO's Meter Data File Format Specification.

A 200 record opens a channel of a meter, a 300 record holds a day of it, and 400 records give the quality of parts of
that day. Days are on market time, which is UTC+10 all year.
"""

import re
from dataclasses import dataclass, field

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.clock import DAY, HOUR
from forecasting.errors import Notice
from forecasting.ingest import limits
from forecasting.ingest.sources import literals
from forecasting.ingest.sources.channels import Channel, channel_table, unreadable
from forecasting.ingest.sources.delimited import quoted_rows
from forecasting.ingest.table import Table
from forecasting.ingest.upload import Interpretation
from forecasting.ingest.values.conversion import tidy
from forecasting.ingest.wording import counted, quoted

_OPENING = re.compile(r"\s*(?:100,NEM1[23]\b|200,[^\n]*\n\s*300,\d{8},)", re.IGNORECASE)
_QUALITY = re.compile(r"[AEFNSV]\d{0,2}")
_MARKET_OFFSET = 10 * HOUR
_IN_KILO = {"wh": ("kWh", 1e-3), "mwh": ("kWh", 1e3), "kwh": ("kWh", 1.0), "w": ("kW", 1e-3), "mw": ("kW", 1e3)}
_IMPORT = "E"
"""The suffix of energy that the customer takes. B is what it gives back, and Q and K are reactive."""


@dataclass
class _Stream:
    nmi: str
    suffix: str
    unit: str
    seconds: int
    days: list[int] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    values: list[Floats] = field(default_factory=list)
    estimated: int = 0


def is_nem12(head: str) -> bool:
    return _OPENING.match(head) is not None


def nem12_table(text: str, source: Interpretation, budget: limits.Budget, warnings: list[Notice]) -> Table | None:
    streams: list[_Stream] = []
    count = 0
    for line, row in enumerate(quoted_rows(text, source.delimiter or ","), 1):
        kind, where = row[0].strip() if row else "", f"Row {line}"
        if kind == "200":
            streams.append(_stream(row, where))
            limits.check(len(streams), budget.rows // 24, "channels")
        elif kind == "300" and streams:
            count += DAY // streams[-1].seconds
            limits.check(count, budget.rows, "readings")
            _add_day(streams[-1], row, line, "." if source.delimiter == ";" else ",")
        elif kind == "400" and streams and streams[-1].days and len(row) > 3:
            first = literals.whole(row[1], where, 1, DAY // streams[-1].seconds)
            last = literals.whole(row[2], where, first, DAY // streams[-1].seconds)
            _apply_quality(streams[-1], slice(first - 1, last), row[3].strip())
        elif kind == "250":
            raise unreadable("The file is NEM13, which holds a meter's totals and no intervals. Ask for NEM12.")
        elif kind not in ("100", "500", "900") and any(row):
            raise unreadable(f"{where}: {quoted(kind)} is not a NEM12 record that can stand here. Export it again.")
    if not (streams := [each for each in streams if each.days]):
        return None
    imports = [each for each in streams if each.suffix.startswith(_IMPORT)]
    if estimated := sum(each.estimated for each in imports):
        warnings.append(Notice("estimated_values", f"The file marks {counted(estimated, 'value')} as estimated."))
    return channel_table(list(map(_channel, streams)), sorted({each.suffix for each in imports}), source)


def _stream(row: list[str], where: str) -> _Stream:
    if len(row) < 9 or not (row[4].strip() and row[7].strip()):
        raise unreadable(f"{where}: a 200 record needs its suffix, unit and interval length. Export it again.")
    minutes = literals.whole(row[8], where, 1, 60)
    if 60 % minutes:
        raise unreadable(f"{where}: intervals of {minutes} minutes do not fill an hour. Export it again.")
    return _Stream(row[1].strip(), row[4].strip().upper(), row[7].strip(), 60 * minutes)


def _add_day(stream: _Stream, row: list[str], line: int, mark: str) -> None:
    """``mark`` is what a comma in a number stands for."""
    count, where = DAY // stream.seconds, f"Row {line}"
    cells, quality = row[2 : count + 2], "".join(row[count + 2 : count + 3]).strip()
    if len(cells) < count or not (_QUALITY.fullmatch(quality) or not any(row[count + 2 :])):
        raise unreadable(f"{where}: the day does not have the {count} values of its 200 record. Export it again.")
    stream.days.append(literals.moment(row[1].strip()[:10], where) - _MARKET_OFFSET)
    stream.lines.append(line)
    stream.values.append(np.array([literals.number(cell.strip().replace(",", mark), where) for cell in cells]))
    _apply_quality(stream, slice(count), quality)


def _apply_quality(stream: _Stream, intervals: slice, quality: str) -> None:
    """N is null data, which is written as zero. E, S and F are estimates and substitutes."""
    if quality.startswith("N"):
        stream.values[-1][intervals] = np.nan
    elif quality.startswith(("E", "S", "F")):
        stream.estimated += len(stream.values[-1][intervals])


def _channel(stream: _Stream) -> Channel:
    # A new meter may count in another unit than the old one.
    unit, factor = _IN_KILO.get(stream.unit.lower(), (stream.unit.lower(), 1.0))
    offsets, values = np.arange(0, DAY, stream.seconds), np.concatenate(stream.values)
    return Channel(
        stream.suffix,
        unit,
        {"NMI": stream.nmi},
        np.add.outer(stream.days, offsets).ravel(),
        np.full(len(values), stream.seconds),
        values if factor == 1 else tidy(values * factor),
        np.repeat(stream.lines, len(offsets)),
    )
