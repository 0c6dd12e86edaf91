"""What training learns about a day-curve predictor, so that it can forecast from any moment with uncertainty."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from forecasting.cleaning.known_load import KnownLoad
from forecasting.core.arrays import Floats, Ints
from forecasting.core.grid import LOOKBACK
from forecasting.core.memo import Memo
from forecasting.core.scale import LoadScale
from forecasting.core.score import Score, score
from forecasting.errors import NotEnoughData
from forecasting.features.days import AVERAGE, PEAK, Days
from forecasting.features.days_off import SEEN, DaysOff
from forecasting.features.freshness import MODEL_DAYS
from forecasting.features.shift import Shift
from forecasting.pipeline.correction import Correction
from forecasting.pipeline.predictors import CurvePredictor, LearningPredictor, StepPredictor, surrogate_of
from forecasting.pipeline.rolling import LoadRange, rolled_errors
from forecasting.uncertainty.calibration import Calibration
from forecasting.uncertainty.residuals import Residuals
from forecasting.weather.normals import Normal
from forecasting.weather.sources import WeatherSources

RECENT_DAYS = 56
"""Days before a forecast whose errors it learns from. Half as many cost 0.3% more error on the validation years."""
_MEMO_SIZE = 6
"""A forecast keeps two results, and one more for each shift."""
_CALIBRATION_DAYS = 3 * 365
_RUNS, _RUN_DAYS = 90, 7
"""The forecasts that are replayed to measure how errors grow with the lead time, and their length."""


@dataclass(frozen=True)
class FittedPipeline:
    scale: LoadScale
    climate: Mapping[str, Normal]
    sources: WeatherSources
    days_off: DaysOff | None
    shifts: tuple[Shift, ...]
    """The lasting shifts within the training history."""
    stacks: bool
    """Whether online stacking always follows the predictor, and not only after a shift."""
    correction: Correction
    calibration: Calibration
    tail: Floats
    """Out-of-sample forecasts for the last days of training, on which the final predictor would flatter itself."""
    tail_day: int
    load_range: LoadRange
    events: tuple[str, ...]
    """The names that occurred in training."""
    scores: Mapping[str, Score]
    known_load: KnownLoad | None = None
    """None in a model from a file of format 1."""

    @cached_property
    def memo(self) -> Memo:
        """What forecasts have worked out from completed days. It lasts as long as the model does, and is not saved."""
        return Memo(_MEMO_SIZE)

    @property
    def usual_error(self) -> float:
        """The mean absolute day-ahead error in training, on the load's scale."""
        return float(self.calibration.day_scale.levels.mean())

    @classmethod
    def fit(
        cls,
        days: Days,
        predictor: CurvePredictor,
        held_out: Floats,
        stepper: StepPredictor | None = None,
        held_out_steps: Floats | None = None,
    ) -> "FittedPipeline":
        """``held_out`` is (days, slots) of out-of-sample forecasts from midnight, with NaN on other days."""
        scored = np.flatnonzero((np.isfinite(held_out) & days.measured).any(axis=1))
        if len(scored) < 3:
            raise NotEnoughData("Too few whole days of valid load remain to measure errors on. Upload more history.")
        rows = np.arange(max(scored[-_CALIBRATION_DAYS:][0], LOOKBACK), scored[-1] + 1)
        scale, forecasts = LoadScale.fit(days.target), held_out[rows]
        errors = np.nan_to_num(scale.forward(days.load[rows]) - scale.forward(forecasts))
        valid = days.measured[rows] & np.isfinite(forecasts)
        correction = Correction.fit(errors, valid)
        residuals = Residuals(days, rows, errors, valid, correction.innovations)

        whole = np.isfinite(forecasts).all(axis=1)
        firsts = np.flatnonzero(np.convolve(whole, np.ones(_RUN_DAYS))[_RUN_DAYS - 1 :] == _RUN_DAYS)
        firsts = firsts[np.linspace(0, len(firsts) - 1, min(_RUNS, len(firsts))).astype(int)]
        ahead = firsts[:, None] + np.arange(_RUN_DAYS)
        rolled, seen = errors[ahead], LoadRange(float(np.nanmin(days.target)), float(np.nanmax(days.target)))
        if len(firsts):
            rolled = rolled_errors(
                surrogate_of(predictor), days.samples(rows[firsts]), days.load[rows][ahead], rolled, scale, seen
            )

        steps = scale.back(scale.forward(days.load[rows]) - residuals.step)
        stepper_errors = None
        if held_out_steps is not None:
            steps = held_out_steps[rows]
            stepper_errors = scale.forward(days.target[rows]) - scale.forward(steps)
        variables = tuple(dict.fromkeys([*predictor.variables, *(stepper.variables if stepper else ())]))
        unforeseen = _unforeseen_days_off(days, rows, predictor, scale)
        floor = 0.0 if seen.low >= 0 else -np.inf
        calibration = Calibration.fit(
            residuals,
            variables,
            scale,
            forecasts,
            correction.response,
            (firsts, rolled),
            stepper_errors,
            unforeseen,
            floor,
        )
        climate = {name: _normal(days, name) for name in variables}
        tail = held_out[-RECENT_DAYS - MODEL_DAYS :]
        events = tuple(name for name, cover in days.events.items() if cover[days.usable_rows].any())
        served = scale.back(scale.forward(forecasts) - unforeseen) if unforeseen.any() else forecasts
        totals = calibration.served_totals(residuals, scale, served[-365:], floor)
        scores = _scores(days, rows, served, steps, totals)
        tail_day = days.first_day + len(days) - len(tail)
        return cls(
            scale,
            climate,
            days.sources,
            days.days_off,
            days.shifts,
            isinstance(predictor, LearningPredictor),
            correction,
            calibration,
            tail,
            tail_day,
            seen,
            events,
            scores,
            KnownLoad.fit(days.target, days.rests),
        )


def _unforeseen_days_off(days: Days, rows: Ints, predictor: CurvePredictor, scale: LoadScale) -> Floats:
    """(rows, slots): what a forecast's error grows by where a day off could only be seen from its load."""
    growth = np.zeros((len(rows), days.load.shape[1]))
    seen = np.array([days.almanac.holidays.get(day) == SEEN for day in (days.first_day + rows).tolist()])
    if seen.any():
        foreseen = {day: name for day, name in days.almanac.holidays.items() if name != SEEN}
        unaware = replace(days, almanac=replace(days.almanac, holidays=foreseen))
        known, unknown = (surrogate_of(predictor).curves(each.samples(rows[seen])) for each in (days, unaware))
        growth[seen] = scale.forward(known) - scale.forward(unknown)
    return growth


def _normal(days: Days, variable: str) -> Normal:
    known = days.weather_known[:, None]
    return Normal.fit(np.where(known, days.weather.get(variable)[0], np.nan), days.first_day)


def _scores(days: Days, rows: Ints, forecasts: Floats, steps: Floats, totals: Floats) -> dict[str, Score]:
    """Over the last year that was held out."""
    rows, forecasts, steps = rows[-365:], forecasts[-365:], steps[-365:]
    next_day = score(forecasts, days.target[rows])
    return {
        "next-hour": score(steps, days.target[rows]),
        "next-day": next_day,
        "peak": score(totals[:, PEAK], days.totals[rows, PEAK]),
        "energy": score(24 * totals[:, AVERAGE], 24 * days.totals[rows, AVERAGE]),
        "curve": next_day,
    }
