"""Finds the readings that a meter or a thermometer got wrong. Nothing here alters a value."""

from forecasting.cleaning.load import load_faults
from forecasting.cleaning.reasons import REASONS
from forecasting.cleaning.report import Flag, quality
from forecasting.cleaning.weather import weather_faults

__all__ = ["REASONS", "Flag", "load_faults", "quality", "weather_faults"]
