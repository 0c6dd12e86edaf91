"""Shows, with each point, the weather that the model used for it."""

from dataclasses import replace

import numpy as np

from forecasting.core.arrays import Ints
from forecasting.pipeline.projection import Projection
from forecasting.results import Point, WeatherValue
from forecasting.weather.track import Track


def with_weather(points: tuple[Point, ...], projection: Projection, product: str) -> tuple[Point, ...]:
    prepared = projection.prepared
    places = prepared.today * prepared.grid.clock.slots + projection.prediction.positions
    if product == "peak":
        assert points[0].peak_time is not None
        groups = [places[projection.times == points[0].peak_time.timestamp()]]
    else:
        groups = [places] if product == "energy" else list(places[:, None])
    return tuple(
        replace(point, weather={name: _used(track, group) for name, track in prepared.weather.tracks.items()})
        for point, group in zip(points, groups, strict=True)
    )


def _used(track: Track, places: Ints) -> WeatherValue:
    """The mean over some places of the grid, and the least certain of their sources."""
    estimated, forecast = track.estimated.take(places).any(), track.forecast.take(places).any()
    source = "estimated" if estimated else "forecast" if forecast else "observed"
    return WeatherValue(float(np.mean(track.values.take(places))), source)
