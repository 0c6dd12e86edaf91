"""What training finds out about the inputs, so that serving can put them on the same scales."""

from dataclasses import dataclass, field

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.grid import LOOKBACK
from forecasting.core.scale import LoadScale
from forecasting.features.days import Days
from forecasting.features.festivals import long_festivals
from forecasting.features.solar import Solar

SEASONAL_DAYS = 400
"""With less history, the time of year cannot be told from chance: a year, and a month of overlap."""
MOST_EVENTS = 20
"""Each event adds inputs, so only those that cover the most time are learnt."""
KNOT_QUANTILES = (0.1, 0.3, 0.5, 0.7, 0.85, 0.95)
"""Where the response to temperature may bend. They are closer on the hot side, where it is steeper."""
DAYS_FOR_ALL_KNOTS = 300
"""A shorter history gets one knot, at its median temperature. Set by judgement."""
PROXY_CORRELATION = 0.85
"""An input that correlates this well with the load is treated as a forecast of it. Set by judgement."""


@dataclass(frozen=True)
class UsualLevel:
    """A regression of last week's average load on its season and weather; see ``features/level.py``."""

    weights: Floats
    deviation: float
    last_day: int


@dataclass(frozen=True)
class Preprocessing:
    scale: LoadScale
    load_deviation: float
    """The typical change of scaled load in a week."""
    variables: tuple[str, ...]
    centres: tuple[float, ...]
    deviations: tuple[float, ...]
    """The mean and the standard deviation of each variable."""
    knots: Floats
    """Of standardised temperature."""
    seasonal: bool
    clock_offset: float
    """The mean offset from UTC in hours, against which summer time is told."""
    holidays: tuple[str, ...]
    events: tuple[str, ...]
    usual_level: UsualLevel | None = None
    """It is fitted last, on inputs that the other fields have scaled."""
    proxies: dict[str, tuple[float, float]] = field(default_factory=dict)
    """The inputs that follow the load closely, each with the intercept and the slope that turn it into load."""
    festivals: tuple[str, ...] = ()
    working_weekends: bool = False
    """Whether any weekend day of the training was worked."""
    school_holidays: bool = False
    coordinates: tuple[float, float] | None = None
    solar: Solar | None = None

    @classmethod
    def fit(cls, days: Days, rows: Ints) -> "Preprocessing":
        solar, calendar = Solar.fit(days, rows), days.samples(rows).calendar
        gross = days.load.copy()
        if solar is not None:
            gross[LOOKBACK:] += solar.output(days.samples(np.arange(LOOKBACK, len(days))))[:, -1]
        scale = LoadScale.fit(np.where(days.measured, gross, np.nan)[LOOKBACK if solar else 0 :])
        weather = {name: days.weather.get(name)[0, rows] for name in days.variables}
        centres = {name: float(values.mean()) for name, values in weather.items()}
        deviations = {name: float(values.std() or 1) for name, values in weather.items()}
        knots = np.empty(0)
        if "temperature" in weather:
            levels = KNOT_QUANTILES if len(rows) >= DAYS_FOR_ALL_KNOTS else (0.5,)
            knots = (np.quantile(weather["temperature"], levels) - centres["temperature"]) / deviations["temperature"]
        scaled = scale.forward(gross)
        weekly_change = float(np.abs(scaled[rows] - scaled[rows - 7]).mean())
        covered = {name: grid[rows].sum() for name, grid in days.events.items() if grid[rows].any()}
        return cls(
            scale,
            max(weekly_change, 1e-3),
            days.variables,
            tuple(centres.values()),
            tuple(deviations.values()),
            knots,
            len(rows) >= SEASONAL_DAYS and len(np.unique(calendar.month)) == 12,
            float(calendar.clock_offset.mean()),
            tuple(np.unique(calendar.holiday_name[calendar.holiday]).tolist()),
            tuple(sorted(covered, key=lambda name: -covered[name])[:MOST_EVENTS]),
            proxies=_proxies(days, rows),
            festivals=long_festivals(days.calendar),
            working_weekends=bool(calendar.working_weekend.any()),
            school_holidays=days.settings.school_holidays,
            coordinates=days.settings.coordinates,
            solar=solar,
        )


def _proxies(days: Days, rows: Ints) -> dict[str, tuple[float, float]]:
    found, load = {}, days.load[rows].ravel()
    for name in (name for name in days.variables if name in days.settings.inputs):
        values = days.weather.get(name)[0, rows].ravel()
        if values.std() and load.std() and np.corrcoef(values, load)[0, 1] >= PROXY_CORRELATION:
            slope = float(load.std() / values.std())
            found[name] = (float(load.mean() - slope * values.mean()), slope)
    return found
