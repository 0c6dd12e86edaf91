"""Model files: the current format, and an upgrade from each released one."""
