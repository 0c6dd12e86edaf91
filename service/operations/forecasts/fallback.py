"""The fallback chain: the active model, then the models that were active before it, then similar days."""

import logging
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from statistics import NormalDist, fmean

from forecasting.core.clock import Moment
from forecasting.errors import ForecastingError, InvalidInput, NotEnoughData, Notice
from forecasting.history import History
from forecasting.methods.similar_day import similar_day_forecast
from forecasting.request import Options
from forecasting.results import Forecast, Point
from service.errors import Conflict
from service.operations.context import Context
from service.storage.models.models import ModelRecord
from service.storage.outages import outage_of

log = logging.getLogger(__name__)

SOURCES = ("previous-model", "similar-day", "bottom-up")
WIDENING = 1.25
"""The factor on the width of the prediction intervals for each step down the chain. Set by judgement.

A fallback model's own errors say nothing of whatever made it necessary.
"""
_MAX_DEPTH = 3
"""The place of similar days in a full chain, after the active model (0) and two earlier ones."""

_LOW, _HIGH = 0.05, 0.95
_BAND_IN_DEVIATIONS = 2 * NormalDist().inv_cdf(_HIGH)
"""The width between those quantiles, in standard deviations."""


@dataclass(frozen=True)
class Fallback:
    source: str
    reason: str
    """The code of the error that kept the active model from answering."""


@dataclass(frozen=True)
class Question:
    history: History
    product: str
    as_of: Moment
    options: Options


@dataclass(frozen=True)
class Answer:
    forecast: Forecast
    model: ModelRecord | None
    """None for a similar day."""
    fallback: Fallback | None = None


def by_model(context: Context, record: ModelRecord, question: Question) -> Forecast:
    """Raises a ForecastingError for anything that goes wrong with the model, so that the cause has a code."""
    try:
        model = context.models.get(record)
        forecast = model.forecast(question.history, question.product, as_of=question.as_of, **question.options)
        if not all(math.isfinite(point.value + sum(point.quantiles.values())) for point in forecast.points):
            raise ArithmeticError("The forecast is not a finite number.")
    except ForecastingError:
        raise
    except Exception as error:
        if outage_of(error):
            raise
        log.exception("Model %s failed", record.id)
        raise Conflict(
            f"Model {record.id} failed with {type(error).__name__}; the service's log says more. "
            "Train again, or activate another model.",
            code="model_failed",
        ) from error
    return forecast


def by_fallback_chain(context: Context, chain: Sequence[ModelRecord], question: Question) -> Answer:
    """From the first in the chain that can forecast. There must be an active model."""
    try:
        return Answer(by_model(context, chain[0], question), chain[0])
    except InvalidInput:
        raise
    except Exception as error:
        cause = cause_of(error)
    for depth, record in enumerate(chain[1:], 1):
        try:
            forecast = _widened(partial(by_model, context, record), question, chain[:depth], depth)
        except Exception as error:
            log.warning("Model %s cannot serve as a fallback: %s", record.id, cause_of(error).detail)
        else:
            source = f"the earlier model {record.id} ({record.method})"
            return Answer(_with_warning(forecast, source, cause), record, Fallback("previous-model", cause.code))
    return by_similar_day(chain, question, cause)


def by_similar_day(chain: Sequence[ModelRecord], question: Question, cause: Notice) -> Answer:
    def make(asked: Question) -> Forecast:
        return similar_day_forecast(asked.history, asked.product, as_of=asked.as_of, **asked.options)

    try:
        forecast = _widened(make, question, chain, min(len(chain) + 1, _MAX_DEPTH))
    except NotEnoughData as error:
        raise NotEnoughData(f"{cause.detail} No fallback is possible. {error.detail}", code=cause.code) from error
    return Answer(
        _with_warning(forecast, "a profile of similar days", cause), None, Fallback("similar-day", cause.code)
    )


def cause_of(error: Exception) -> Notice:
    found = error if isinstance(error, ForecastingError) else outage_of(error)
    if found is None:
        raise error
    return Notice(found.code, found.detail)


def _widened(
    make: Callable[[Question], Forecast], question: Question, above: Sequence[ModelRecord], depth: int
) -> Forecast:
    """A fallback's forecast, with its prediction intervals widened for each model before it in the chain."""

    def with_options(changes: Options) -> Forecast:
        return make(replace(question, options={**question.options, "month_peak": False, **changes}))

    forecast = plain = make(question)
    if question.options.get("adjustments") or not {_LOW, _HIGH} <= forecast.points[0].quantiles.keys():
        plain = with_options({"quantiles": (_LOW, _HIGH), "adjustments": (), "explain": False, "compare": None})
    # After a calm week a fallback's band can be narrower than those of the models before it, and must not be.
    own_width = fmean(point.quantiles[_HIGH] - point.quantiles[_LOW] for point in plain.points)
    # A model from the series' time as a total has no score for some of its products.
    errors = (each.scores.get(question.product, {}).get("rmse") or 0.0 for each in above)
    usual_width = _BAND_IN_DEVIATIONS * max(errors, default=0.0)
    factor = WIDENING**depth * (max(1.0, usual_width / own_width) if own_width > 1e-6 * usual_width else 1.0)
    points = tuple(_stretched(point, factor) for point in forecast.points)
    if (threshold := question.options.get("threshold")) is not None:
        # The stretched peak passes the threshold just where the plain one passes this nearer one.
        nearer = points[0].value + (threshold - points[0].value) / factor
        if (so_far := points[0].measured_so_far) is not None and threshold < so_far:
            nearer = threshold
        probability = with_options({"threshold": nearer}).points[0].exceedance_probability
        points = (replace(points[0], exceedance_probability=probability),)
    return replace(forecast, points=points, curve=forecast.curve and forecast.curve.widened(factor))


def _stretched(point: Point, factor: float) -> Point:
    def stretched(load: float) -> float:
        moved = point.value + factor * (load - point.value)
        if point.measured_so_far is not None and load >= point.measured_so_far:
            return max(moved, point.measured_so_far)
        # Widening must not turn a quantile negative, which would mean generation.
        return max(moved, 0.0) if load >= 0 else moved

    return replace(point, quantiles={level: stretched(load) for level, load in point.quantiles.items()})


def _with_warning(forecast: Forecast, source: str, cause: Notice) -> Forecast:
    warning = Notice("fallback", f"This forecast comes from {source}, with wider prediction intervals. {cause.detail}")
    return replace(forecast, warnings=(warning, *forecast.warnings))
