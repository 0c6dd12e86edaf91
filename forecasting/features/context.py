"""What feature blocks are computed from: some samples, with their load and weather on common scales."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.grid import LOOKBACK
from forecasting.features.days import Samples
from forecasting.features.preprocessing import Preprocessing
from forecasting.features.similar_days import similar_day_weights
from forecasting.features.sun import sun_heights

LIGHT_SMOOTHING_HOURS = 1
TEMPERATURE_SMOOTHING_HOURS = 2
"""The half-lives of ``FeatureContext.week``. Buildings follow the temperature with a delay."""
DUSK, FULL_DAYLIGHT = -0.1, 0.2
"""Sines of the sun's elevation: the end of civil twilight, and a height at which few lights are left on."""


@dataclass(frozen=True)
class Proxy:
    """An input that follows the load closely, on the load's scale. Each array ends in an axis of slots."""

    today: Floats
    """Its departure from the base, less last week's bias."""
    bias: Floats
    """By how much the load was above it, averaged over the last week."""
    errors: Floats
    """(samples, days before, slots): the same for each day, less the bias."""
    similar_day_error: Floats


class FeatureContext:
    """Loads are in typical weekly changes, and weather is in standard deviations."""

    def __init__(self, preprocessing: Preprocessing, samples: Samples) -> None:
        self.preprocessing, self.samples, self.calendar = preprocessing, samples, samples.calendar
        self.solar = None if preprocessing.solar is None else preprocessing.solar.output(samples)
        """As ``Solar.output`` gives it. With an estimate of it, every other load here is the gross load."""
        gross = samples.past if self.solar is None else samples.past + self.solar[:, :-1]
        past = preprocessing.scale.forward(gross) / preprocessing.load_deviation
        self.base = past[:, 1:].mean(axis=1)
        """(samples, slots): the load of the same interval, averaged over the last week. Models forecast the rest."""
        self.level = self.base.mean(axis=1)
        """(samples): last week's average load."""
        self._departures = past - self.base[:, None]
        self._weeks: dict[tuple[str, float], Floats] = {}
        self._proxies: dict[str, Proxy] = {}

    def departure(self, back: int) -> Floats:
        """(samples, slots): the load some days before, less the base."""
        return self._departures[:, -back]

    @cached_property
    def similar_days(self) -> Floats:
        """As ``departure``, for a weighted mean of the last similar days."""
        return (similar_day_weights(self.samples)[:, None] @ self._departures)[:, 0]

    @cached_property
    def shape(self) -> Floats:
        """(samples, slots): the base, less its mean over the day."""
        return self.base - self.level[:, None]

    def weather(self, variable: str, back: int = 0, half_life: float = 0) -> Floats:
        return self._standardised(variable, self.samples.weather(variable, back, half_life))

    def week(self, variable: str, half_life: float | None = None) -> Floats:
        """(8, samples, slots): the weather 0 to 7 days before, by default lightly smoothed."""
        default = TEMPERATURE_SMOOTHING_HOURS if variable == "temperature" else LIGHT_SMOOTHING_HOURS
        key = variable, half_life or default
        if key not in self._weeks:
            self._weeks[key] = self._standardised(variable, self.samples.week_of_weather(*key))
        return self._weeks[key]

    def soon(self, variable: str) -> Floats:
        """The weather two hours on, or at the end of the day."""
        slots = self.base.shape[1]
        return self.weather(variable)[:, np.minimum(np.arange(slots) + slots // 12, slots - 1)]

    @cached_property
    def knots(self) -> Floats:
        return self.preprocessing.knots.astype(np.float32)

    @cached_property
    def hinged_week(self) -> Floats:
        """(hinges, 8, samples, slots): ``hinges`` of the temperature 0 to 7 days before."""
        return hinges(self.week("temperature"), self.knots)

    @cached_property
    def hinged_last_week(self) -> Floats:
        """(hinges, samples, slots): their mean over the seven days before."""
        return self.hinged_week[:, 1:].mean(axis=1)

    def proxy(self, name: str) -> Proxy:
        if name not in self._proxies:
            intercept, slope = self.preprocessing.proxies[name]
            days = np.array([self.samples.weather(name, back) for back in range(LOOKBACK, -1, -1)])
            departures = self._gross_departures(intercept + slope * days + self._solar_by_day).swapaxes(0, 1)
            errors = self._departures - departures[:, :-1]
            bias = errors[:, 1:].mean(axis=1)
            errors -= bias[:, None]
            similar = (similar_day_weights(self.samples)[:, None] @ errors)[:, 0]
            self._proxies[name] = Proxy(departures[:, -1] + bias, bias, errors, similar)
        return self._proxies[name]

    def event(self, name: str) -> Floats:
        """(8, samples, slots): the share of each interval that it covers, 0 to 7 days before."""
        return np.array([self.samples.event(name, back) for back in range(8)])

    @cached_property
    def daylight(self) -> Floats:
        """(8, samples, slots), 0 to 7 days before: 0 at night and 1 by day, changing through the twilight."""
        assert self.preprocessing.coordinates is not None
        days = self.calendar.days - np.arange(8)[:, None]
        height = sun_heights(self.samples.settings.clock, *self.preprocessing.coordinates, days)[0]
        return np.clip((height - DUSK) / (FULL_DAYLIGHT - DUSK), 0, 1)

    @cached_property
    def scaled_solar(self) -> Floats:
        """``solar``, as about the departure that it makes."""
        assert self.solar is not None
        scale, level = self.preprocessing.scale, self.level * self.preprocessing.load_deviation
        unit = np.maximum(scale.back(level), scale.unit)[:, None, None] if scale.logarithmic else scale.unit
        return self.solar / (unit * self.preprocessing.load_deviation)

    @property
    def solar_today(self) -> Floats | float:
        return 0.0 if self.solar is None else self.solar[:, -1]

    def to_load(self, departures: Floats) -> Floats:
        gross = self.preprocessing.scale.back((self.base + departures) * self.preprocessing.load_deviation)
        return gross - self.solar_today

    def to_departures(self, load: Floats) -> Floats:
        return self._gross_departures(load + self.solar_today)

    def _gross_departures(self, gross: Floats) -> Floats:
        return self.preprocessing.scale.forward(gross) / self.preprocessing.load_deviation - self.base

    @property
    def _solar_by_day(self) -> Floats | float:
        return 0.0 if self.solar is None else self.solar.swapaxes(0, 1)

    def _standardised(self, variable: str, values: Floats) -> Floats:
        fitted, index = self.preprocessing, self.preprocessing.variables.index(variable)
        return ((values - fitted.centres[index]) / fitted.deviations[index]).astype(np.float32)


def annual_waves(context: FeatureContext, harmonics: int) -> Floats:
    """(2 * harmonics, samples): the cosine and the sine of each."""
    index = np.arange(2 * harmonics)[:, None]
    return np.cos((index // 2 + 1) * context.calendar.season - index % 2 * np.pi / 2).astype(np.float32)


def hinges(values: Floats, knots: Floats) -> Floats:
    """With a new first axis: the values, then how far they pass each knot on the side away from the mean."""
    offsets, cold = _hinge_offsets(knots.tobytes(), knots.dtype, values.ndim)
    terms = values - offsets
    np.minimum(terms[1:cold], 0, out=terms[1:cold])
    np.maximum(terms[cold:], 0, out=terms[cold:])
    return terms


@lru_cache(maxsize=256)
def _hinge_offsets(knots: bytes, dtype: np.dtype, axes: int) -> tuple[Floats, int]:
    """0 and the knots, shaped to subtract, and where the warm ones begin. A forecast asks dozens of times."""
    offsets = np.append(np.float32(0), np.frombuffer(knots, dtype))
    return offsets.reshape(-1, *[1] * axes), 1 + int(np.count_nonzero(offsets < 0))


def in_steps(values: Floats, steps: int) -> Floats:
    """(..., steps, samples) from (..., samples, slots): the means of equal parts of the day."""
    width = values.shape[-1] // steps
    means = values.reshape(-1, width) @ np.full(width, 1 / width, values.dtype)
    return means.reshape(*values.shape[:-1], steps).swapaxes(-1, -2)
