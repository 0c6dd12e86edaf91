"""Many forecasts of one product as a table, beside what was then measured."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.evaluation.measurements import Measurements
from forecasting.request import QUANTILES
from forecasting.results import Forecast


class Row(NamedTuple):
    """One point of one forecast, with its times in seconds."""

    as_of: int
    start: int
    end: int
    value: float
    quantiles: Mapping[float, float]
    weather_source: str
    peak_time: int | None = None
    model_value: float | None = None


def rows_of(forecast: Forecast) -> list[Row]:
    as_of = int(forecast.as_of.timestamp())
    return [
        Row(
            as_of,
            int(point.start.timestamp()),
            int(point.end.timestamp()),
            point.value,
            point.quantiles,
            forecast.weather_source,
            None if point.peak_time is None else int(point.peak_time.timestamp()),
            point.model_value,
        )
        for point in forecast.points
    ]


@dataclass(frozen=True)
class Points:
    """Each array has one entry a point, with NaN for what is not known."""

    as_of: Ints
    start: Ints
    end: Ints
    value: Floats
    quantiles: Floats
    """(points, levels), at the default levels."""
    weather_source: NDArray[np.str_]
    peak_time: Floats
    model_value: Floats
    """Only where an adjustment touched the point."""
    measured: Floats
    measured_peak_time: Floats
    last_week: Floats

    @classmethod
    def of(cls, product: str, rows: Iterable[Row], measurements: Measurements) -> "Points":
        listed = list(rows)
        as_of, start, end = np.array([row[:3] for row in listed], np.int64).reshape(-1, 3).T
        quantiles = [[row.quantiles.get(level) for level in QUANTILES] for row in listed]
        return cls(
            as_of,
            start,
            end,
            np.array([row.value for row in listed], float),
            np.array(quantiles, float).reshape(-1, len(QUANTILES)),
            np.array([row.weather_source for row in listed], np.str_),
            np.array([row.peak_time for row in listed], float),
            np.array([row.model_value for row in listed], float),
            measurements.values(product, start, end),
            measurements.peak_times(start, end) if product == "peak" else np.full(len(listed), np.nan),
            measurements.last_week(product, as_of, start, end),
        )

    @classmethod
    def joined(cls, parts: Iterable["Points"]) -> "Points":
        listed = list(parts)
        return cls(*(np.concatenate([getattr(part, field.name) for part in listed]) for field in fields(cls)))

    def __len__(self) -> int:
        return len(self.start)

    def select(self, which: Bools | Ints) -> "Points":
        return Points(*(getattr(self, field.name)[which] for field in fields(self)))

    @property
    def scored(self) -> "Points":
        """Those whose true value is known."""
        return self.select(~np.isnan(self.measured))
