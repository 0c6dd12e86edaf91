"""Warnings that a forecast lies outside what the model has seen."""

from forecasting.arrays import Floats, Ints
from forecasting.days import Days
from forecasting.engines.engine import Engine
from forecasting.errors import Notice

_MARGIN = 0.15
"""Of the range of load. A new record is seldom further out."""


def unseen_events(engine: Engine, days: Days, rows: Ints) -> list[Notice]:
    known = {*engine.events, *days.extra_holidays.values()}
    return [
        Notice("event_unseen", f"Training saw no event {name!r}, so its effect is not in this forecast.")
        for name, cover in days.events.items()
        if name not in known and cover[rows].any()
    ]


def unseen_load(engine: Engine, days: Days, load: Floats) -> list[Notice]:
    recent = days.load[days.measured]
    low, high = min(engine.load_range[0], recent.min()), max(engine.load_range[1], recent.max())
    margin = _MARGIN * max(high - low, 0.1 * abs(high)) + 1e-9
    if low - margin <= load.min() and load.max() <= high + margin:
        return []
    detail = (
        f"The forecast runs from {load.min():.6g} to {load.max():.6g} {days.settings.unit}, and the load has only "
        f"been seen from {low:.6g} to {high:.6g}. Check the weather and the newest readings."
    )
    return [Notice("load_out_of_range", detail)]
