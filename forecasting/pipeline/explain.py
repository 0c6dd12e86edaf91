"""Step 4: why each point has its value. A predictor explains its own curve, and the pipeline adds its steps."""

import numpy as np

from forecasting.core.arrays import Ints
from forecasting.core.clock import HOUR
from forecasting.explanations.combining import corrected, floored, summed, with_step
from forecasting.explanations.point import PointExplanation
from forecasting.pipeline.predictors import StepPredictor
from forecasting.pipeline.projection import Projection


def explain(projection: Projection, stepper: StepPredictor | None, product: str) -> list[PointExplanation]:
    """One for each point of the product. For a day's total, it is of the top or the sum of what is not measured."""
    if product not in ("peak", "energy"):
        return _intervals(projection, stepper, np.arange(len(projection.times)))
    rest = np.flatnonzero(projection.day.unmeasured)
    if product == "peak":
        return _intervals(projection, stepper, rest[[projection.load[rest].argmax()]])
    clock = projection.prepared.grid.clock
    labels = [clock.slot_text(slot).replace(":", "") for slot in projection.band.slots[rest].tolist()]
    return [summed(_intervals(projection, stepper, rest), projection.load[rest].tolist(), labels, clock.step / HOUR)]


def _intervals(projection: Projection, stepper: StepPredictor | None, chosen: Ints) -> list[PointExplanation]:
    prepared, roll, found = projection.prepared, projection.prediction.roll, []
    days, slots = projection.days_ahead[chosen], projection.band.slots[chosen]
    for day in np.unique(days).tolist():
        sample, load, own = roll.samples[day], roll.load[:, day], slots[days == day]
        if projection.prediction.stepped and stepper is not None:
            found += [stepper.explain_step(sample, load, slot) for slot in own.tolist()]
            continue
        plain = prepared.learnt.predictor.explain(sample, own)
        if day == 0 and prepared.elapsed:
            amounts, unit = (load - roll.uncorrected)[0, own].tolist(), prepared.days.settings.unit
            plain = [corrected(each, amount, unit) for each, amount in zip(plain, amounts, strict=True)]
        found += plain
    lifts = (projection.load[chosen] - roll.load[0, days, slots]).tolist()
    return [_limited(each, lift) if lift else each for each, lift in zip(found, lifts, strict=True)]


def _limited(explanation: PointExplanation, change: float) -> PointExplanation:
    if change > 0:
        return floored(explanation, change)
    return with_step(explanation, "saturation", "Saturated", change, "levelling off of the load in record heat")
