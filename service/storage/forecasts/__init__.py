"""Forecasts, and the archive of issued ones."""
