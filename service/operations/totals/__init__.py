"""Totals of stored series."""
