"""A forecast as a Plotly figure, for notebooks."""

from datetime import datetime, timedelta
from html import escape
from typing import TYPE_CHECKING, Any

import plotly.graph_objects as go

if TYPE_CHECKING:
    from forecasting.history import History
    from forecasting.results import Forecast

DAYS_BEFORE = 3
"""Of measured load, to show before the forecast."""
_LINE, _BAND, _MEASURED = "#1f66c1", "rgba(31, 102, 193, 0.14)", "#444444"


def forecast_figure(forecast: "Forecast", history: "History | None") -> Any:
    points, figure = forecast.points, go.Figure()
    # A peak is drawn at its time. Plotly shows a time as it is written, so the axis is the series' local clock.
    times, values = [point.peak_time or point.start for point in points], [point.value for point in points]
    levels = sorted(points[0].quantiles)
    bands = [(low, high) for low, high in zip(levels, levels[::-1], strict=True) if low < high]
    for low, high in bands:
        lows, highs = ([point.quantiles[level] for point in points] for level in (low, high))
        name = f"{100 * low:g}% to {100 * high:g}%"
        if len(points) == 1:
            figure.add_scatter(x=times * 2, y=lows + highs, mode="lines", line={"color": _BAND, "width": 24}, name=name)
        else:
            outline = {"x": times + times[::-1], "y": highs + lows[::-1], "mode": "lines", "line": {"width": 0}}
            figure.add_scatter(**outline, fill="toself", fillcolor=_BAND, hoverinfo="skip", name=name)
    mode = "markers" if len(points) == 1 else "lines"
    figure.add_scatter(x=times, y=values, mode=mode, line={"color": _LINE}, name="Forecast")
    if history is not None and forecast.product not in ("energy", "weekly"):
        _add_measured(figure, history, forecast.as_of - timedelta(DAYS_BEFORE), points[-1].end)
    title = f"{forecast.product} by {forecast.method}, as of {forecast.as_of:%Y-%m-%d %H:%M}"
    return figure.update_layout(title=title, yaxis_title=escape(forecast.unit), template="plotly_white")


def _add_measured(figure: Any, history: "History", start: datetime, end: datetime) -> None:
    shown = history.cut(int(start.timestamp()), int(end.timestamp()))
    times = [shown.settings.clock.local(time) for time in shown.times.tolist()]
    figure.add_scatter(x=times, y=shown.load.tolist(), mode="lines", line={"color": _MEASURED}, name="Measured")
