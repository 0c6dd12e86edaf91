"""Reads the grid data of the US National Weather Service, in which each value holds for a time of its own."""

from typing import Any

import numpy as np

from forecasting.core.clock import HOUR
from forecasting.ingest import limits
from forecasting.ingest.sources import literals
from forecasting.ingest.sources.channels import Channel, channel_table, unreadable
from forecasting.ingest.table import Table
from forecasting.ingest.upload import Interpretation
from forecasting.ingest.values.units import unit_in
from forecasting.ingest.wording import quoted

_LAYERS = ("temperature", "relativeHumidity", "windSpeed", "skyCover")


def grid_layers(document: Any) -> dict[str, dict[str, Any]]:
    """The layers of weather that have values. The JSON-LD form has no "properties" around them."""
    layers = document.get("properties", document) if isinstance(document, dict) else None
    found = {name: layers.get(name) for name in _LAYERS} if isinstance(layers, dict) else {}
    return {name: layer for name, layer in found.items() if isinstance(layer, dict) and _is_layer(layer.get("values"))}


def _is_layer(values: Any) -> bool:
    return isinstance(values, list) and bool(values) and all(isinstance(v, dict) and "validTime" in v for v in values)


def grid_data_table(layers: dict[str, dict[str, Any]], source: Interpretation, budget: limits.Budget) -> Table:
    """Each value is repeated for every hour that it holds."""
    return channel_table([_channel(name, layer, budget) for name, layer in layers.items()], [], source)


def _channel(name: str, layer: dict[str, Any], budget: limits.Budget) -> Channel:
    if (unit := unit_in(code := str(layer.get("uom")))) is None:
        raise unreadable(f"{name} is in the unit {quoted(code)}, which is not known. Fetch the grid data again.")
    spans, values = [], []
    for number, each in enumerate(layer["values"], 1):
        (start, _, length), where = str(each["validTime"]).partition("/"), f"Value {number} of {name}"
        spans.append((literals.moment(start, where), literals.seconds_of(length, where)))
        values.append(literals.number("" if each.get("value") is None else str(each["value"]), where))
    firsts, lengths = np.array(spans).T
    hours = -(-lengths // HOUR)
    limits.check(int(hours.sum()), budget.rows // len(_LAYERS), "hours")
    source = np.repeat(np.arange(len(hours)), hours)
    elapsed = (np.arange(len(source)) - (np.cumsum(hours) - hours)[source]) * HOUR
    seconds = np.minimum(lengths[source] - elapsed, HOUR)
    return Channel(name, unit.name, {}, firsts[source] + elapsed, seconds, np.array(values)[source], source + 1)
