"""A week's load as base, growth and seasons (Koch et al., eqs. 1 to 3), however the terms were found."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.explanations.point import Equation
from forecasting.explanations.sums import bounded, number, weighted_sum
from forecasting.features.weeks import DAYS_OFF, RECENT_WEEKS, Weeks, WeekSamples

SOURCE = (
    'Koch, Murphy, Winley, Osareh and Lebby, "Evolving Artificial Neural Systems for Short-Term Power System Load '
    'Forecasting"'
)
GROWTH_WEEKS = 78
"""In a shorter span, growth cannot be told from the seasons. Set by judgement."""
EXCESSES = ("last_excess", "recent_excess")
_WEEKS_AHEAD = 156
"""Growth is followed this far past training, and then held. Set by judgement."""


@dataclass(frozen=True)
class Terms:
    first_week: int
    last_week: int
    base: float
    """At ``first_week``."""
    growth: float
    """A week."""
    calendar: Mapping[str, float]
    """The coefficient of each harmonic and each kind of day off."""
    carried: tuple[float, ...] = ()
    """The share of each of EXCESSES that carries over; empty if recent load is not used."""

    @property
    def summary(self) -> str:
        carried = " A share of the load that recent weeks had above those terms carries over." if self.carried else ""
        return f"A week's average load is the sum of a base, steady growth and a pattern that repeats yearly.{carried}"

    @property
    def input_names(self) -> tuple[str, ...]:
        return ("week", *self.calendar, *(EXCESSES if self.carried else ()))

    def inputs(self, samples: WeekSamples) -> dict[str, Floats]:
        week = samples.weeks.first + samples.rows - float(self.first_week)
        excesses = dict(zip(EXCESSES, self.excesses(samples).T, strict=True)) if self.carried else {}
        return {"week": week, **samples.inputs(tuple(self.calendar)), **excesses}

    def averages(self, samples: WeekSamples) -> Floats:
        usual = self.usual(samples.weeks, samples.rows)
        return usual + self.excesses(samples) @ self.carried if self.carried else usual

    def usual(self, weeks: Weeks, rows: Ints) -> Floats:
        """The load by the calendar alone."""
        grown = self.base + self.growth * np.clip(weeks.first + rows - self.first_week, 0, self._horizon)
        return sum((weight * weeks.fact(name)[rows] for name, weight in self.calendar.items()), grown)

    def excesses(self, samples: WeekSamples) -> Floats:
        """(samples, EXCESSES)."""
        excess = samples.past - self.usual(samples.weeks, samples.rows[:, None] + np.arange(-RECENT_WEEKS, 0))
        return np.column_stack([excess[:, -1], excess.mean(axis=1)])

    def equations(self, result: str, prefix: str = "", week: str = "week") -> tuple[Equation, ...]:
        groups = {
            "growth": [(self.growth, bounded(week, 0, self._horizon))],
            "season": [(weight, name) for name, weight in self.calendar.items() if name not in DAYS_OFF],
            "days_off": [(weight, name) for name, weight in self.calendar.items() if name in DAYS_OFF],
            "recent_load": list(zip(self.carried, EXCESSES, strict=False)),
        }
        parts = [Equation(f"{prefix}base", number(self.base))]
        parts += [Equation(prefix + name, weighted_sum(terms)) for name, terms in groups.items() if terms]
        return (*parts, Equation(result, " + ".join(part.name for part in parts)))

    @property
    def _horizon(self) -> int:
        return self.last_week - self.first_week + _WEEKS_AHEAD
