"""The forecast of last resort. It needs no model and no weather, only two days of load from the last months."""

from dataclasses import dataclass, replace
from typing import Unpack

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import Moment, day_date
from forecasting.core.grid import LOOKBACK
from forecasting.errors import NotEnoughData
from forecasting.explanations.model import ModelExplanation
from forecasting.explanations.point import PointExplanation
from forecasting.features.backfill import Backfilled
from forecasting.features.cleaned_days import recent_load
from forecasting.features.days import Samples
from forecasting.features.freshness import FALLBACK_DAYS
from forecasting.features.similar_days import similar_day_weights
from forecasting.history import History
from forecasting.methods.short_history import short_history_pipeline
from forecasting.pipeline.curve import CurveForecaster
from forecasting.pipeline.fitted import FittedPipeline
from forecasting.pipeline.forecast import forecast
from forecasting.pipeline.load_warnings import known_from_start
from forecasting.pipeline.serving import asked, reported
from forecasting.request import Options
from forecasting.results import Forecast
from forecasting.series import SeriesSettings

METHOD = "similar-day"
_FEWEST_DAYS = 5
"""To measure errors on, after the days that serve as their inputs. With fewer, the errors are simulated."""


@dataclass(frozen=True)
class SimilarDays:
    variables: tuple[str, ...] = ()

    def curves(self, samples: Samples) -> Floats:
        return np.einsum("cb,cbs->cs", _weights(samples), samples.past)

    def explain(self, sample: Samples, slots: Ints) -> list[PointExplanation]:
        weights, first = _weights(sample)[0], int(sample.calendar.days[0]) - LOOKBACK
        names = [f"load_{back}_days_back" for back in range(LOOKBACK, 0, -1)]
        meanings = {
            name: f"load at this time on {day_date(first + index)} ({sample.settings.unit})"
            for index, name in enumerate(names)
        }
        return [
            PointExplanation(
                dict(zip(names, load.tolist(), strict=True)),
                meanings,
                contributions=dict(zip(names, (weights * load).tolist(), strict=True)),
                similar_days=tuple(str(day_date(first + index)) for index in np.flatnonzero(weights > 1e-3).tolist()),
            )
            for load in sample.past[0].T[slots]
        ]

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        return ModelExplanation("drivers", "A weighted mean of the last similar days, working or off.", ())


def _weights(samples: Samples) -> Floats:
    """(samples, LOOKBACK). The weight of a day before the series began goes to the day that stands in for it."""
    weights, sources = np.zeros((len(samples), LOOKBACK)), Backfilled.of(samples).sources[:, :0:-1]
    np.add.at(weights, (np.arange(len(samples))[:, None], LOOKBACK - sources), similar_day_weights(samples))
    return weights


def similar_day_forecast(
    history: History, product: str = "next-day", *, as_of: Moment = "latest", **options: Unpack[Options]
) -> Forecast:
    """A weighted mean of the last similar days, with quantiles from its own errors over the weeks before."""
    request = asked(history, product, as_of, options)
    if product == "weekly":
        raise NotEnoughData("Only a trained model serves weekly. Train one on a year of load.", code="no_model")
    days = recent_load(history, request.as_of, request.as_of, FALLBACK_DAYS).days
    rows = days.usable_rows[days.usable_rows >= days.measured.any(axis=1).argmax() + 7]
    warnings = []
    if len(rows) < _FEWEST_DAYS:
        pipeline, warning = short_history_pipeline(days, SimilarDays())
        warnings.append(warning)
    else:
        held_out = np.full(days.load.shape, np.nan)
        held_out[rows] = SimilarDays().curves(days.samples(rows))
        # It is fitted to the very days that may be faulty, so they are compared with the days before them.
        pipeline = replace(FittedPipeline.fit(days, SimilarDays(), held_out), known_load=known_from_start(days))
    forecaster = CurveForecaster(SimilarDays(), None, pipeline)
    return reported(history, request, METHOD, forecast(forecaster, history, request, FALLBACK_DAYS), warnings)
