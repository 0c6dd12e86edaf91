"""Finds loggers' codes for "no value", such as -999, where cleaning could no longer tell them from a reading."""

import numpy as np

from forecasting.cleaning.flats import SENTINEL_STEP, SENTINELS
from forecasting.core.arrays import Bools, Floats
from forecasting.core.variables import WEATHER
from forecasting.ingest.context import Context
from forecasting.ingest.table import Column
from forecasting.ingest.wording import counted, quoted

_CODES = np.union1d(SENTINELS, [-9999999, -9999.99, -7999, -6999, -999.99, -99.9, 9999.9, 2**31 - 1, 2**32 - 1])
_LEAST_CODE = 999


def is_sentinel(values: Floats) -> Bools:
    """A code far from all other values. With no other value, only a negative code counts."""
    coded = _CODES[np.searchsorted(_CODES[:-1], values)] == values
    if not coded.any() or coded.all():
        return coded & (values < 0)
    others = values[~coded]
    outside = np.maximum(others.min() - values, values - others.max())
    return coded & (outside > SENTINEL_STEP * np.abs(values))


def is_code_like(weather: Floats) -> Bools:
    """Unlike weather in a wrong unit, which is only somewhat out of range."""
    return is_sentinel(weather) | (np.abs(weather) >= _LEAST_CODE)


def hidden(variable: str, written: Floats, converted: Floats, is_averaged: Bools, context: Context) -> Bools:
    """A code that fills one interval is stored as it is, for cleaning to find. Any other would be hidden from it."""
    is_code = is_sentinel(written)
    at_risk = is_averaged | (is_code & (converted != written))
    if variable not in WEATHER:
        return at_risk & is_code
    low, high = context.settings.limits(variable)
    return (at_risk | bool(context.publisher.weather)) & ((converted < low) | (converted > high))


def report(dropped: Floats, column: Column, context: Context) -> None:
    if len(dropped):
        examples = ", ".join(f"{value:.10g}" for value in np.unique(dropped)[:5])
        detail = f"{quoted(column.name)} has {counted(len(dropped), 'value')} that cannot be a reading"
        context.warn("sentinel_values", f"{detail}, taken as missing: {examples}.")
