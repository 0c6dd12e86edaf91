"""A forecast, as the library returns it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import TYPE_CHECKING, Any

from forecasting.core.sampled_curve import SampledCurve
from forecasting.errors import Notice
from forecasting.explanations.comparison import Comparison
from forecasting.explanations.point import PointExplanation

if TYPE_CHECKING:
    import pandas as pd

    from forecasting.history import History


@dataclass(frozen=True)
class PeakHour:
    start: datetime
    probability: float


@dataclass(frozen=True)
class MonthPeak:
    """The peak of the calendar month that a day lies in."""

    probability: float
    """That this day sets it."""
    measured_so_far: float | None
    measured_time: datetime | None
    """The month's highest valid reading and its start; None before its first."""
    quantiles: Mapping[float, float]


@dataclass(frozen=True)
class WeatherValue:
    """A weather variable or an input, as the model used it: blended over stations and, if forecast, corrected."""

    value: float
    source: str
    """``observed``, ``forecast`` or ``estimated``."""


@dataclass(frozen=True)
class Point:
    start: datetime
    end: datetime
    value: float
    quantiles: Mapping[float, float]
    peak_time: datetime | None = None
    peak_hours: tuple[PeakHour, ...] | None = None
    """The probability that the peak falls in each hour of the day."""
    exceedance_probability: float | None = None
    """The probability that the peak is above the requested threshold."""
    average_load: float | None = None
    explanation: PointExplanation | None = None
    model_value: float | None = None
    """The value before any adjustment; None if none touches the point."""
    weather: Mapping[str, WeatherValue] | None = None
    """By variable, if asked for. For ``peak`` it is that of the peak's interval, and for ``energy`` the day's mean."""
    measured_so_far: float | None = None
    """For today's ``peak`` the highest valid reading, and for its ``energy`` that of the valid readings."""
    comparison: Comparison | None = None
    """With an earlier day, if asked for."""
    month_peak: MonthPeak | None = None


@dataclass(frozen=True)
class Forecast:
    product: str
    method: str
    as_of: datetime
    unit: str
    """Of the points' values: the series' unit, or its energy unit for ``energy``."""
    weather_source: str
    """``observed``, ``forecast``, ``estimated`` or ``none``."""
    warnings: tuple[Notice, ...]
    points: tuple[Point, ...]
    curve: SampledCurve | None = field(default=None, repr=False, compare=False)
    """What a total needs of a member, if asked for by ``with_curve``."""
    reconciliation: str | None = None
    """Of a total: ``bottom-up`` or ``mint``."""
    members: "Mapping[str, Forecast] | None" = None
    """Of a total, by id, if asked for. Their values add up to its own."""

    def __repr__(self) -> str:
        first, last, values = self.points[0], self.points[-1], [point.value for point in self.points]
        shown = (
            f"{values[0]:.6g}"
            if len(values) == 1
            else f"{len(values)} points from {min(values):.6g} to {max(values):.6g}"
        )
        warnings = f", warnings: {', '.join(each.code for each in self.warnings)}" if self.warnings else ""
        period = f"{first.start:%Y-%m-%d %H:%M} to {last.end:%Y-%m-%d %H:%M}"
        return f"<Forecast {self.product} by {self.method}, {period}: {shown} {self.unit}{warnings}>"

    def plot(self, history: "History | None" = None) -> Any:
        """A Plotly figure of the values and their bands. With ``history``, it also shows the measured load."""
        from forecasting.plotting import forecast_figure

        return forecast_figure(self, history)

    def to_frame(self) -> "pd.DataFrame":
        """One row a point, indexed by its start, with a column such as ``q0.05`` for each quantile.

        Contributions, if it was explained, are in columns such as ``contribution_temperature``.
        """
        import pandas as pd

        def row(point: Point) -> dict[str, Any]:
            extras = {
                name: getattr(point, name)
                for name in ("model_value", "peak_time", "exceedance_probability", "average_load", "measured_so_far")
            }
            return {
                "start": point.start,
                "end": point.end,
                "value": point.value,
                **{f"q{level}": value for level, value in point.quantiles.items()},
                **{name: used.value for name, used in (point.weather or {}).items()},
                **({"month_peak_probability": point.month_peak.probability} if point.month_peak else {}),
                **{name: value for name, value in extras.items() if value is not None},
                **{f"contribution_{name}": amount for name, amount in _contributions(point).items()},
            }

        frame = pd.DataFrame([row(point) for point in self.points]).set_index("start")
        return frame.fillna({name: 0.0 for name in frame.columns if name.startswith("contribution_")})


def _contributions(point: Point) -> Mapping[str, float]:
    """With the dispatchers' adjustments, so that they add up to the point's value."""
    if point.explanation is None or not point.explanation.contributions:
        return {}
    steps = point.explanation.adjustments
    return {**point.explanation.contributions, **({"adjustments": sum(each.change for each in steps)} if steps else {})}
