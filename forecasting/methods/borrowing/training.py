"""Training by borrowing: each lender is tried on the series' recent days, and weighed against its own model.

The constants were chosen on zones of GEFCom2012 in 2006, which no benchmark tests.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from forecasting.cleaning.known_load import KnownLoad
from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import DAY
from forecasting.core.score import Score, score
from forecasting.errors import NotEnoughData
from forecasting.features.days import Days
from forecasting.features.freshness import FALLBACK_DAYS
from forecasting.history import History
from forecasting.methods.auto.method import Auto
from forecasting.methods.borrowing.forecaster import Borrowed, Loan, Terms, own_predictor
from forecasting.methods.borrowing.lenders import Lender
from forecasting.methods.borrowing.load_map import LoadMap
from forecasting.pipeline.fitted import RECENT_DAYS
from forecasting.pipeline.prepare import prepare
from forecasting.request import checked_request

METHOD = "auto"
"""The only method that borrows."""
FEWEST_DAYS = 2
MOST_LENDERS = 3
"""Each adds the time of one model to every forecast, so only the best are kept."""
LEAST_WEIGHT = 0.1
"""A member with less is not worth its time."""
EVIDENCE_DAYS, MOST_EVIDENCE = 2, 8
"""A lender's weight falls with its error to a power, which grows by one in the first many days, up to the second."""
PRIOR_ERROR_RATIO, PRIOR_DAYS = 1.3, 1.0
"""Until the series' own days say otherwise, a lent model is taken to err this much more than it does at home."""
TRIAL_ERROR_RATIO = 4.0
"""The same while a lender is tried. It is high, so that a poor fit is not searched day by day for a shift of level."""
FEW_DAYS_WIDENING = 0.45
"""A day or two say little about the size of the errors, so bands are widened by this over their number squared."""
OPTIMISM_DAYS = 3
"""Cross-validation flatters a model of a short history, so its error is raised by this over its days."""
UNSEEN_SEASONS_MARGIN, ALL_SEASONS_DAYS = 1.5, 330
"""Nor can it show how a model will fare in a season that it has not seen. Until it has seen all, it takes over only if
the borrowed error is this many times its own."""


@dataclass(frozen=True)
class _Trial:
    """The last days of the history, each forecast from its midnight by what was known before it."""

    days: Ints
    load: Floats
    forecasts: Floats
    """Both are (days, slots), with NaN for gaps."""

    @property
    def count(self) -> float:
        """Of days with errors."""
        return float(np.isfinite(self.forecasts - self.load).mean(axis=1).sum())

    @property
    def error(self) -> float:
        return score(self.forecasts, self.load).mae


def borrow(history: History, days: Days, lenders: Mapping[str, Lender], own: Auto | None) -> Borrowed | Auto:
    """``own`` is the model of the series' own history, if there is enough of it. It is returned if it is better."""
    recent = days.target[-RECENT_DAYS:]
    if not np.nanmax(recent, initial=-np.inf) > np.nanmin(recent, initial=np.inf):
        if own is not None:
            return own
        raise NotEnoughData("The load has been constant so far, so its size is unknown. Train once it varies.")
    alone = {name: _alone(days, name, lender) for name, lender in lenders.items()}
    trials = {name: _trial(history, each) for name, each in alone.items()}
    weights = _lender_weights(trials)
    first = next(iter(weights))
    trial = replace(trials[first], forecasts=np.sum([weights[name] * trials[name].forecasts for name in weights], 0))
    share = 0.0
    if own is not None:
        held_out = own_predictor(own).held_out_on(trial.days)
        share = _own_share(trial, held_out, len(days.usable_rows))
        if share == 1:
            return own
        blended = (1 - share) * trial.forecasts + share * held_out
        trial = replace(trial, forecasts=np.where(np.isnan(blended), trial.forecasts, blended))
    terms = replace(
        alone[first].terms,
        loans=tuple(replace(alone[name].terms.loans[0], weight=(1 - share) * each) for name, each in weights.items()),
        error_ratio=_error_ratio(trial, alone[first]),
        scores=_scores(trial, alone[first]),
        own=own if share else None,
    )
    return Borrowed(terms, tuple(lenders[name] for name in weights))


def _alone(days: Days, name: str, lender: Lender) -> Borrowed:
    load_map = LoadMap.fit(days.target[-RECENT_DAYS:], lender.pipeline)
    known, seen = KnownLoad.fit(days.target, days.rests), lender.pipeline.load_range
    # A few days do not show what a load can do, so the lender's range counts too, and its course is not judged.
    low, high = load_map.back(np.array([seen.low, seen.high])).tolist()
    low = min(known.low, max(low, 0) if known.low >= 0 else low)
    unknown = np.full_like(known.least_variation, np.nan)
    known = replace(known, low=low, high=max(known.high, high), least_variation=unknown, least_correlation=unknown)
    return Borrowed(Terms((Loan(name, 1.0, load_map),), days.sources, known, TRIAL_ERROR_RATIO, {}), (lender,))


def _trial(history: History, borrowed: Borrowed) -> _Trial:
    """Takes the errors that a forecast at the end of the history would learn from."""
    daily, clock = borrowed.daily, history.settings.clock
    end = (history.load_span or (0, 0))[1]
    request = checked_request(clock, "next-hour", end, {"weather": "observed"})
    prepared = prepare(daily.pipeline, daily.predictor, history.cut(end - 90 * DAY, end), request, FALLBACK_DAYS)
    errors, scale = prepared.learnt.errors, daily.pipeline.scale
    rows = np.arange(prepared.today - len(errors), prepared.today)
    load = prepared.days.target[rows]
    return _Trial(prepared.days.first_day + rows, load, scale.back(scale.forward(prepared.days.load[rows]) - errors))


def _lender_weights(trials: Mapping[str, _Trial]) -> dict[str, float]:
    """The heaviest first. A lender that could not be tried, for want of its weather, serves only if none could."""
    tried = {name: each for name, each in trials.items() if each.error > 0}
    weights = dict.fromkeys(trials, 1.0)
    if tried:
        power = min(min(each.count for each in tried.values()) / EVIDENCE_DAYS, MOST_EVIDENCE)
        least = min(each.error for each in tried.values())
        weights = {name: (least / each.error) ** power for name, each in tried.items()}
    best = sorted(weights, key=lambda name: -weights[name])[:MOST_LENDERS]
    kept = [name for name in best if weights[name] >= LEAST_WEIGHT * sum(weights[each] for each in best)]
    return {name: weights[name] / sum(weights[each] for each in kept) for name in kept}


def _own_share(trial: _Trial, held_out: Floats, trained_days: int) -> float:
    """1 if the series' own model has proved better. Otherwise its least-squares weight up to a half, or 0."""
    borrowed, own = trial.forecasts - trial.load, (held_out - trial.load) * (1 + OPTIMISM_DAYS / trained_days)
    both = np.isfinite(borrowed + own)
    borrowed, own = borrowed[both], own[both]
    margin = UNSEEN_SEASONS_MARGIN if trained_days < ALL_SEASONS_DAYS else 1.0
    if margin * np.abs(own).sum() <= np.abs(borrowed).sum():
        return 1.0
    share = min(float(borrowed @ (borrowed - own) / np.square(borrowed - own).sum().clip(1e-300)), 0.5)
    return share if share >= LEAST_WEIGHT else 0.0


def _error_ratio(trial: _Trial, first: Borrowed) -> float:
    scale, count = first.daily.pipeline.scale, trial.count
    error = score(scale.forward(trial.forecasts), scale.forward(trial.load)).mae
    measured = max(error / first.lenders[0].pipeline.usual_error, 1e-3)
    ratio = (PRIOR_DAYS * PRIOR_ERROR_RATIO + count * measured) / (PRIOR_DAYS + count)
    return ratio * (1 + FEW_DAYS_WIDENING / max(count, 0.75) ** 2)


def _scores(trial: _Trial, first: Borrowed) -> dict[str, Score]:
    pipeline, load, forecasts = first.daily.pipeline, trial.load, trial.forecasts
    errors = pipeline.scale.forward(load) - pipeline.scale.forward(forecasts)
    innovations = np.where(np.isnan(errors), np.nan, pipeline.correction.innovations(np.nan_to_num(errors)))
    return {
        "next-hour": score(pipeline.scale.back(pipeline.scale.forward(load) - innovations), load),
        "next-day": score(forecasts, load),
        "peak": score(forecasts.max(axis=1), load.max(axis=1)),
        "energy": score(24 * forecasts.mean(axis=1), 24 * load.mean(axis=1)),
        "curve": score(forecasts, load),
    }
