"""Warnings that a forecast lies outside what the model has seen."""

from dataclasses import replace

import numpy as np

from forecasting.cleaning.known_load import KnownLoad
from forecasting.core.arrays import Floats, Ints
from forecasting.core.numbers import number_text
from forecasting.errors import Notice
from forecasting.features.days import Days
from forecasting.pipeline.change_warnings import change_warnings
from forecasting.pipeline.fitted import FittedPipeline
from forecasting.pipeline.load_warnings import load_warnings
from forecasting.pipeline.predict import Prediction
from forecasting.pipeline.prepare import Prepared
from forecasting.pipeline.records import record_warnings
from forecasting.pipeline.rolling import LoadRange

FEW_WEEKS_ALLOWANCE = 2
"""The flattest day of a year may vary this many times less than that of a few weeks' forecasts. By judgement."""


def projection_warnings(
    fitted: FittedPipeline, prepared: Prepared, prediction: Prediction, load: Floats
) -> tuple[Notice, ...]:
    """``load`` is the prediction as it is served."""
    rows = prepared.today + prediction.positions // prepared.grid.clock.slots
    return (
        *prepared.warnings,
        *load_warnings(fitted.known_load or _known_from_forecasts(fitted), prepared.days),
        *change_warnings(fitted, prepared, rows),
        *_unseen_events(fitted, prepared.days, rows),
        *record_warnings(fitted, prepared, prediction),
        *_unseen_load(prediction.seen, load, prepared.days.settings.unit),
    )


def _known_from_forecasts(fitted: FittedPipeline) -> KnownLoad:
    """A file of format 1 holds the range of the load, and forecasts of its last weeks that give its daily course."""
    low, high = fitted.load_range.low, fitted.load_range.high
    course = fitted.tail if np.isfinite(fitted.tail).any() else np.zeros_like(fitted.tail)
    known = KnownLoad.fit(course)
    return replace(known, low=low, high=high, least_variation=known.least_variation / FEW_WEEKS_ALLOWANCE)


def _unseen_events(fitted: FittedPipeline, days: Days, rows: Ints) -> list[Notice]:
    known = {*fitted.events, *days.almanac.holidays.values()}
    return [
        Notice("event_unseen", f"Training saw no event {name!r}, so its effect is not in this forecast.")
        for name, cover in days.events.items()
        if name not in known and cover[rows].any()
    ]


def _unseen_load(seen: LoadRange, load: Floats, unit: str) -> list[Notice]:
    # A load that has only ever been 0 has no range to pass, and its forecast is 0 but for rounding.
    if seen.low == seen.high == 0 or (seen.plausible(load) == load).all():
        return []
    low, high, seen_low, seen_high = (number_text(each, 6) for each in (load.min(), load.max(), seen.low, seen.high))
    detail = (
        f"The forecast runs from {low} to {high} {unit}, and the load has only been seen from {seen_low} to "
        f"{seen_high}. Check the weather and the newest readings."
    )
    return [Notice("load_out_of_range", detail)]
