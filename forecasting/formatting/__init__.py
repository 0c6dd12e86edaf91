"""Forecasts and explanations, written out for people."""
