"""The peer: mlforecast with a recursive LightGBM, on one thread. It needs the extra ``benchmarks``."""

import importlib.util
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from forecasting.core.arrays import Floats
from forecasting.core.clock import DAY
from forecasting.core.grid import interpolated
from forecasting.evaluation.measurements import Measurements
from forecasting.features.calendar import Calendar
from forecasting.history import History

NAME = "mlforecast"
MISSING = "mlforecast is not installed. Install the extra: pip install -e '.[benchmarks]'"
_CONTEXT_DAYS = 15


def installed() -> bool:
    return importlib.util.find_spec("mlforecast") is not None


def table(history: History) -> pd.DataFrame:
    """A row for each interval, with the local calendar and the measured weather.

    mlforecast takes no gaps and finds no faults, so it gets the load cleaned, with straight lines across the gaps.
    """
    days, slots = history.settings.clock.locate(history.times)
    calendar = Calendar(history.settings, days)
    temperature, day = pd.Series(interpolated(history.weather["temperature"])), history.settings.clock.slots
    return pd.DataFrame(
        {
            "unique_id": 0,
            "ds": np.arange(len(days)),
            "y": interpolated(Measurements.valid(history).history.load),
            "slot": slots,
            "weekday": calendar.weekday,
            "month": calendar.month,
            "season": calendar.season,
            "holiday": calendar.holiday.astype(int),
            **{name: interpolated(values) for name, values in history.weather.items()},
            # Without these two it is far worse than a careful user would make it.
            "mean_temperature": temperature.rolling(day, min_periods=1).mean(),
            "temperature_yesterday": temperature.shift(day).bfill(),
        }
    )


@dataclass(frozen=True)
class Peer:
    forecaster: Any
    slots: int

    @classmethod
    def fit(cls, rows: pd.DataFrame, slots: int) -> "Peer":
        """600 trees of 63 leaves, on eight lags, the mean of the last day, the calendar and the weather."""
        from lightgbm import LGBMRegressor
        from mlforecast import MLForecast
        from mlforecast.lag_transforms import RollingMean

        forecaster = MLForecast(
            {NAME: LGBMRegressor(n_estimators=600, num_leaves=63, learning_rate=0.05, n_jobs=1, verbose=-1)},
            freq=1,
            lags=[1, 2, slots, slots + 1, 2 * slots, 7 * slots, 7 * slots + 1, 14 * slots],
            lag_transforms={1: [RollingMean(slots)]},
        )
        return cls(forecaster.fit(rows, static_features=[]), slots)

    def next_day(self, rows: pd.DataFrame) -> Floats:
        """The day that follows its training, as a user of mlforecast would ask for it."""
        return self.forecaster.predict(self.slots, X_df=rows.drop(columns="y"))[NAME].to_numpy()

    def paths(self, history: History, moments: Sequence[int], steps: int) -> Floats:
        """(moments, steps): the intervals from each moment on. Each is a series of its own, so one call makes all."""
        rows, step = table(history), history.settings.clock.step
        firsts = (np.array(moments) - history.start) // step

        def windows(offsets: range) -> pd.DataFrame:
            places = (firsts[:, None] + np.array(offsets)).ravel()
            # Steps past the end of the history are never scored.
            chosen = rows.iloc[np.minimum(places, len(rows) - 1)].reset_index(drop=True)
            return chosen.assign(unique_id=np.repeat(np.arange(len(firsts)), len(offsets)), ds=places)

        past, future = windows(range(-_CONTEXT_DAYS * DAY // step, 0)), windows(range(steps)).drop(columns="y")
        found = self.forecaster.predict(steps, new_df=past, X_df=future).sort_values(["unique_id", "ds"])
        return found[NAME].to_numpy().reshape(len(firsts), steps)
