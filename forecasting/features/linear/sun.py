"""Terms from the sun, for a series with coordinates."""

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.features.context import FeatureContext
from forecasting.features.linear.registry import LINEAR


@LINEAR.block("calendar", "the daylight, against last week's")
def daylight(context: FeatureContext) -> Floats:
    light = context.daylight
    return 6 * np.array([light[0] - light[1], light[0] - light[1:].mean(axis=0)])


@LINEAR.block("solar_output", "the estimated solar output, now and with the earlier load")
def solar_output(context: FeatureContext) -> Floats:
    """The estimate is already taken off the load. These terms mend its size and its timing."""
    output, hour = context.scaled_solar, context.samples.settings.clock.per_hour
    today, last_week = output[:, -1], output[:, 1:-1].mean(axis=1)
    sooner, later = np.roll(today - last_week, hour, axis=1), np.roll(today - last_week, -hour, axis=1)
    earlier = np.array([output[:, -2], output[:, -3], output[:, -8]]) - last_week
    return 0.5 * np.array([today - last_week, sooner, later, *earlier, 0.5 * last_week])
