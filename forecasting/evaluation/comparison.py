"""Whether a new model should replace an old one, judged on recent days that neither side has learnt from."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from forecasting.core.clock import day_date
from forecasting.core.numbers import number_text
from forecasting.core.progress import Progress, part_of
from forecasting.errors import NotEnoughData
from forecasting.evaluation.measurements import Measurements
from forecasting.evaluation.metrics import Figures, figures
from forecasting.evaluation.plan import BACKTEST_PRODUCTS, origins
from forecasting.evaluation.points import Points
from forecasting.evaluation.replay import replay
from forecasting.history import History
from forecasting.model import Model, check_training, train

TRIAL_DAYS = (28, 14, 7)
WEEKLY_TRIAL_DAYS = (84, 56, 28)
"""The lengths of the held-out period. The longest that leaves both models enough to train on is used.

Set by judgement.
"""
FEWEST_DAYS = 3
"""The fewest days (for ``weekly``, weeks) with both models' forecasts and valid readings. Set by judgement."""
REFRESH_ALLOWANCE = 0.05
"""How much higher the error of a refreshed model may be: the trial denies it the new days that it was trained for.

Set by judgement.
"""


@dataclass(frozen=True)
class Side:
    method: str
    refitted: bool
    """Whether the method was trained again without the trial days, because the model itself had seen them."""
    figures: Figures


@dataclass(frozen=True)
class Trial:
    product: str
    start: str
    end: str
    weather: str
    candidate: Side
    incumbent: Side


@dataclass(frozen=True)
class Comparison:
    better: bool
    detail: str
    trial: Trial | None = None


def compare(
    history: History, candidate: Model, incumbent: Model, products: Sequence[str], progress: Progress | None = None
) -> Comparison:
    """One verdict for all of ``products``, from the first of ``BACKTEST_PRODUCTS`` among them.

    A peak from one model and a curve from another would disagree, so the products are not contested one by one.
    """
    product = min(("next-day" if each == "curve" else each for each in products), key=BACKTEST_PRODUCTS.index)
    clock, measurements = history.settings.clock, Measurements.valid(history)
    end = clock.day_of(measurements.end)
    reason = ""
    for days in WEEKLY_TRIAL_DAYS if product == "weekly" else TRIAL_DAYS:
        cutoff = clock.day_start(end - days)
        if (
            _alike(candidate, incumbent)
            and candidate.start == incumbent.start
            and cutoff < min(candidate.end, incumbent.end)
        ):
            return _tie(candidate.end >= incumbent.end)
        try:
            for model in (candidate, incumbent):
                if model.end > cutoff:
                    check_training(history.cut(model.start, cutoff), model.method, model.params, like=model.lenders)
        except NotEnoughData as error:
            reason = f"Without the last {days} days there is too little to train on. {error.detail}"
            continue
        try:
            trial = _trial(history, measurements, (candidate, incumbent), product, end - days, end, progress)
        except NotEnoughData as error:
            reason = error.detail
            break
        return _verdict(trial, _refreshes(candidate, incumbent), history)
    return Comparison(False, f"The two could not be compared, so the active model stays. {reason}")


def _alike(candidate: Model, incumbent: Model) -> bool:
    return candidate.method == incumbent.method and dict(candidate.params) == dict(incumbent.params)


def _refreshes(candidate: Model, incumbent: Model) -> bool:
    same_span = (candidate.start, candidate.end) == (incumbent.start, incumbent.end)
    return _alike(candidate, incumbent) and (candidate.end > incumbent.end or same_span)


def _tie(newer: bool) -> Comparison:
    """Trained without the trial days, both would be the very same model, so there is no need to train either."""
    return Comparison(
        newer,
        "Both have the same method, parameters and first training day, so they would tie on any held-out days. "
        + (
            "The new model takes over, as its data is as recent or more so."
            if newer
            else "The active model stays, as its data is more recent."
        ),
    )


def _trial(
    history: History,
    measurements: Measurements,
    models: tuple[Model, Model],
    product: str,
    first: int,
    end: int,
    progress: Progress | None,
) -> Trial:
    clock, progress = history.settings.clock, progress or (lambda _: None)
    cutoff, trial_origins = clock.day_start(first), origins(product, clock, first, end)
    # Estimated weather would hide how well each side uses the real thing.
    weather = (
        "known" if any(cutoff <= run.issued_at < clock.day_start(end - 1) for run in history.all_issues) else "observed"
    )

    def forecasts(model: Model, progress: Progress) -> Points:
        if model.end > cutoff:
            earlier = history.cut(model.start, cutoff)
            model = train(earlier, model.method, model.params, part_of(progress, 0, 0.9), like=model.lenders)
        return replay(
            model, history, measurements, product, trial_origins, weather, part_of(progress, 0.9, 1)
        ).points.scored

    both = [forecasts(model, part_of(progress, place / 2, (place + 1) / 2)) for place, model in enumerate(models)]
    shared = np.intersect1d(both[0].start, both[1].start)
    start_text, end_text = day_date(first).isoformat(), day_date(end).isoformat()
    if len(np.unique(clock.locate(shared)[0])) < FEWEST_DAYS:
        raise NotEnoughData(f"Too little from {start_text} to {end_text} has valid readings and both forecasts.")
    sides = (
        Side(model.method, model.end > cutoff, figures(points.select(np.isin(points.start, shared))))
        for model, points in zip(models, both, strict=True)
    )
    return Trial(product, start_text, end_text, weather, *sides)


def _verdict(trial: Trial, refreshes: bool, history: History) -> Comparison:
    new, old = (side.figures.mae or 0.0 for side in (trial.candidate, trial.incumbent))
    unit = history.settings.energy_unit if trial.product == "energy" else history.settings.unit
    better = new <= old * (1 + REFRESH_ALLOWANCE) if refreshes else new < old
    outcome = "The new model takes over" if better else "The active model stays"
    if better and new >= old:
        outcome += f", as it is the same method brought up to date and within {REFRESH_ALLOWANCE:.0%}"
    return Comparison(
        better,
        f"From {trial.start} to {trial.end}, out of sample, the mean absolute error of {trial.product} was "
        f"{number_text(new, 4)} {unit} for the new {trial.candidate.method} and {number_text(old, 4)} {unit} for the "
        f"active {trial.incumbent.method}. {outcome}.",
        trial,
    )
