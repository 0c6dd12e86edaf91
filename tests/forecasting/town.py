"""A synthetic town, and models of it that several test files share."""

import functools
from dataclasses import replace

import numpy as np

from forecasting import SeriesSettings, train
from forecasting.core.readings import Readings
from forecasting.evaluation.synthetic import synthetic_history
from forecasting.history import WeatherIssue

SETTINGS = SeriesSettings("America/New_York", country="US")
CLOCK = SETTINGS.clock
TOWN = synthetic_history(SETTINGS, "2021-01-01", "2024-01-10", seed=1)
TRAINED_TO = "2023-01-01"


@functools.cache
def trained(method="regression"):
    return train(TOWN.between(None, TRAINED_TO), method)


def values(forecast):
    return np.array([point.value for point in forecast.points])


def widths(forecast):
    return np.array([point.quantiles[0.95] - point.quantiles[0.05] for point in forecast.points])


def codes(forecast):
    return [warning.code for warning in forecast.warnings]


def measured(forecast, history=TOWN):
    return history.values("load", int(forecast.points[0].start.timestamp()), int(forecast.points[-1].end.timestamp()))


def covered(forecast, history=TOWN):
    low, high = np.array([(point.quantiles[0.05], point.quantiles[0.95]) for point in forecast.points]).T
    return (low <= measured(forecast, history)) & (measured(forecast, history) <= high)


def during(start, end=None, history=TOWN):
    clock = history.settings.clock
    return (history.times >= clock.time(start)) & (history.times < (clock.time(end) if end else history.end))


def with_load(load, history=TOWN):
    return replace(history, load=load)


def issue(issued_at, hours=72, error=0.0, every=1):
    """A forecast of the temperature that came to pass, plus ``error``."""
    start = CLOCK.floor(issued_at)
    times = np.arange(start, start + 3600 * hours, 3600)
    temperature = TOWN.values("temperature", start, start + 3600 * hours) + error
    readings = Readings(times, np.full(hours, 3600 * every), temperature).select(slice(None, None, every))
    return WeatherIssue(issued_at, {"temperature": readings})
