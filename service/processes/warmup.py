"""Loads at start what the libraries would load on first use, so that no request or job waits for it."""

import ctypes
import importlib

from forecasting.series import SeriesSettings

_DEFERRED = ("lightgbm", "scipy.linalg", "scipy.special")
_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3
"""The options of mallopt(3)."""


def warm_up() -> None:
    for name in _DEFERRED:
        importlib.import_module(name)
    # Checking a country's code imports the calendars of all.
    SeriesSettings("UTC", country="US")
    _keep_freed_memory()


def _keep_freed_memory() -> None:
    """glibc hands a forecast's arrays back to the system, and faulting them in again took a third of its time."""
    if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
        mallopt(_TRIM_THRESHOLD, 32 * 2**20)
        mallopt(_MMAP_THRESHOLD, 16 * 2**20)
