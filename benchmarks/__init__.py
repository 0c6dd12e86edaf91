"""Measurements of accuracy, calibration, speed and scale. Each runs as ``python -m benchmarks.NAME``."""
