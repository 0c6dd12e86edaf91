"""The forecast of what a total's own meter measures beyond its members: losses, and load that no member meters."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from forecasting.core.clock import DAY
from forecasting.core.grid import Grid
from forecasting.core.sampled_curve import BAND, SampledCurve
from forecasting.errors import NotEnoughData, Notice
from forecasting.features.freshness import FALLBACK_DAYS, history_window, staleness
from forecasting.history import History
from forecasting.methods.similar_day import similar_day_forecast
from forecasting.model import Model
from forecasting.pipeline.fitted import RECENT_DAYS
from forecasting.request import Options, Request
from forecasting.results import Forecast
from forecasting.totals.loads import unaccounted_load, with_load
from forecasting.totals.members import Node

METHOD = "mean-profile"
NEGLIGIBLE = 1e-4
"""Of the total's load. A difference under this is the rounding of the readings, and has nothing to learn from."""
PROFILE_DAYS = 7


def unaccounted_history(history: History, members: Sequence[Node], start: int, end: int) -> History:
    """With the total's weather and events."""
    return with_load(history, start, unaccounted_load(history, members, start, end))


def is_negligible(rest: History, whole: History) -> bool:
    """Whether it hardly varies, or is nowhere known."""
    known = rest.load[~np.isnan(rest.load)]
    return not len(known) or bool(np.ptp(known) <= NEGLIGIBLE * np.nanmean(np.abs(whole.load)))


def unaccounted_forecast(
    history: History, members: Sequence[Node], model: Model | None, request: Request, product: str, options: Options
) -> Forecast:
    """By its model, or else by similar days, or else by the mean of its last days."""
    clock = history.settings.clock
    start, end = clock.ceil(history_window(request.as_of)[0]), clock.floor(request.as_of)
    rest, as_of = unaccounted_history(history, members, start, end), clock.local(request.as_of)
    if not is_negligible(rest, history.cut(start, end)):
        if model is not None and product in model.products:
            with suppress(NotEnoughData):
                return model.forecast(rest, product, as_of=as_of, **options)
        with suppress(NotEnoughData):
            return _labelled(similar_day_forecast(rest, product, as_of=as_of, **options), "a profile of similar days")
        return _labelled(_mean_profile(rest, request, product), "the mean of its last days")
    return _mean_profile(rest, request, product)


def _labelled(forecast: Forecast, source: str) -> Forecast:
    detail = f"This forecast comes from {source}. Train the total once its meter and its members share four weeks."
    return replace(forecast, warnings=(Notice("fallback", detail), *forecast.warnings))


def _mean_profile(rest: History, request: Request, product: str) -> Forecast:
    """It needs a single reading. Its errors are taken as normal, and as lasting all day."""
    settings, clock = rest.settings, rest.settings.clock
    if product == "weekly":
        raise NotEnoughData(
            "weekly needs a model of what the total's own meter measures beyond its members. Train the total with "
            "auto, on two years of load.",
            code="no_model",
        )
    if rest.load_span is None or request.as_of - rest.load_span[1] > FALLBACK_DAYS * DAY:
        raise NotEnoughData(
            "What the total's own meter measures beyond its members cannot be forecast, as they share too few recent "
            "readings. Upload those that are missing, or delete the total's own to forecast the members' sum."
        )
    last = rest.load_span[1]
    grid = Grid(clock, clock.day_of(last - 1) - PROFILE_DAYS + 1, PROFILE_DAYS)
    days = grid.place(rest.values("load", grid.start, grid.end))
    counts = np.isfinite(days).sum(axis=0)
    profile = np.where(counts > 0, np.nansum(days, axis=0) / np.maximum(counts, 1), np.nanmean(days))
    times = np.arange(request.start, request.end, clock.step)
    load, deviation = profile[clock.locate(times)[1]], np.full(len(times), np.nanstd(days))
    levels = tuple(sorted({*request.quantiles, *BAND}))
    curve = SampledCurve(
        times,
        load,
        load,
        np.ones(len(times)),
        rest.values("load", request.start, request.end),
        levels,
        ndtri(levels)[:, None] * deviation,
        np.random.default_rng(0).standard_normal((RECENT_DAYS, 1)) * deviation,
        np.zeros((1, len(times))),
        np.full((RECENT_DAYS, clock.slots), np.nan),
    )
    warnings = tuple(staleness(settings, last, request.as_of))
    return Forecast(product, METHOD, clock.local(request.as_of), settings.unit, "none", warnings, (), curve)
