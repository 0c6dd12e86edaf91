"""Many weather forecast runs of one variable at once: what each said, and what was known at a given time."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import DAY, HOUR
from forecasting.history import WeatherIssue
from forecasting.series import SeriesSettings

COARSEST = 6 * HOUR
"""Readings further apart than this are not joined by a line. Weather services step by at most six hours."""


@dataclass(frozen=True)
class Runs:
    """An entry for each run and each place that it covers, oldest run first. Place 0 starts at ``start``."""

    start: int
    step: int
    issued_at: Ints
    places: Ints
    values: Floats

    @classmethod
    def of(
        cls, issues: Sequence[WeatherIssue], variable: str, settings: SeriesSettings, start: int, step: int
    ) -> "Runs":
        """Values at every ``step`` seconds, interpolated between a run's readings. Impossible ones are left out."""
        clock, (low, high) = settings.clock, settings.limits(variable)
        found = [(issue.issued_at, each) for issue in issues if (each := issue.readings.get(variable))]
        if not found:
            return cls(start, step, np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0))
        readings = [each.by_interval(clock) if each.seconds[0] < clock.step else each for _, each in found]
        issued = np.repeat([time for time, _ in found], [len(each) for each in readings])
        starts, seconds, values = (
            np.concatenate([getattr(each, name) for each in readings]) for name in ("starts", "seconds", "values")
        )
        possible = (values >= low) & (values <= high)
        issued, starts, seconds, values = issued[possible], starts[possible], seconds[possible], values[possible]

        gaps = np.diff(starts, append=0)
        joined = (np.diff(issued, append=-1) == 0) & (gaps > 0) & (gaps <= COARSEST)
        ends = starts + np.where(joined, gaps, np.minimum(seconds, COARSEST))
        slopes = np.where(joined, np.diff(values, append=0) / np.maximum(gaps, 1), 0)
        firsts = -((start - starts) // step)
        counts = -((start - ends) // step) - firsts
        source = np.repeat(np.arange(len(starts)), counts)
        places = firsts[source] + np.arange(len(source)) - (np.cumsum(counts) - counts)[source]
        interpolated = values[source] + slopes[source] * (start + places * step - starts[source])
        return cls(start, step, issued[source], places, interpolated)

    def starting_at(self, start: int) -> "Runs":
        """With the places counted from another start, a whole number of steps away."""
        return replace(self, start=start, places=self.places - (start - self.start) // self.step)

    def before_each(self, count: int) -> tuple[Floats, Floats]:
        """For the first places, the value by the newest run issued by its start, and its lead in days. Else NaN."""
        lead = self.start + self.places * self.step - self.issued_at
        kept = (self.places >= 0) & (self.places < count) & (lead >= 0)
        found = np.full((2, count), np.nan)
        # Where a place is assigned more than once, NumPy keeps the last value: that of the newest run.
        found[0, self.places[kept]], found[1, self.places[kept]] = self.values[kept], lead[kept] / DAY
        return found[0], found[1]

    def as_known(self, first_cut: int, days: int, width: int) -> Floats:
        """(days, width): row ``d`` starts ``d`` days after ``start``, and holds the newest values that had been issued
        by ``d`` days after ``first_cut``.
        """
        per_day = DAY // self.step
        rows = np.maximum(-((first_cut - self.issued_at) // DAY), 0)
        columns = self.places - rows * per_day
        kept = (rows < days) & (columns >= 0)
        table = np.full((days, max(width, int(columns[kept].max(initial=0)) + 1)), np.nan)
        table[rows[kept], columns[kept]] = self.values[kept]
        # What no newer run says is as it was known the day before. The far columns pass it on to the nearer ones.
        for end in range(table.shape[1] - per_day, 0, -per_day):
            part = table[1:, max(end - per_day, 0) : end]
            np.copyto(part, table[:-1, max(end, per_day) : end + per_day], where=np.isnan(part))
        return table[:, :width]
