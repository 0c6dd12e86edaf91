"""Asks a model for the forecasts that it would have issued."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol, Unpack

from forecasting.core.clock import Moment, day_date
from forecasting.core.progress import Progress
from forecasting.errors import NotEnoughData, Notice
from forecasting.evaluation.measurements import Measurements
from forecasting.evaluation.plan import Origin
from forecasting.evaluation.points import Points, Row, rows_of
from forecasting.history import History
from forecasting.request import DAY_PRODUCTS, Options
from forecasting.results import Forecast


class Forecasts(Protocol):
    """A model, or a total with its members."""

    def forecast(self, history: History, product: str, *, as_of: Moment, **options: Unpack[Options]) -> Forecast: ...


@dataclass(frozen=True)
class Replay:
    points: Points
    warnings: tuple[Notice, ...]
    """Of every forecast, repeats included."""
    refusals: tuple[Notice, ...]
    """One for each forecast that the model could not make."""


def replay(
    model: Forecasts,
    history: History,
    measurements: Measurements,
    product: str,
    origins: Sequence[Origin],
    weather: str,
    progress: Progress | None = None,
) -> Replay:
    """``Model.forecast`` itself keeps each forecast from what was not known at its ``as_of``."""
    clock = history.settings.clock
    rows: list[Row] = []
    warnings: list[Notice] = []
    refusals: list[Notice] = []
    for done, origin in enumerate(origins):
        if progress:
            progress(done / len(origins))
        options: Options = {"weather": weather}
        if product in DAY_PRODUCTS:
            options["date"] = day_date(origin.day)
        if product == "weekly":
            options["weeks"] = 1
        try:
            forecast = model.forecast(history, product, as_of=clock.local(origin.as_of), **options)
        except NotEnoughData as error:
            refusals.append(Notice(error.code, error.detail))
        else:
            rows += rows_of(forecast)
            warnings += forecast.warnings
    return Replay(Points.of(product, rows, measurements), tuple(warnings), tuple(refusals))
