"""Warnings that a forecast lies outside what the model has seen."""

from forecasting.core.arrays import Floats, Ints
from forecasting.errors import Notice
from forecasting.features.days import Days
from forecasting.pipeline.fitted import FittedPipeline
from forecasting.pipeline.projection import Projection
from forecasting.pipeline.rolling import LoadRange


def projection_warnings(fitted: FittedPipeline, projection: Projection) -> tuple[Notice, ...]:
    prepared, prediction = projection.prepared, projection.prediction
    return (
        *prepared.warnings,
        *_unseen_events(fitted, prepared.days, prepared.today + projection.days_ahead),
        *_unseen_load(prediction.seen, prediction.load, prepared.days.settings.unit),
    )


def _unseen_events(fitted: FittedPipeline, days: Days, rows: Ints) -> list[Notice]:
    known = {*fitted.events, *days.extra_holidays.values()}
    return [
        Notice("event_unseen", f"Training saw no event {name!r}, so its effect is not in this forecast.")
        for name, cover in days.events.items()
        if name not in known and cover[rows].any()
    ]


def _unseen_load(seen: LoadRange, load: Floats, unit: str) -> list[Notice]:
    if (seen.plausible(load) == load).all():
        return []
    detail = (
        f"The forecast runs from {load.min():.6g} to {load.max():.6g} {unit}, and the load has only "
        f"been seen from {seen.low:.6g} to {seen.high:.6g}. Check the weather and the newest readings."
    )
    return [Notice("load_out_of_range", detail)]
