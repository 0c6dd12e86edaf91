"""Loads at start what the libraries would load on first use, so that no request or job waits for it."""

import importlib

from forecasting.series import SeriesSettings

_DEFERRED = ("lightgbm", "scipy.linalg", "scipy.signal", "scipy.special")


def warm_up() -> None:
    for name in _DEFERRED:
        importlib.import_module(name)
    # Checking a country's code imports the calendars of all.
    SeriesSettings("UTC", country="US")
