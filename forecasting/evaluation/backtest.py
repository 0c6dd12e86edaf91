"""Replays a period as it would have been forecast, and scores it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from forecasting.core.clock import Clock
from forecasting.core.progress import Progress, part_of
from forecasting.errors import NotEnoughData
from forecasting.evaluation.measurements import Measurements
from forecasting.evaluation.metrics import figures
from forecasting.evaluation.plan import Origin, Plan, period, refit_groups, settled
from forecasting.evaluation.points import Points
from forecasting.evaluation.replay import Forecasts, Replay, replay
from forecasting.evaluation.report import MethodReport, Tally, method_report
from forecasting.history import History
from forecasting.methods.borrowing import training as borrowing
from forecasting.methods.registry import METHODS
from forecasting.model import Like, check_training, train
from forecasting.series import SeriesSettings

Fit = Callable[[str, Origin, Progress], Forecasts]
"""Trains a method on what was known at a forecast origin."""

_FORECASTS_PER_TRAINING = 300
"""Roughly how their times compare. It only paces the progress."""


@dataclass(frozen=True)
class Backtest:
    settings: SeriesSettings
    plan: Plan
    """With its defaults filled in."""
    unscored: Mapping[str, int]
    """The period's intervals that were missing, faulty or in an outage."""
    results: tuple[MethodReport, ...]

    def to_dict(self) -> dict[str, Any]:
        """All but the plan and the points."""
        return {
            "unit": self.settings.energy_unit if self.plan.product == "energy" else self.settings.unit,
            "unscored": dict(self.unscored),
            "results": [result.to_dict() for result in self.results],
        }


def check_backtest(history: History, plan: Plan, *, like: Like | None = None) -> Plan:
    """The refusals of ``backtest`` that need no training. Returns the plan with its defaults filled in."""
    plan, clock = settled(plan, history), history.settings.clock
    require_load(history, plan)
    first = refit_groups(plan, clock)[0][0]
    for method in plan.methods:
        try:
            check_training(_known(history, plan, first), method, plan.params[method], like=_lent_to(method, like))
        except NotEnoughData as error:
            raise too_early(error, clock, first) from error
    return plan


def too_early(error: NotEnoughData, clock: Clock, origin: Origin) -> NotEnoughData:
    """Why nothing could be trained for the backtest's first forecast."""
    return NotEnoughData(
        f"A backtest trains only on what came before its first forecast, at {clock.text(origin.as_of)}, so a "
        f"later start may help. {error.detail}",
        code=error.code,
    )


def require_load(history: History, plan: Plan) -> None:
    if np.isnan(history.values("load", *period(plan, history.settings.clock))).all():
        raise NotEnoughData(f"There is no load from {plan.start} to {plan.end} to score. Choose another period.")


def backtest(history: History, plan: Plan, progress: Progress | None = None, *, like: Like | None = None) -> Backtest:
    """No model is trained on, and no forecast sees, load from after the forecast origin.

    ``auto`` borrows the models in ``like`` as they are, and warns if they were trained on later load.
    """
    plan = check_backtest(history, plan, like=like)

    def fit(method: str, origin: Origin, progress: Progress) -> Forecasts:
        return train(_known(history, plan, origin), method, plan.params[method], progress, like=_lent_to(method, like))

    return replayed(history, plan, fit, progress or (lambda _: None))


def replayed(history: History, plan: Plan, fit: Fit, progress: Progress) -> Backtest:
    """For a settled plan."""
    measurements, share = Measurements.valid(history), 1 / len(plan.methods)
    results = tuple(
        _method(history, measurements, plan, method, fit, part_of(progress, place * share, (place + 1) * share))
        for place, method in enumerate(plan.methods)
    )
    if not any(result.overall.count for result in results):
        skipped = [tally.detail for result in results for tally in result.skipped]
        reason = skipped[0] if skipped else "Its readings are missing, faulty or in an outage."
        raise NotEnoughData(f"Nothing from {plan.start} to {plan.end} could be scored. {reason}")
    return Backtest(history.settings, plan, measurements.unscored(*period(plan, history.settings.clock)), results)


def _method(
    history: History, measurements: Measurements, plan: Plan, method: str, fit: Fit, progress: Progress
) -> MethodReport:
    product, runs = str(plan.product), refit_groups(plan, history.settings.clock)
    products = [product, "peak"] if product == "next-day" and "peak" in METHODS[method].products else [product]
    replays: dict[str, list[Replay]] = {name: [] for name in products}
    on_measured: dict[str, list[Points]] = {name: [] for name in products}
    costs = [cost for run in runs for cost in (_FORECASTS_PER_TRAINING, *[len(run)] * len(products))]
    edges = (np.cumsum([0, *costs]) / sum(costs)).tolist()
    steps = (part_of(progress, *edges[place : place + 2]) for place in range(len(costs)))
    for run in runs:
        model = fit(method, run[0], next(steps))
        for name in products:
            step = next(steps)
            found = replay(model, history, measurements, name, run, plan.weather, part_of(step, 0, 0.5))
            replays[name].append(found)
            if plan.weather == "known":
                estimated = found.points.weather_source == "estimated"
                origins = [origin for origin in run if origin.as_of in found.points.as_of[estimated]]
                again = replay(model, history, measurements, name, origins, "observed", part_of(step, 0.5, 1))
                on_measured[name] += [found.points.select(~estimated), again.points]
    report = method_report(history, method, product, replays)
    if plan.weather != "known":
        return report
    report = replace(report, warnings=tuple(map(_with_remedy, report.warnings)))
    points = {name: Points.joined(parts) for name, parts in on_measured.items()}
    # Where nothing was measured either, a second figure would only repeat the first.
    gained = (points[product].weather_source == "estimated").sum() < (report.points.weather_source == "estimated").sum()
    return replace(report, on_measured_weather=figures(points[product], points.get("peak"))) if gained else report


def _lent_to(method: str, like: Like | None) -> Like | None:
    return like if method == borrowing.METHOD else None


def _with_remedy(tally: Tally) -> Tally:
    """Few have kept the weather forecasts of a past period, which is what the warning itself asks for."""
    remedy = " Or set weather to observed, to score with the weather that was measured."
    return replace(tally, detail=tally.detail + remedy) if tally.code == "weather_estimated" else tally


def _known(history: History, plan: Plan, origin: Origin) -> History:
    start = None if plan.training_start is None else history.settings.clock.time(plan.training_start)
    return history.cut(start, origin.as_of)
