"""Trains each method of the accuracy benchmark once, and has it forecast the test period."""

import pickle
from dataclasses import replace

import numpy as np

from benchmarks import peer
from benchmarks.cases import Case
from benchmarks.measuring import Measured, in_own_process
from forecasting import dump_model, load_model, train
from forecasting.evaluation.measurements import Measurements
from forecasting.evaluation.plan import Origin, origins
from forecasting.evaluation.points import Points, Row
from forecasting.evaluation.replay import replay
from forecasting.history import History

TASKS = {"next interval": "next-hour", "next day": "next-day", "from 09:00": "next-day", "peak": "peak"}
"""The product that each asks for."""
_STRIDE = 5
"""Intervals between the next-interval forecasts, so that they rotate through the day."""


def trained(method: str, history: History) -> Measured[bytes]:
    """A model file, or the peer, with what its training cost."""
    imports = {peer.NAME: ("lightgbm", "mlforecast"), "auto": ("lightgbm",)}.get(method, ())
    return in_own_process(_train, method, history, imports=imports)


def _train(method: str, history: History) -> bytes:
    if method == peer.NAME:
        return pickle.dumps(peer.Peer.fit(peer.table(history), history.settings.clock.slots))
    return dump_model(train(history, method))


def forecasts(method: str, content: bytes, case: Case, history: History, task: str, days: int | None) -> Points | None:
    """With measured weather, beside the readings as published. None if the method does not serve the task."""
    product, measurements = TASKS[task], Measurements(case.scored(history))
    forecast_origins = _origins(case, task, days)
    if method == peer.NAME:
        return Points.of(product, _peer_rows(pickle.loads(content), history, product, forecast_origins), measurements)
    model = load_model(content)
    if product not in model.products:
        return None
    found = replay(model, history, measurements, product, forecast_origins, "observed")
    if found.refusals:
        raise RuntimeError(f"{method} refused a forecast of {case.name}: {found.refusals[0].detail}")
    return found.points.select(found.points.start == found.points.as_of) if product == "next-hour" else found.points


def last_week(points: Points) -> Points:
    """The same points, forecast by the load a week before."""
    return replace(points, value=points.last_week, quantiles=np.full_like(points.quantiles, np.nan))


def _origins(case: Case, task: str, days: int | None) -> list[Origin]:
    clock, (first, end) = case.settings.clock, case.test_days(days)
    if task == "next interval":
        return [Origin(time, clock.day_of(time)) for time in clock.intervals(first, end - first)[::_STRIDE].tolist()]
    return origins(TASKS[task], clock, first, end, "09:00" if task == "from 09:00" else None)


def _peer_rows(fitted: peer.Peer, history: History, product: str, forecast_origins: list[Origin]) -> list[Row]:
    clock, step = history.settings.clock, history.settings.clock.step
    wanted = [
        np.array([each.as_of]) if product == "next-hour" else clock.intervals(each.day) for each in forecast_origins
    ]
    places = [(times - each.as_of) // step for times, each in zip(wanted, forecast_origins, strict=True)]
    paths = fitted.paths(history, [each.as_of for each in forecast_origins], max(int(each[-1]) for each in places) + 1)
    rows = []
    for origin, times, values in zip(forecast_origins, wanted, map(np.take, paths, places), strict=True):
        if product == "peak":
            rows.append(Row(origin.as_of, times[0], times[-1] + step, values.max(), {}, "observed"))
        else:
            rows += [
                Row(origin.as_of, time, time + step, value, {}, "observed")
                for time, value in zip(times, values, strict=True)
            ]
    return rows
