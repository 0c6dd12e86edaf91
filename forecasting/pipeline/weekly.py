"""Serves the ``weekly`` product around a one-week predictor: any moment of issue, a year of leads, and quantiles."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

import numpy as np

from forecasting.adjustments import adjusted, touching
from forecasting.cleaning.known_load import KnownLoad
from forecasting.core.arrays import Floats, Ints
from forecasting.core.progress import Progress
from forecasting.core.score import Score
from forecasting.errors import NotEnoughData, Notice
from forecasting.explanations.model import ModelExplanation, Part
from forecasting.explanations.point import AdjustmentStep, PointExplanation
from forecasting.features.cleaned_days import recent_days
from forecasting.features.days import Days
from forecasting.features.weeks import LAGS, RECENT_WEEKS, Weeks, WeekSamples, meaning, monday_of, week_of
from forecasting.history import History
from forecasting.pipeline.load_warnings import known_from_start, load_warnings
from forecasting.pipeline.serving import Outcome
from forecasting.pipeline.weekly_validation import HeldOut, WeeklyPredictor, hold_out
from forecasting.request import Request
from forecasting.results import Point
from forecasting.series import SeriesSettings
from forecasting.uncertainty.weekly import WeeklySpread

P = TypeVar("P", bound=WeeklyPredictor)

MIN_DAYS = 364
_RESULT = "average_load"


@dataclass(frozen=True)
class _Recent:
    """The load that a forecast starts from."""

    weeks: Weeks
    """RECENT_WEEKS that are over, then the one in which the load ends, then those up to the last that is asked for."""
    elapsed: float
    """The share of that week before the load ends."""
    last_seven_days: float
    shape: Floats
    """(weekdays, slots): the usual load less the week's average."""

    @classmethod
    def of(cls, days: Days, end_week: int) -> "_Recent":
        slots = days.load.shape[1]
        measured = np.flatnonzero(days.measured)
        if not len(measured):
            raise NotEnoughData("None of the recent load is usable. Upload the last few weeks of load.")
        end = int(measured[-1]) + 1
        today = days.first_day + end // slots
        current, week = week_of(today), 7 * slots
        since_monday = end - (monday_of(current) - days.first_day) * slots
        load = days.load.ravel()[:end]
        last_seven_days = float(load[-week:].mean())
        past = Weeks.of(days, current - RECENT_WEEKS, current)
        over = past.load
        if np.isnan(over).all():
            over[-1] = last_seven_days
        weeks = replace(past, load=np.append(over, np.full(end_week - current, np.nan)))
        whole = min(end // week, len(LAGS))
        usual = load[-whole * week :].reshape(whole, week).mean(axis=0) if whole else np.zeros(week)
        return cls(weeks, since_monday / week, last_seven_days, np.roll(usual, since_monday).reshape(7, slots))


@dataclass(frozen=True)
class WeeklyForecaster(Generic[P]):
    predictor: P
    spread: WeeklySpread
    score: Score
    known_load: KnownLoad | None = None
    """None in a model from a file of format 1."""

    @classmethod
    def train(cls, days: Days, fit: Callable[[Weeks, Ints], P], progress: Progress) -> "WeeklyForecaster[P]":
        weeks = Weeks.for_training(days)
        held_out = hold_out(weeks, fit, progress)
        return cls.fit(days, weeks, fit(weeks, weeks.measured_rows), held_out)

    @classmethod
    def fit(cls, days: Days, weeks: Weeks, predictor: P, held_out: HeldOut) -> "WeeklyForecaster[P]":
        level = float(np.abs(weeks.load[weeks.measured_rows[-52:]]).mean())
        spread = WeeklySpread.fit(held_out.errors, held_out.weeks, level)
        return cls(predictor, spread, held_out.score, KnownLoad.fit(days.target, days.rests))

    @property
    def scores(self) -> Mapping[str, Score]:
        return {"weekly": self.score}

    def for_product(self, product: str) -> "WeeklyForecaster[P]":
        return self

    def weeks(self, history: History, request: Request) -> Outcome:
        settings, clock = history.settings, history.settings.clock
        days, warnings = recent_days(history, request.as_of, self.known_load.rests if self.known_load else ())
        warnings += tuple(load_warnings(self.known_load or known_from_start(days), days))
        first, end = (week_of(clock.day_of(time)) for time in (request.start, request.end))
        recent = _Recent.of(days, end)
        wanted = np.arange(first, end)
        leads = wanted - recent.weeks.first - RECENT_WEEKS + 1 - recent.elapsed
        offsets = self.spread.offsets(wanted, leads, request.quantiles)
        points = []
        rolled = list(self._roll(recent))[-len(wanted) :]
        for week, (sample, value), offset in zip(range(first, end), rolled, offsets, strict=True):
            point = Point(
                clock.local(clock.day_start(monday_of(week))),
                clock.local(clock.day_start(monday_of(week + 1))),
                value,
                dict(zip(request.quantiles, (value + offset).tolist(), strict=True)),
                explanation=self._explain(sample, settings) if request.explain else None,
            )
            points.append(_adjusted(point, settings, monday_of(week), recent.shape, request))
        return Outcome(tuple(points), "none", (*warnings, *self._warnings(recent)))

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        equations = self.predictor.equations(_RESULT)
        part = Part("Average load of a week", ("weekly",), settings.unit, self._meanings(settings), equations=equations)
        return ModelExplanation("equations", self.predictor.summary, (part,))

    def _roll(self, recent: _Recent) -> Iterator[tuple[WeekSamples, float]]:
        """Each week in turn, from the one in progress. That one is the better known the more of it has passed."""
        sample, known = recent.weeks.samples(np.array([RECENT_WEEKS])), recent.elapsed
        while len(sample.rows):
            load = self.predictor.averages(sample)
            yield sample, float(load[0])
            sample, known = sample.following(known * recent.last_seven_days + (1 - known) * load), 0.0

    def _explain(self, sample: WeekSamples, settings: SeriesSettings) -> PointExplanation:
        inputs = {name: float(values[0]) for name, values in self.predictor.inputs(sample).items()}
        return PointExplanation(inputs, self._meanings(settings), equations=self.predictor.equations(_RESULT))

    def _meanings(self, settings: SeriesSettings) -> dict[str, str]:
        return {name: meaning(name, settings) for name in self.predictor.input_names}

    def _warnings(self, recent: _Recent) -> Iterator[Notice]:
        missing = int(np.isnan(recent.weeks.load[RECENT_WEEKS - len(LAGS) : RECENT_WEEKS]).sum())
        if missing and {*LAGS, "last_excess"} & {*self.predictor.input_names}:
            yield Notice(
                "incomplete_weeks",
                f"{missing} of the last {len(LAGS)} weeks had too little measured load, so the nearest measured week "
                "stood in. Upload the missing load for a better forecast.",
            )


def _adjusted(point: Point, settings: SeriesSettings, monday: int, shape: Floats, request: Request) -> Point:
    """An adjustment may cover a part of the week, so it acts on the usual weekly shape around each value."""
    clock = settings.clock
    adjustments = touching(request.adjustments, clock.day_start(monday), clock.day_start(monday + 7))
    if not adjustments:
        return point
    times = clock.intervals(monday, 7)
    day, slot = clock.locate(times)
    swing = shape[day - monday, slot]
    curve = point.value + swing - swing.mean()
    # Adjustments are linear in the load, so a curve one unit higher tells what they do to every quantile.
    higher = adjusted(curve + 1, times, clock.step, adjustments, around=curve)
    value, steps = point.value, []
    for each in adjustments:
        curve = each.applied(curve, times, clock.step)
        before, value = value, float(curve.mean())
        steps.append(AdjustmentStep(each.id, each.operation, each.amount, each.reason, each.author, value - before))
    gain = max(float((higher - curve).mean()), 0.0)
    return replace(
        point,
        value=value,
        quantiles={level: value + gain * (quantile - point.value) for level, quantile in point.quantiles.items()},
        explanation=point.explanation and replace(point.explanation, adjustments=tuple(steps)),
        model_value=point.value,
    )
