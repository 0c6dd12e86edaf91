"""Weather on the grid of days by slots, under one or more scenarios."""

from collections.abc import Mapping

from forecasting.core.arrays import Floats
from forecasting.core.smoothing import decaying_sums


class WeatherGrids:
    """Gap-free weather, as (scenarios, days, slots) for each variable. Scenario 0 is the expected weather."""

    def __init__(self, grids: Mapping[str, Floats]) -> None:
        self.grids = grids
        self._smoothed: dict[tuple[str, float], Floats] = {}

    def get(self, variable: str, half_life: float = 0) -> Floats:
        """The variable, exponentially smoothed over time if ``half_life`` (hours) is given."""
        grid = self.grids[variable]
        if not half_life:
            return grid
        if (variable, half_life) not in self._smoothed:
            keep = 0.5 ** (24 / grid.shape[2] / half_life)
            line = (1 - keep) * grid.reshape(len(grid), -1)
            line[:, 0] += keep * grid[:, 0].mean(axis=1)
            self._smoothed[variable, half_life] = decaying_sums(line, keep).reshape(grid.shape)
        return self._smoothed[variable, half_life]
