"""All that a day-curve predictor needs to forecast from any moment, with uncertainty."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from forecasting.arrays import Floats, Ints
from forecasting.days import LOOKBACK, Cases, Days
from forecasting.engines.correction import Correction
from forecasting.engines.predictors import CurvePredictor, LearningPredictor, StepPredictor
from forecasting.engines.projection import Projection
from forecasting.engines.rolling import Roll, roll_curves, roll_steps, rolled_errors
from forecasting.errors import NotEnoughData
from forecasting.evaluation.score import Score, score
from forecasting.features.scale import LoadScale
from forecasting.freshness import MODEL_DAYS
from forecasting.history import History
from forecasting.request import Request
from forecasting.uncertainty.band import Band
from forecasting.uncertainty.calibration import Calibration, Evidence, Sizes, event_cover
from forecasting.view import RECENT, present
from forecasting.weather.normals import Normal
from forecasting.weather.outlook import Outlook, outlook

_CALIBRATION_DAYS = 3 * 365
_RUNS, _RUN_DAYS = 90, 7
_STEPPED_HOURS = 4
"""How far past the last reading a method's next-interval models may be iterated."""


@dataclass(frozen=True)
class Engine:
    scale: LoadScale
    climate: Mapping[str, Normal]
    correction: Correction
    calibration: Calibration
    tail: Floats
    """Out-of-sample forecasts for the last days of training, on which the final predictor would flatter itself."""
    tail_day: int
    scores: Mapping[str, Score]

    @classmethod
    def fit(
        cls,
        days: Days,
        predictor: CurvePredictor,
        held_out: Floats,
        stepper: StepPredictor | None = None,
        held_out_steps: Floats | None = None,
    ) -> "Engine":
        """``held_out`` is (days, slots) of out-of-sample forecasts from midnight, with NaN on other days."""
        scored = np.flatnonzero((np.isfinite(held_out) & days.measured).any(axis=1))
        if len(scored) < 3:
            raise NotEnoughData("Too few whole days of sound load remain to measure errors on. Upload more history.")
        rows = np.arange(max(scored[-_CALIBRATION_DAYS:][0], LOOKBACK), scored[-1] + 1)
        scale, forecasts = LoadScale.fit(days.target), held_out[rows]
        errors = np.nan_to_num(scale.forward(days.load[rows]) - scale.forward(forecasts))
        sound = days.measured[rows] & np.isfinite(forecasts)
        correction = Correction.fit(errors, sound)
        evidence = _evidence(days, rows, errors, sound, correction)

        whole = np.isfinite(forecasts).all(axis=1)
        firsts = np.flatnonzero(np.convolve(whole, np.ones(_RUN_DAYS))[_RUN_DAYS - 1 :] == _RUN_DAYS)
        firsts = firsts[np.linspace(0, len(firsts) - 1, min(_RUNS, len(firsts))).astype(int)]
        ahead = firsts[:, None] + np.arange(_RUN_DAYS)
        rolled = errors[ahead]
        if len(firsts):
            rolled = rolled_errors(_sketch(predictor), days.cases(rows[firsts]), days.load[rows][ahead], rolled, scale)

        steps = scale.back(scale.forward(days.load[rows]) - evidence.step)
        stepper_errors = None
        if held_out_steps is not None:
            steps = held_out_steps[rows]
            stepper_errors = scale.forward(days.target[rows]) - scale.forward(steps)
        variables = tuple(dict.fromkeys([*predictor.variables, *(stepper.variables if stepper else ())]))
        calibration = Calibration.fit(
            evidence, variables, scale, forecasts, correction.response, (firsts, rolled), stepper_errors
        )
        climate = {name: _normal(days, name) for name in variables}
        tail = held_out[-RECENT - MODEL_DAYS :]
        scores = _scores(days, rows, forecasts, steps)
        return cls(scale, climate, correction, calibration, tail, days.first_day + len(days) - len(tail), scores)

    def project(
        self,
        history: History,
        request: Request,
        predictor: CurvePredictor,
        stepper: StepPredictor | None = None,
        stale_days: int = MODEL_DAYS,
    ) -> Projection:
        now, slots = present(history, request.as_of, request.end, stale_days), history.settings.clock.slots
        today, gone = divmod(now.origin, slots)
        weather = outlook(history, request, now.grid, self.climate, today)
        days = replace(now.days, weather=weather.expected(), weather_known=weather.known(len(now.days)))
        rows = np.arange(max(today - RECENT, LOOKBACK), len(days))
        past = today - rows[0]
        wanted = slice(now.grid.index(request.start), now.grid.index(request.end))
        positions = now.grid.positions[wanted] - today * slots
        ahead, slot = np.divmod(positions, slots)

        errors = np.zeros((len(rows), slots))
        predictor, errors[:past], scored = self._recent_errors(days, rows[:past], predictor)
        so_far, case = days.load[today, :gone], days.cases(np.array([today]))
        expected = self.correction.expected(errors[:past])[-1]
        rolling = partial(roll_curves, so_far=so_far, scale=self.scale, correction=self.correction, expected=expected)
        roll = rolling(predictor, case, days=ahead.max() + 1)
        errors[past, :gone] = self.scale.forward(so_far) - self.scale.forward(roll.uncorrected[0, :gone])
        sound = days.measured[rows] & np.concatenate([scored, np.ones(len(rows) - past, bool)])[:, None]
        sizes = self.calibration.sizes(_evidence(days, rows, errors, sound, self.correction), past * slots + gone)

        run: Callable[[Cases], Roll] = partial(rolling, _sketch(predictor), days=ahead.max() + 1)
        stepped = request.product == "next-hour" and positions.max() - gone < _STEPPED_HOURS * slots // 24
        if stepped := stepped and stepper is not None:
            run = partial(roll_steps, stepper, so_far=so_far, end=positions.max() + 1)
            roll = run(case)
        size, far = self._sizes(sizes, past, gone, positions, _blindness(days, now.origin), stepped)
        calibration = self.calibration
        band = Band(
            self.scale,
            roll.load[0, ahead, slot],
            size,
            (stepped and calibration.stepper_shape or calibration.step_shape, calibration.day_shape),
            far,
            calibration.later_paths if positions.min() - gone >= slots else calibration.day_paths,
            slot,
            self._weather_effects(days, weather, today, run, positions),
        )
        if not np.isfinite(band.load).all():
            raise ArithmeticError("The model gave a load that is not a number.")
        warnings = (*now.warnings, *weather.warnings)
        times = now.grid.times[wanted]
        return Projection(times, ahead, band, calibration, roll, gone, predictor, stepped, weather.source, warnings)

    def _recent_errors(
        self, days: Days, rows: Ints, predictor: CurvePredictor
    ) -> tuple[CurvePredictor, Floats, Floats]:
        """The predictor once it has learnt from these days, their day-ahead errors, and which days count."""
        scored = np.isin(rows, days.usable_rows)
        forecasts = np.full((len(rows), days.load.shape[1]), np.nan)
        in_tail = days.first_day + rows - self.tail_day
        stored = (in_tail >= 0) & (in_tail < len(self.tail))
        forecasts[stored] = self.tail[in_tail[stored]]
        fresh = scored & np.isnan(forecasts).any(axis=1)
        if fresh.any():
            cases = days.cases(rows[fresh])
            if isinstance(predictor, LearningPredictor):
                predictor, forecasts[fresh] = predictor.caught_up(cases, days.target[rows[fresh]])
            else:
                forecasts[fresh] = predictor.curves(cases)
        errors = self.scale.forward(days.load[rows]) - self.scale.forward(forecasts)
        return predictor, np.where(scored[:, None], errors, 0), scored

    def _sizes(
        self, sizes: Sizes, today: int, gone: int, positions: Ints, blindness: float, stepped: bool
    ) -> tuple[Floats, Floats]:
        """The expected error of each position, and how far it is from being one step ahead."""
        leads, (ahead, slot) = self.calibration.leads, np.divmod(positions, sizes.day.shape[1])
        day, step = sizes.day[today + ahead, slot], sizes.step[today + ahead, slot]
        if stepped and self.calibration.stepper_factors is not None:
            growth = leads.steps_ahead(positions - gone)
            return step * self.calibration.stepper_factors[slot] * np.sqrt(growth), np.zeros(len(slot))
        far = np.where((ahead == 0) & (gone > 0), leads.within_day(gone, slot), 1)
        day_variance = day**2 * leads.days_ahead(gone, np.where(ahead == 0, 0, ahead) + blindness, slot)
        return np.sqrt(
            step**2 + far * np.where(far < 1, np.maximum(day_variance - step**2, 0), day_variance - step**2)
        ), far

    def _weather_effects(
        self, days: Days, weather: Outlook, today: int, run: Callable[[Cases], Roll], positions: Ints
    ) -> Floats | None:
        first = today - LOOKBACK
        possible = weather.possible(first)
        if possible is None:
            return None
        count = len(next(iter(possible.grids.values())))
        cases = replace(days.since(first, possible).cases(np.full(count, LOOKBACK)), scenarios=np.arange(count))
        scaled = self.scale.forward(run(cases).load.reshape(count, -1)[:, positions])
        return scaled[1:] - scaled[0]


def _sketch(predictor: CurvePredictor) -> CurvePredictor:
    return predictor.sketch if isinstance(predictor, LearningPredictor) else predictor


def _evidence(days: Days, rows: Ints, errors: Floats, sound: np.ndarray, correction: Correction) -> Evidence:
    follows = sound & np.roll(sound.ravel(), 1).reshape(sound.shape)
    steps = np.where(follows if follows.any() else sound, correction.surprises(errors), np.nan)
    return Evidence(days.cases(rows), event_cover(days, rows), np.where(sound, errors, np.nan), steps)


def _blindness(days: Days, origin: int) -> float:
    """How many days of lead the gaps in the week before the origin are worth."""
    slots = days.load.shape[1]
    missing = 1 - days.measured.ravel()[origin - 7 * slots : origin].reshape(7, slots).mean(axis=1)[::-1]
    return float(0.7 * np.cumprod(missing).sum())


def _normal(days: Days, variable: str) -> Normal:
    known = days.weather_known[:, None]
    return Normal.fit(np.where(known, days.weather.get(variable)[0], np.nan), days.first_day)


def _scores(days: Days, rows: Ints, forecasts: Floats, steps: Floats) -> dict[str, Score]:
    """Over the last year that was held out."""
    rows, forecasts, steps = rows[-365:], forecasts[-365:], steps[-365:]
    next_day = score(forecasts, days.target[rows])
    return {
        "next-hour": score(steps, days.target[rows]),
        "next-day": next_day,
        "peak": score(forecasts.max(axis=1), days.totals[rows, 1]),
        "energy": score(24 * forecasts.mean(axis=1), 24 * days.totals[rows, 0]),
        "curve": next_day,
    }
