"""The neuro-fuzzy regression machine for the daily peak."""
