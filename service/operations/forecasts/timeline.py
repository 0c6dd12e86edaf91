"""What was measured, expected of the weather and issued for each interval of some days."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.grid import Grid
from forecasting.weather.sources import Known, blended
from forecasting.weather.stations import StationWeights
from service.operations.context import Context
from service.operations.forecasts import forecasts
from service.operations.series.histories import load_history
from service.storage.forecasts import issued
from service.storage.series.series import Series


@dataclass(frozen=True)
class Timeline:
    """NaN where there is no value."""

    times: Ints
    load: Floats
    """As stored, faults included."""
    temperature: Floats
    """As measured, also after ``as_of``."""
    temperature_forecast: Floats
    """From ``as_of`` on, by the newest weather forecast issued by then."""
    issued: Floats
    """By the last next-day forecast that was issued for the interval, or else the last curve."""


def latest_moment(context: Context, series: Series) -> int:
    """What ``as_of=latest`` stands for."""
    with context.database.read() as connection:
        return forecasts.moment_of(context, connection, series, "latest")


def read(
    context: Context,
    series: Series,
    grid: Grid,
    as_of: int,
    weather_issued_by: int,
    weights: Mapping[str, float] | None,
) -> Timeline:
    """``weights`` are those of a model's stations. Without any, the series' own weather comes first."""
    values = np.full(len(grid.times), np.nan)
    with context.database.read() as connection:
        history = load_history(connection, series, grid.start, grid.end, weather_issued_by)
        for product in ("curve", "next-day"):
            for forecast in issued.between(connection, series.key, grid.start, grid.end, product):
                for point in forecast.document["points"]:
                    if grid.start <= (start := int(datetime.fromisoformat(point["start"]).timestamp())) < grid.end:
                        values[grid.index(start)] = point["value"]
    stations = StationWeights(weights) if weights else StationWeights()
    layers, _ = blended(history, "temperature", grid, Known(as_of, weather_issued_by), stations)
    ahead = np.where(np.isnan(layers.lead) | (grid.times + grid.clock.step <= as_of), np.nan, layers.values)
    temperature = stations.blend(history, grid.times, lambda _, each: each.values("temperature", grid.start, grid.end))
    return Timeline(grid.times, history.values("load", grid.start, grid.end), temperature, ahead, values)
