"""What the days before the origin teach: the model's recent errors, its online update, and any lasting shift."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from forecasting.cleaning.gaps import filled
from forecasting.core.arrays import Floats, Ints
from forecasting.core.grid import LOOKBACK
from forecasting.core.memo import Same, fingerprint
from forecasting.features.days import Days
from forecasting.features.shift import Shift, applied, at_first_level, at_last_level
from forecasting.learners.stacking import Stack
from forecasting.pipeline.adapted import Shifted, Stacked
from forecasting.pipeline.fitted import RECENT_DAYS, FittedPipeline
from forecasting.pipeline.predictors import CurvePredictor, LearningPredictor, surrogate_of
from forecasting.pipeline.shift_detection import COMPARED_DAYS, SCREENING_DAYS, examined, first_shift, suspected_rows

MOST_SHIFTS = 4


@dataclass(frozen=True)
class Learnt:
    predictor: CurvePredictor
    """With all that it has learnt."""
    errors: Floats
    """(days, slots) up to yesterday, of out-of-sample forecasts from midnight, on the load's scale. NaN for none."""
    shifts: tuple[Shift, ...]
    """Since training, oldest first."""


@dataclass(frozen=True)
class _Completed:
    """All that depends on the completed days alone, so that a new reading need not work it out again."""

    predictor: CurvePredictor
    forecasts: Floats
    shift: Shift | None
    open_suspicions: tuple[Ints, Floats]
    """The rows on which a shift may have begun so lately that today has a say, each with its usual error."""


def learn(
    fitted: FittedPipeline, predictor: CurvePredictor, days: Days, today: int, elapsed: int
) -> tuple[Days, Learnt]:
    """Also returns the days with all of their load at its present level. Of today, only a shift's test reads any."""
    days = days.with_load(at_last_level(fitted.shifts, days.load, days.sun, days.first_day))
    rows, origin = np.arange(max(today - RECENT_DAYS, LOOKBACK), today), today * days.load.shape[1] + elapsed
    shifts: list[Shift] = []
    while True:
        # The predictor learns from the load as it would have been at the level of its training.
        steady = days.with_load(at_first_level(shifts, days.load, days.sun, days.first_day))
        steady = _without_unknown_solar(steady, shifts, today).with_days_off(fitted.days_off, today, elapsed)
        after = max((each.day for each in (*fitted.shifts, *shifts)), default=0) - days.first_day
        key = Same(predictor), after, steady.fingerprint_before(today)
        completed = fitted.memo.get(key, partial(_completed, fitted, predictor, steady, rows, after))
        shift = completed.shift or first_shift(surrogate_of(predictor), steady, *completed.open_suspicions, origin)
        if shift is None or len(shifts) == MOST_SHIFTS:
            break
        shifts.append(shift)
    days, updated, forecasts = steady, completed.predictor, completed.forecasts
    unscored = np.isnan(forecasts)
    if shifts:
        forecasts = _also_on_estimated_weather(updated, days, rows, forecasts)
        sun = np.broadcast_to(days.sun, days.load.shape)
        days, forecasts = days.with_load(applied(shifts, days.load, sun)), applied(shifts, forecasts, sun[rows])
        updated = Shifted(updated, tuple(shifts))
    load = fitted.scale.forward(days.load[rows])
    errors = load - fitted.scale.forward(forecasts)
    if fitted.stacks or shifts:
        calendar, scored = days.calendar, np.where(days.measured[rows], errors, np.nan)
        shown = calendar.days[rows], calendar.day_off[rows], load, scored
        stack, corrections = fitted.memo.get(fingerprint(*shown), partial(Stack.of, *shown, fitted.usual_error))
        updated, errors = Stacked(updated, stack, fitted.scale), errors - corrections
    return days, Learnt(updated, np.where(unscored, np.nan, errors), tuple(shifts))


def _without_unknown_solar(days: Days, shifts: Sequence[Shift], today: int) -> Days:
    """Solar output cannot be taken out of days without weather. Once the weather is back, they count as gaps."""
    first = min((each.day for each in shifts if each.solar), default=None)
    if first is None or not days.weather_known[today]:
        return days
    rows = np.arange(len(days))
    gaps = (~days.weather_known & (rows >= first - days.first_day) & (rows < today))[:, None]
    if not gaps.any():
        return days
    completed = filled(np.where(gaps, np.nan, days.load)[:today])
    return replace(days, load=np.concatenate([completed, days.load[today:]]), measured=days.measured & ~gaps)


def _also_on_estimated_weather(predictor: CurvePredictor, days: Days, rows: Ints, forecasts: Floats) -> Floats:
    """Such days say little of the model. But they show the stack whether a shift's effect holds without the weather."""
    missing = np.isnan(forecasts[:, 0]) & ~days.weather_known[rows] & days.measured[rows].any(axis=1)
    if missing.any():
        forecasts = forecasts.copy()
        forecasts[missing] = predictor.curves(days.samples(rows[missing]))
    return forecasts


def _completed(fitted: FittedPipeline, predictor: CurvePredictor, days: Days, rows: Ints, after: int) -> _Completed:
    """Reads nothing of today. A shift is looked for only after the row ``after``."""
    updated, forecasts = _recent_forecasts(fitted, predictor, days, rows)
    usual = fitted.scale.in_load(fitted.usual_error, days.load[rows - 1]).mean(axis=1)
    suspected = suspected_rows(days, rows, days.target[rows] - forecasts, usual)
    suspected = suspected[suspected > after]
    usual, today = usual[suspected - rows[0]], int(rows[-1]) + 1
    screened, origin = suspected + SCREENING_DAYS <= today, today * days.load.shape[1]
    found = examined(surrogate_of(predictor), days, suspected[screened], usual[screened], origin)
    settled = (shift for row, shift in found.items() if shift and row + COMPARED_DAYS <= today)
    is_open = ~screened | (np.isin(suspected, [*found]) & (suspected + COMPARED_DAYS > today))
    return _Completed(updated, forecasts, next(settled, None), (suspected[is_open], usual[is_open]))


def _recent_forecasts(
    fitted: FittedPipeline, predictor: CurvePredictor, days: Days, rows: Ints
) -> tuple[CurvePredictor, Floats]:
    """Days that were in training take their held-out forecasts. Later ones are forecast now, and learnt from."""
    usable, forecasts = np.isin(rows, days.usable_rows), np.full((len(rows), days.load.shape[1]), np.nan)
    in_tail = days.first_day + rows - fitted.tail_day
    stored = np.flatnonzero(usable & (in_tail >= 0) & (in_tail < len(fitted.tail)))
    forecasts[stored] = fitted.tail[in_tail[stored]]
    new = np.flatnonzero(usable & np.isnan(forecasts[:, 0]))
    if len(new) and isinstance(predictor, LearningPredictor):
        predictor, forecasts[new] = predictor.updated(days.samples(rows[new]), days.target[rows[new]])
    elif len(new):
        forecasts[new] = predictor.curves(days.samples(rows[new]))
    return predictor, forecasts
