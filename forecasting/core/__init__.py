"""What everything else stands on: the clock, the day grid, arrays and the registry of variables."""
