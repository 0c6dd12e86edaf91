"""The load ahead with its uncertainty, before it is cut into a product."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.grid import LOOKBACK
from forecasting.errors import Notice
from forecasting.features.cleaned_days import RECENT, present
from forecasting.features.days import Days, Samples
from forecasting.features.freshness import MODEL_DAYS
from forecasting.history import History
from forecasting.pipeline.fitted import FittedPipeline
from forecasting.pipeline.predictors import CurvePredictor, LearningPredictor, StepPredictor, surrogate_of
from forecasting.pipeline.rolling import Roll, roll_curves, roll_steps
from forecasting.pipeline.warnings import unseen_events, unseen_load
from forecasting.request import Request
from forecasting.uncertainty.band import Band
from forecasting.uncertainty.calibration import Calibration, Horizon, Residuals
from forecasting.weather.outlook import Outlook, outlook

_STEPPED_HOURS = 4
"""How far past the last reading a method's next-interval models may be iterated."""


@dataclass(frozen=True)
class Projection:
    times: Ints
    """The start of each interval that was asked for."""
    days: Ints
    """Its day, as an index into the roll."""
    band: Band
    calibration: Calibration
    roll: Roll
    elapsed: int
    """The slots of the roll's first day that were measured."""
    predictor: CurvePredictor
    """As it stood after learning from recent days."""
    stepped: bool
    """Whether the method's own next-interval models made it."""
    weather_source: str
    warnings: tuple[Notice, ...]

    @property
    def load(self) -> Floats:
        return self.band.load


def project(
    engine: FittedPipeline,
    history: History,
    request: Request,
    predictor: CurvePredictor,
    stepper: StepPredictor | None = None,
    stale_days: int = MODEL_DAYS,
) -> Projection:
    now, clock, scale = present(history, request.as_of, request.end, stale_days), history.settings.clock, engine.scale
    today, elapsed = divmod(now.origin, clock.slots)
    weather = outlook(history, request, now.grid, engine.climate, today)
    days = replace(now.days, weather=weather.expected(), weather_known=weather.known(len(now.days)))
    wanted = slice(now.grid.index(request.start), now.grid.index(request.end))
    positions = now.grid.positions[wanted] - today * clock.slots
    ahead = positions // clock.slots

    # What the last weeks teach, about the load and about the errors.
    rows = np.arange(max(today - RECENT, LOOKBACK), len(days))
    past = today - rows[0]
    errors, valid = np.zeros((len(rows), clock.slots)), days.measured[rows]
    predictor, forecasts = _recent_forecasts(engine, days, rows[: past + 1], predictor)
    errors[: past + 1] = scale.forward(days.load[rows[: past + 1]]) - scale.forward(forecasts)
    errors[past, elapsed:], valid = 0, valid & ~np.isnan(errors)
    errors[np.isnan(errors)] = 0

    so_far, sample = days.load[today, :elapsed], days.samples(np.array([today]))
    expected = engine.correction.expected(errors[past - 7 : past + 1])[-1] if elapsed else np.zeros(clock.slots)
    seen = engine.load_range.including(days.load[days.measured])
    rolling = partial(
        roll_curves,
        so_far=so_far,
        days=ahead.max() + 1,
        scale=scale,
        correction=engine.correction,
        expected=expected,
        seen=seen,
    )
    roll = rolling(predictor, sample, first=forecasts[-1:])
    recent = Residuals(days, rows, errors, valid, engine.correction.innovations)

    run: Callable[[Samples], Roll] = partial(rolling, surrogate_of(predictor))
    stepped = False
    if stepper and request.product == "next-hour" and positions.max() - elapsed < _STEPPED_HOURS * clock.per_hour:
        run, stepped = partial(roll_steps, stepper, so_far=so_far, end=positions.max() + 1), True
        roll = run(sample)
    load = roll.load[0].ravel()[positions]
    if not np.isfinite(load).all():
        raise ArithmeticError("The model gave a load that is not a number.")

    effects = _scenario_loads(days, weather, today, run, positions)
    if effects is not None:
        effects = scale.forward(effects[1:]) - scale.forward(effects[0])
    reach = Horizon(elapsed, positions, _blind_days(days, now.origin), stepped)
    band = engine.calibration.band(recent, past, reach, scale, load, effects)
    if seen.low >= 0:
        band = replace(band, load=np.maximum(load, 0), floor=0.0)
    warnings = (
        *now.warnings,
        *weather.warnings,
        *unseen_events(engine, days, today + ahead),
        *unseen_load(seen, load, history.settings.unit),
    )
    times = now.grid.times[wanted]
    return Projection(
        times, ahead, band, engine.calibration, roll, elapsed, predictor, stepped, weather.source, warnings
    )


def _recent_forecasts(
    engine: FittedPipeline, days: Days, rows: Ints, predictor: CurvePredictor
) -> tuple[CurvePredictor, Floats]:
    """The predictor once it has learnt from these days, and each day's forecast from its midnight.

    The last day is the origin's. Others that are not fit to be scored have NaN.
    """
    usable = np.zeros(len(days), bool)
    usable[days.usable_rows] = True
    past, forecasts = rows[:-1], np.full((len(rows), days.load.shape[1]), np.nan)
    in_tail = days.first_day + past - engine.tail_day
    stored = np.flatnonzero(usable[past] & (in_tail >= 0) & (in_tail < len(engine.tail)))
    forecasts[stored] = engine.tail[in_tail[stored]]
    fresh = np.flatnonzero(usable[past] & np.isnan(forecasts[:-1, 0]))
    if len(fresh) and isinstance(predictor, LearningPredictor):
        fresh = np.append(fresh, -1)
        predictor, forecasts[fresh] = predictor.caught_up(days.samples(rows[fresh]), days.target[rows[fresh]])
        return predictor, forecasts
    for batch in (fresh, np.array([-1])):
        if len(batch):
            forecasts[batch] = predictor.curves(days.samples(rows[batch]))
    return predictor, forecasts


def _scenario_loads(
    days: Days, weather: Outlook, today: int, run: Callable[[Samples], Roll], positions: Ints
) -> Floats | None:
    """(scenarios, intervals), the expected weather first; None if there is no doubt about the weather."""
    first = today - LOOKBACK
    possible = weather.possible(first)
    if possible is None:
        return None
    count = len(next(iter(possible.grids.values())))
    samples = replace(days.since(first, possible).samples(np.full(count, LOOKBACK)), scenarios=np.arange(count))
    return run(samples).load.reshape(count, -1)[:, positions]


def _blind_days(days: Days, origin: int) -> float:
    """A gap just before the origin is nearly as bad as an earlier origin."""
    slots = days.load.shape[1]
    missing = 1 - days.measured.ravel()[origin - 7 * slots : origin].reshape(7, slots).mean(axis=1)[::-1]
    return float(0.7 * np.cumprod(missing).sum())
