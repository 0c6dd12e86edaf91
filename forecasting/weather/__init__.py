"""The weather that a forecast sees: measured, forecast or estimated, and how wrong it may be."""
