"""The sun's position, and the output that a solar panel would give under it."""

from functools import lru_cache

import numpy as np
from astral.julian import julianday_to_juliancentury
from astral.sun import eq_of_time, sun_declination

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import DAY, HOUR, Clock
from forecasting.core.smoothing import neighbours

TILT_DEGREES = 30
"""Panels are taken to face the equator at a usual roof's pitch."""
SOLAR_CONSTANT = 1361.0
"""In W/m²."""
_JULIAN_DAY_OF_1970 = 2440588.0
_LOWEST_SUN = 0.1
"""The sine of an elevation of about 6°. Below it, direct light cannot be told from measurements on the horizontal."""
_BLOCK = 256


def sun_heights(clock: Clock, latitude: float, longitude: float, days: Ints) -> Floats:
    """(2, ..., slots) for local days: the cosine of the sun's angle to the vertical, and to the panel's normal."""
    low, high = int(days.min()) // _BLOCK, int(days.max()) // _BLOCK
    return _heights(clock, latitude, longitude, low, high)[:, days - low * _BLOCK]


@lru_cache(maxsize=64)
def _heights(clock: Clock, latitude: float, longitude: float, low: int, high: int) -> Floats:
    days = np.arange(low * _BLOCK, (high + 1) * _BLOCK)
    centuries = [julianday_to_juliancentury(_JULIAN_DAY_OF_1970 + day) for day in days.tolist()]
    declination = np.radians([sun_declination(each) for each in centuries])[:, None]
    noons = days * DAY + DAY // 2
    ahead_of_utc = clock.offsets(noons - clock.offsets(noons))
    sun_ahead_of_clock = 60 * np.array([eq_of_time(each) for each in centuries]) + longitude / 15 * HOUR - ahead_of_utc
    solar_time = (np.arange(clock.slots) + 0.5) * clock.step + sun_ahead_of_clock[:, None]
    hour_angle = 2 * np.pi * (solar_time / DAY - 0.5)
    # A panel that is tilted towards the equator sees the sun as level ground does that much nearer to it.
    tilt = np.sign(latitude) * min(TILT_DEGREES, abs(latitude))
    angles = np.radians([latitude, latitude - tilt])[:, None, None]
    cosines = np.sin(angles) * np.sin(declination) + np.cos(angles) * np.cos(declination) * np.cos(hour_angle)
    return cosines.astype(np.float32)


def irradiance_under_cloud(height: Floats, cloud_cover: Floats) -> Floats:
    """In W/m²: the clear sky of Haurwitz (1945), dimmed as by Kasten and Czeplak (1980)."""
    up = np.maximum(height, 1e-3)
    return 1098 * up * np.exp(-0.059 / up) * (1 - 0.75 * np.clip(cloud_cover / 100, 0, 1) ** 3.4)


def smoothed_irradiance(height: Floats, irradiance: Floats, hours: float) -> Floats:
    """The sun's own course, times the clearness of the sky averaged over nearby hours."""
    up, kernel = np.maximum(height, 0), neighbours(height.shape[-1], hours)
    return up * (np.maximum(irradiance, 0) @ kernel) / (up @ kernel + 1e-3)


def panel_output(heights: Floats, irradiance: Floats) -> Floats:
    """As a share of the rated output, from the irradiance on the horizontal.

    The diffuse share is that of Erbs, Klein and Duffie (1982), and comes evenly from the whole sky.
    """
    vertical, facing = np.maximum(heights[0], _LOWEST_SUN), np.maximum(heights[1], 0)
    light = np.maximum(irradiance, 0)
    clearness = np.minimum(light / (SOLAR_CONSTANT * vertical), 0.8)
    middle = 0.9511 + clearness * (-0.1604 + clearness * (4.388 + clearness * (-16.638 + clearness * 12.336)))
    diffuse = np.where(clearness <= 0.22, 1 - 0.09 * clearness, middle)
    sky_seen = (1 + np.cos(np.radians(TILT_DEGREES))) / 2
    return light * (diffuse * sky_seen + (1 - diffuse) * np.minimum(facing / vertical, 4)) / 1000
