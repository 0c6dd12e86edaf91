"""Faults in load readings."""

import numpy as np

from forecasting.arrays import Floats, Ints
from forecasting.cleaning.reasons import SPIKE
from forecasting.series import SeriesSettings


def load_faults(values: Floats, times: Ints, settings: SeriesSettings) -> Ints:
    faults = np.zeros(len(values), np.int8)
    known = np.flatnonzero(~np.isnan(values))
    if len(known) > 24:
        low, middle, high = np.percentile(values[known], [5, 50, 95])
        faults[(np.abs(values - middle) > 2 * (high - low)) | ((values == 0) & (low > high / 4))] = SPIKE
    return faults
