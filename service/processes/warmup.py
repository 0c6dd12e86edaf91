"""Loads at start what the libraries would load on first use, so that no request or job waits for it."""

import importlib

import holidays

_DEFERRED = ("lightgbm", "scipy.linalg", "scipy.signal", "scipy.special")


def warm_up() -> None:
    for name in _DEFERRED:
        importlib.import_module(name)
    # The first calendar of any country imports those of all.
    holidays.country_holidays("US")
