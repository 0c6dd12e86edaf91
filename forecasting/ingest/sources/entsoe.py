"""Reads the market documents (IEC 62325-451) in which ENTSO-E's Transparency Platform answers."""

import re

import numpy as np

from forecasting.errors import InvalidInput
from forecasting.ingest import limits
from forecasting.ingest.sources import literals
from forecasting.ingest.sources.channels import Channel, channel_table, unreadable
from forecasting.ingest.sources.elements import elements
from forecasting.ingest.table import Table
from forecasting.ingest.upload import Interpretation
from forecasting.ingest.wording import quoted

_ROOT = re.compile(r"<(?:\w+:)?\w+_MarketDocument\b")
_TOTAL_LOAD, _REALISED = "A65", "A16"
_FIXED_BLOCKS, _VARIABLE_BLOCKS = "A01", "A03"
_UNITS = {"MAW": "MW", "KWT": "kW", "MWH": "MWh", "KWH": "kWh"}
_LOAD = "actual total load"

_Fields = dict[str, str]


def is_market_document(text: str) -> bool:
    return _ROOT.search(text, 0, 2**13) is not None


def market_table(text: str, source: Interpretation, budget: limits.Budget) -> Table | None:
    """The standard puts a document's and a time series' own fields before their periods."""
    fields: dict[str, _Fields] = {level: {} for level in ("document", "TimeSeries", "Period", "Point")}
    channels: list[Channel] = []
    points: list[tuple[str, str]] = []
    count = 0
    for path, value, _ in elements(text):
        name = path[-1]
        if name == "Point":
            points.append((fields[name].get("position", ""), fields[name].get("quantity", "")))
        elif name == "Period" and points:
            channels.append(_channel(fields, points, count, budget))
            count, points = count + len(channels[-1].starts), []
        elif path[-2:] == ("Reason", "text") and path[0].startswith("Acknowledgement"):
            raise InvalidInput(f"ENTSO-E answered with no data: {quoted(value)}. Ask it again.", code="no_table")
        if name in fields:
            fields[name] = {}
        elif len(path) == 2 or (level := next((each for each in reversed(path) if each in fields), None)):
            fields["document" if len(path) == 2 else str(level)][name] = value
    if not channels:
        return None
    return channel_table(channels, [_LOAD] if any(each.name == _LOAD for each in channels) else [], source)


def _channel(fields: dict[str, _Fields], points: list[tuple[str, str]], before: int, budget: limits.Budget) -> Channel:
    """One period. ``before`` counts the readings of the earlier ones."""
    document, series, period = fields["document"], fields["TimeSeries"], fields["Period"]
    where = f"The Period from {quoted(period.get('start', ''))}"
    start, end = (literals.moment(period.get(name, ""), where) for name in ("start", "end"))
    step = literals.seconds_of(period.get("resolution", ""), where)
    length = (end - start) // step
    positions = np.array([literals.whole(position, where, 1, length) for position, _ in points])
    values = np.array([literals.number(quantity, where) for _, quantity in points])
    curve = series.get("curveType") or _FIXED_BLOCKS
    if curve not in (_FIXED_BLOCKS, _VARIABLE_BLOCKS):
        raise unreadable(f"{where} has curve type {quoted(curve)}. Only A01 and A03 are read.")
    limits.check(before + (length if curve == _VARIABLE_BLOCKS else len(points)), budget.rows, "readings")
    if curve == _VARIABLE_BLOCKS:
        # A point holds until the next, and the last until the period ends. In A01 a missing position is a gap.
        order = np.argsort(positions, kind="stable")
        values = np.repeat(values[order], np.diff(positions[order], append=length + 1))
        positions = np.arange(positions.min(), length + 1)
    code = series.get("quantity_Measure_Unit.name") or series.get("quantity_Measurement_Unit.name", "")
    if code not in _UNITS:
        raise unreadable(f"{where} is in the unit {quoted(code)}. Only {', '.join(_UNITS)} are read.")
    if document.get("type") != _TOTAL_LOAD:
        name = f"quantity {series.get('psrType', '')}".strip()
    else:
        name = _LOAD if document.get("process.processType") == _REALISED else "total load forecast"
    area = next((value for key, value in series.items() if key.endswith("Domain.mRID")), "")
    keys = {"area": area, "resolution": period["resolution"]}
    rows = before + 1 + np.arange(len(values))
    return Channel(name, _UNITS[code], keys, start + (positions - 1) * step, np.full(len(values), step), values, rows)
