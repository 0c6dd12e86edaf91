"""Totals: series that are the sum of other series, whose forecasts add up."""
