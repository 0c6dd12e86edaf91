"""What the inputs of the backbone and its companions are made from, on common scales."""

from copy import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.scale import LoadScale
from forecasting.features.days import Days, Samples
from forecasting.features.similar_days import similar_day_weights

SEASONAL_DAYS = 400
"""With less history, the time of year cannot be told from chance."""
MOST_EVENTS = 20
_KNOT_LEVELS = (0.1, 0.3, 0.5, 0.7, 0.85, 0.95)


@dataclass(frozen=True)
class Preprocessing:
    """What training found out about the inputs."""

    scale: LoadScale
    load_deviation: float
    """The typical change of scaled load in a week."""
    variables: tuple[str, ...]
    centres: tuple[float, ...]
    deviations: tuple[float, ...]
    knots: Floats
    """Of standardised temperature."""
    seasonal: bool
    clock_offset: float
    holidays: tuple[str, ...]
    events: tuple[str, ...]

    @classmethod
    def fit(cls, days: Days, rows: Ints) -> "Preprocessing":
        scale, calendar = LoadScale.fit(days.target), days.samples(rows).calendar
        weather = {name: days.weather.get(name)[0, rows] for name in days.variables}
        centres = {name: float(values.mean()) for name, values in weather.items()}
        deviations = {name: float(values.std() or 1) for name, values in weather.items()}
        knots = np.empty(0)
        if "temperature" in weather:
            levels = _KNOT_LEVELS if len(rows) >= 300 else (0.5,)
            knots = (np.quantile(weather["temperature"], levels) - centres["temperature"]) / deviations["temperature"]
        scaled = scale.forward(days.load)
        seen = {name: grid[rows].sum() for name, grid in days.events.items() if grid[rows].any()}
        return cls(
            scale,
            max(float(np.abs(scaled[rows] - scaled[rows - 7]).mean()), 1e-3),
            days.variables,
            tuple(centres.values()),
            tuple(deviations.values()),
            knots,
            len(rows) >= SEASONAL_DAYS and len(np.unique(calendar.month)) == 12,
            float(calendar.clock_offset.mean()),
            tuple(np.unique(calendar.holiday_name[calendar.holiday]).tolist()),
            tuple(sorted(seen, key=lambda name: -seen[name])[:MOST_EVENTS]),
        )


class FeatureContext:
    """Some samples under a design. Loads are in typical weekly changes, and weather is in standard deviations."""

    def __init__(self, design: Preprocessing, samples: Samples) -> None:
        self.design, self.samples, self.calendar = design, samples, samples.calendar
        past = design.scale.forward(samples.past) / design.load_deviation
        self.base = past[:, 1:].mean(axis=1)
        """(samples, slots): the load of the same interval, averaged over the last week. Models forecast the rest."""
        self.level = self.base.mean(axis=1)
        self._departures = past - self.base[:, None]
        self._weeks: dict[tuple[str, float], Floats] = {}

    def part(self, samples: slice) -> "FeatureContext":
        part = copy(self)
        part.samples, part.base, part.level = self.samples.select(samples), self.base[samples], self.level[samples]
        part.calendar, part.like_days, part._departures = (
            part.samples.calendar,
            self.like_days[samples],
            self._departures[samples],
        )
        part._weeks = {key: week[:, samples] for key, week in self._weeks.items()}
        return part

    def departure(self, back: int) -> Floats:
        """(samples, slots): the load some days before, less the base."""
        return self._departures[:, -back]

    @cached_property
    def like_days(self) -> Floats:
        """The same for the last like days."""
        return (similar_day_weights(self.samples)[:, None] @ self._departures)[:, 0]

    def weather(self, variable: str, back: int = 0, half_life: float = 0) -> Floats:
        return self._standard(variable, self.samples.weather(variable, back, half_life))

    def week(self, variable: str, half_life: float | None = None) -> Floats:
        """(8, samples, slots): the weather 0 to 7 days before, by default lightly smoothed."""
        key = variable, half_life or (2 if variable == "temperature" else 1)
        if key not in self._weeks:
            self._weeks[key] = self._standard(variable, self.samples.week_of_weather(*key))
        return self._weeks[key]

    def soon(self, variable: str) -> Floats:
        """The weather two hours on, or at the end of the day."""
        slots = self.base.shape[1]
        return self.weather(variable)[:, np.minimum(np.arange(slots) + slots // 12, slots - 1)]

    def event(self, name: str) -> Floats:
        """(8, samples, slots): its cover, 0 to 7 days before."""
        return np.array([self.samples.event(name, back) for back in range(8)])

    def to_load(self, departures: Floats) -> Floats:
        return self.design.scale.back((self.base + departures) * self.design.load_deviation)

    def to_departures(self, load: Floats) -> Floats:
        return self.design.scale.forward(load) / self.design.load_deviation - self.base

    def _standard(self, variable: str, values: Floats) -> Floats:
        index = self.design.variables.index(variable)
        return ((values - self.design.centres[index]) / self.design.deviations[index]).astype(np.float32)


def annual_waves(context: FeatureContext, harmonics: int) -> Floats:
    """(2 * harmonics, samples): the cosine and the sine of each."""
    index = np.arange(2 * harmonics)[:, None]
    return np.cos((index // 2 + 1) * context.calendar.season - index % 2 * np.pi / 2).astype(np.float32)


def hinges(values: Floats, knots: Floats) -> Floats:
    """With a new first axis: the values, then how far they pass each knot on the side away from the mean."""
    terms = values - np.append(np.float32(0), knots).reshape(-1, *[1] * values.ndim)
    cold = 1 + np.count_nonzero(knots < 0)
    np.minimum(terms[1:cold], 0, out=terms[1:cold])
    np.maximum(terms[cold:], 0, out=terms[cold:])
    return terms


def in_steps(values: Floats, steps: int) -> Floats:
    """(..., steps, samples) from (..., samples, slots): the means of equal parts of the day."""
    width = values.shape[-1] // steps
    means = values.reshape(-1, width) @ np.full(width, 1 / width, values.dtype)
    return means.reshape(*values.shape[:-1], steps).swapaxes(-1, -2)
