"""Day types and seasons, and each season's growth (the neuro-fuzzy paper, sections 3.3 to 3.5)."""

from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import YEAR
from forecasting.features.calendar import Calendar
from forecasting.features.days import Samples

DAY_TYPES = ("first working day", "midweek", "last working day and weekend", "holiday")
"""Where the weekend is Saturday and Sunday: Monday; Tuesday to Thursday; Friday to Sunday; and holidays."""
HOLIDAY = DAY_TYPES.index("holiday")
SEASONS = ("winter", "transition", "summer")

_GROWTH_DAYS = 400
"""A season must have been seen over this span, that is in two years, to show growth. Set by judgement."""
_FEWEST_DAYS = 60
"""A season with fewer days shows no growth. Set by judgement."""
_YEARS_AHEAD = 3
"""Growth is followed this far past training, and then held. Set by judgement."""


def day_types(calendar: Calendar) -> Ints:
    """Indices into DAY_TYPES."""
    week_ending = calendar.weekend | calendar.shifted(1).weekend
    return np.select([calendar.holiday, week_ending, calendar.shifted(-1).weekend], [HOLIDAY, 2, 0], 1)


@dataclass(frozen=True)
class Seasons:
    of_month: tuple[int, ...]
    """From January, an index into SEASONS."""
    growth: tuple[float, ...]
    """Of each season's load, a year."""
    first_day: int
    end: int
    """The first day after training."""

    @classmethod
    def fit(cls, samples: Samples, load: Floats) -> "Seasons":
        """Winter is the months in the coldest third of the range of monthly temperatures, wherever that falls."""
        calendar, temperature = samples.calendar, samples.weather("temperature").mean(axis=1)
        seen = np.unique(calendar.month)
        normals = np.interp(np.arange(1, 13), seen, [temperature[calendar.month == m].mean() for m in seen], period=12)
        of_month = np.digitize(normals, normals.min() + np.ptp(normals) * np.array([1, 2]) / 3)
        seasons = of_month[calendar.month - 1]
        growth = tuple(_growth(samples.select(seasons == each), load[seasons == each]) for each in range(len(SEASONS)))
        return cls(tuple(of_month.tolist()), growth, int(calendar.days[0]), int(calendar.days[-1]) + 1)

    def of(self, calendar: Calendar) -> Ints:
        return np.array(self.of_month)[calendar.month - 1]

    def trend(self, calendar: Calendar) -> Floats:
        """The growth since the end of training. It is followed for three years, and then held."""
        years = np.clip((calendar.days - self.end) / YEAR, (self.first_day - self.end) / YEAR, _YEARS_AHEAD)
        return np.array(self.growth)[self.of(calendar)] * years


def _growth(samples: Samples, load: Floats) -> float:
    """By least squares, beside the temperature and the calendar, or a cold last winter would pass for growth."""
    calendar = samples.calendar
    if len(samples) < _FEWEST_DAYS or np.ptp(calendar.days) < _GROWTH_DAYS:
        return 0.0
    today, yesterday = (samples.weather("temperature", back).mean(axis=1) for back in (0, 1))
    others = today, (today - today.mean()) ** 2, yesterday, calendar.day_off
    design = np.column_stack([calendar.days / YEAR, *others, np.cos(calendar.season), np.sin(calendar.season)])
    return float(np.linalg.lstsq(design - design.mean(axis=0), load - load.mean(), rcond=1e-8)[0][0])
