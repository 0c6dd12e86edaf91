"""Converts temperatures, singly or in arrays, between the two units that a series or a station may have."""

from typing import TypeVar

from forecasting.core.arrays import Floats

_Degrees = TypeVar("_Degrees", float, Floats)


def to_fahrenheit(celsius: _Degrees) -> _Degrees:
    return celsius * 1.8 + 32


def to_celsius(fahrenheit: _Degrees) -> _Degrees:
    return (fahrenheit - 32) / 1.8


def converted_temperatures(values: Floats, source_unit: str, target_unit: str) -> Floats:
    """Each unit is "C" or "F"."""
    if source_unit == target_unit:
        return values
    return to_fahrenheit(values) if target_unit == "F" else to_celsius(values)
