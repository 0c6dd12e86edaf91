"""The published experiments, rerun under their own protocols."""
