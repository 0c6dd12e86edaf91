"""Synthetic load and weather for demonstrations and tests. None of it was ever measured."""

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import DAY, HOUR, YEAR, Moment
from forecasting.core.smoothing import decaying_sums
from forecasting.core.temperature import converted_temperatures
from forecasting.features.calendar import Calendar
from forecasting.history import History
from forecasting.series import SeriesSettings


def synthetic_history(settings: SeriesSettings, start: Moment, end: Moment, seed: int = 0) -> History:
    """A synthetic town of about 1,000 units that heats, cools, uses less on days off and grows 2% a year.

    For a given start and seed, a later end only adds intervals.
    """
    clock = settings.clock
    times = np.arange(clock.ceil(clock.time(start, "start")), clock.floor(clock.time(end, "end")), clock.step)
    days, slots = clock.locate(times)
    hours = (slots + 0.5) / clock.per_hour
    calendar = Calendar(settings, days)

    def noise(stream: int, spread: float, hours: float) -> Floats:
        return _autoregression(times, np.random.default_rng([seed, stream]), spread, np.exp(-clock.step / HOUR / hours))

    def bump(centre: float, width: float) -> Floats:
        return np.exp(-0.5 * ((hours - centre) / width) ** 2)

    celsius = 12 - 11 * np.cos(2 * np.pi * (times / DAY - 20) / YEAR) - 4 * np.cos(2 * np.pi * (hours - 3.5) / 24)
    celsius += noise(0, 3.5, 60)
    decay = np.exp(-clock.step / HOUR / 5)
    felt = celsius[:1] + decaying_sums((1 - decay) * (celsius - celsius[:1]), decay)
    work = np.where(calendar.day_off, 0.35, 1.0)
    shape = 0.7 + 0.22 * bump(19, 2.3) + work * (0.17 * bump(8, 1.6) + 0.27 * bump(13.5, 3.6))
    comfort = 1 + 0.013 * np.maximum(13 - felt, 0) + 0.024 * np.maximum(felt - 20, 0)
    growth = 1.02 ** ((times - times[:1]) / DAY / YEAR)
    load = 1000 * shape * comfort * growth * np.exp(noise(1, 0.013, 18) + noise(2, 0.005, 0.7))
    temperature = converted_temperatures(celsius, "C", settings.temperature_unit)
    first = int(times[0]) if len(times) else clock.phase
    return History(settings, first, load.round(1), {"temperature": temperature.round(1)})


def _autoregression(times: Ints, random: np.random.Generator, spread: float, decay: float) -> Floats:
    """A first-order autoregression with this standard deviation."""
    return decaying_sums(spread * np.sqrt(1 - decay**2) * random.standard_normal(len(times)), decay)
