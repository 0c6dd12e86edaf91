"""Solar generation behind the meter, estimated from how the net load falls when the sun shines.

A model adds the estimate back to the earlier load, forecasts that steadier gross load, and subtracts the day's own.
"""

from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import YEAR
from forecasting.core.grid import LOOKBACK
from forecasting.features.days import Days, Samples
from forecasting.features.sun import irradiance_under_cloud, panel_output, smoothed_irradiance, sun_heights

SUN_VARIABLES = ("irradiance", "cloud_cover")
"""What says how bright a day is, the better first."""
LEAST_SHARE = 0.1
"""Of the load's standard deviation. A smaller capacity may be no more than lights and heating turned down."""
SKY_HOURS = 1.0
"""Clouds at a station are not those over the panels, so the sky's clearness is smoothed. From the validation years."""
GROWTH_DAYS, GROWTH_YEARS_AHEAD = 400, 1.0
"""Growth is fitted to a history this long, and followed this far past training. Later growth is learnt online."""


@dataclass(frozen=True)
class Solar:
    latitude: float
    longitude: float
    variable: str
    capacity: float
    """In the load's unit, on ``last_day``."""
    growth: float
    """A year."""
    last_day: int

    @classmethod
    def fit(cls, days: Days, rows: Ints) -> "Solar | None":
        """Regresses each interval's change from the day before on that of a panel's output and of the temperature."""
        settings, variable = days.settings, next((name for name in SUN_VARIABLES if name in days.variables), None)
        if settings.coordinates is None or variable is None:
            return None
        rows = rows[days.calendar.day_off[rows] == days.calendar.day_off[rows - 1]]
        if len(rows) < LOOKBACK:
            return None
        samples, last_day = days.samples(rows), days.first_day + int(rows[-1])
        output = cls(*settings.coordinates, variable, 1.0, 0.0, last_day).output(samples)
        brighter = output[:, -1] - output[:, -2]
        terms = [brighter, brighter * (rows[:, None] - rows[-1]) / YEAR * (np.ptp(rows) >= GROWTH_DAYS)]
        if "temperature" in days.variables:
            today, yesterday = (samples.weather("temperature", back, 2) for back in (0, 1))
            terms += [today - yesterday, (today - today.mean()) ** 2 - (yesterday - today.mean()) ** 2]
        fall = days.target[rows - 1] - days.target[rows]
        lit = ~np.isnan(fall) & (output[:, -1] > 0)
        capacity, growth = np.linalg.lstsq(np.array(terms)[:, lit].T, fall[lit])[0][:2].tolist()
        if capacity <= LEAST_SHARE * np.nanstd(days.target):
            return None
        return cls(*settings.coordinates, variable, capacity, max(growth, 0.0), last_day)

    def output(self, samples: Samples) -> Floats:
        """(samples, LOOKBACK + 1, slots): on the days before each sample, and last on the day itself."""
        days = samples.calendar.days[:, None] + np.arange(-LOOKBACK, 1)
        heights = sun_heights(samples.settings.clock, self.latitude, self.longitude, days)
        sky = np.stack([samples.weather(self.variable, back) for back in range(LOOKBACK, -1, -1)], axis=1)
        irradiance = sky if self.variable == "irradiance" else irradiance_under_cloud(heights[0], sky)
        irradiance = smoothed_irradiance(heights[0], irradiance, SKY_HOURS)
        years = np.minimum((days - self.last_day) / YEAR, GROWTH_YEARS_AHEAD)
        return np.maximum(self.capacity + self.growth * years, 0)[..., None] * panel_output(heights, irradiance)
