"""Step 2: the load ahead. Today's curve is corrected by its errors so far, and later days follow one at a time."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.features.days import Samples
from forecasting.pipeline.fitted import FittedPipeline
from forecasting.pipeline.predictors import StepPredictor, surrogate_of
from forecasting.pipeline.prepare import Prepared
from forecasting.pipeline.rolling import LoadRange, Roll, roll_curves, roll_steps
from forecasting.request import Request

STEPPED_HOURS = 4
"""How far past the last reading a method's next-interval models may be iterated. Set by judgement."""


@dataclass(frozen=True)
class Prediction:
    times: Ints
    """The start of each interval that was asked for."""
    positions: Ints
    """Its place on the grid, counted from the midnight before the origin."""
    load: Floats
    roll: Roll
    stepped: bool
    """Whether the method's own next-interval models made it."""
    seen: LoadRange
    rerun: Callable[[Samples], Roll]
    """Quickly repeats it from today's sample under other weather."""


def predict(fitted: FittedPipeline, stepper: StepPredictor | None, prepared: Prepared, request: Request) -> Prediction:
    grid, days, today, elapsed = prepared.grid, prepared.days, prepared.today, prepared.elapsed
    clock, wanted = grid.clock, slice(grid.index(request.start), grid.index(request.end))
    positions = grid.positions[wanted] - today * clock.slots
    seen, so_far = fitted.load_range.including(days.load[days.measured]), days.load[today, :elapsed]
    rolling = partial(
        roll_curves,
        so_far=so_far,
        days=positions.max() // clock.slots + 1,
        scale=fitted.scale,
        correction=fitted.correction,
        expected=fitted.correction.expected_after(np.nan_to_num(prepared.learnt.errors)),
        seen=seen,
    )
    sample = days.samples(np.array([today]))
    roll = rolling(prepared.learnt.predictor, sample)
    rerun: Callable[[Samples], Roll] = partial(rolling, surrogate_of(prepared.learnt.predictor))
    stepped = False
    # Next-interval models know nothing of a shift.
    if (
        stepper
        and not prepared.learnt.shifts
        and request.product == "next-hour"
        and positions.max() - elapsed < STEPPED_HOURS * clock.per_hour
    ):
        rerun, stepped = partial(roll_steps, stepper, so_far=so_far, end=positions.max() + 1), True
        roll = replace(rerun(sample), uncorrected=roll.uncorrected)
    load = roll.load[0].ravel()[positions]
    if not np.isfinite(load).all():
        raise ArithmeticError("The model gave a load that is not a number.")
    return Prediction(grid.times[wanted], positions, load, roll, stepped, seen, rerun)
