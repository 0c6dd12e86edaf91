"""The forecast of last resort. It needs no model and no weather, only two weeks of load from the last months."""

from dataclasses import dataclass
from typing import Unpack

import numpy as np

from forecasting.arrays import Floats, Ints
from forecasting.clock import Moment, day_date
from forecasting.days import LOOKBACK, Cases
from forecasting.engines.curve import CurveForecaster
from forecasting.errors import NotEnoughData
from forecasting.explanations.model import ModelExplanation
from forecasting.explanations.point import PointExplanation
from forecasting.features.like_days import like_day_profile, like_day_weights
from forecasting.freshness import FALLBACK_DAYS
from forecasting.history import History
from forecasting.request import Options
from forecasting.results import Forecast
from forecasting.series import SeriesSettings
from forecasting.serving import asked, reported
from forecasting.view import present

METHOD = "similar-day"
_FEWEST_DAYS = 5
"""To measure errors on, after the days that serve as their inputs."""


@dataclass(frozen=True)
class SimilarDays:
    variables: tuple[str, ...] = ()

    def curves(self, cases: Cases) -> Floats:
        return like_day_profile(cases)

    def explain(self, case: Cases, slots: Ints) -> list[PointExplanation]:
        weights, first = like_day_weights(case)[0], int(case.calendar.days[0]) - LOOKBACK
        names = [f"load_{back}_days_back" for back in range(LOOKBACK, 0, -1)]
        meanings = {
            name: f"load at this time on {day_date(first + index)} ({case.settings.unit})"
            for index, name in enumerate(names)
        }
        return [
            PointExplanation(
                dict(zip(names, load.tolist(), strict=True)),
                meanings,
                contributions=dict(zip(names, (weights * load).tolist(), strict=True)),
                similar_days=tuple(str(day_date(first + index)) for index in np.flatnonzero(weights > 1e-3).tolist()),
            )
            for load in case.past[0].T[slots]
        ]

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        return ModelExplanation("drivers", "A weighted mean of the last like days, working or off.", ())


def similar_day_forecast(
    history: History, product: str = "next-day", *, as_of: Moment = "latest", **options: Unpack[Options]
) -> Forecast:
    """A weighted mean of the last like days, with quantiles from its own errors over the weeks before."""
    request = asked(history, product, as_of, options)
    if product == "weekly":
        raise NotEnoughData("Only a trained model serves weekly. Train one on two years of load.", code="no_model")
    days = present(history, request.as_of, request.as_of, FALLBACK_DAYS).days
    rows = days.usable_rows[days.usable_rows >= days.measured.any(axis=1).argmax() + 7]
    if len(rows) < _FEWEST_DAYS:
        raise NotEnoughData("Even a similar-day forecast needs two weeks of recent load. Upload more history.")
    held_out = np.full(days.load.shape, np.nan)
    held_out[rows] = like_day_profile(days.cases(rows))
    forecaster = CurveForecaster[SimilarDays, None].fit(days, SimilarDays(), held_out)
    return reported(history, request, METHOD, forecaster.forecast(history, request, FALLBACK_DAYS), ())
