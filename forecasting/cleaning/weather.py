"""Faults in weather readings."""

import numpy as np

from forecasting.arrays import Floats, Ints
from forecasting.cleaning.reasons import IMPOSSIBLE
from forecasting.series import SeriesSettings


def weather_faults(variable: str, values: Floats, times: Ints, settings: SeriesSettings) -> Ints:
    return np.where((values < -90) | (values > 2000), IMPOSSIBLE, 0)
