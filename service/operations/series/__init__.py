"""Series, their readings, events and adjustments."""
