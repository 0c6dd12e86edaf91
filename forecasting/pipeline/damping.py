"""Damps a jump in the newest readings until later ones confirm it.

The within-day correction leans hard on the last reading, so one that is a little wrong, as when some of the meters in
a sum are late, would move the whole forecast. Such a jump is too small for cleaning to call it a fault.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import maximum_filter1d

from forecasting.cleaning.local_statistics import quantiles
from forecasting.core.arrays import Floats
from forecasting.core.clock import HOUR
from forecasting.core.grid import last_known
from forecasting.core.numbers import number_text
from forecasting.errors import Notice
from forecasting.history import History
from forecasting.pipeline.fitted import FittedPipeline
from forecasting.pipeline.predict import Prediction
from forecasting.pipeline.prepare import Prepared

DOUBTED, CONFIRMED = HOUR, 3 * HOUR
"""A jump is damped in full while it has lasted up to the first, and less and less up to the second. By judgement."""
USUAL_QUANTILE, USUAL_MULTIPLE = 0.95, 2.5
"""A jump exceeds this multiple of this quantile of the recent innovations around its time of day."""
NEARBY_HOURS, NEARBY_MULTIPLE = 6, 2
"""It also exceeds this multiple of every innovation in the hours before, since a cloudy day brings many."""
LEAST_JUMP = 0.05
"""And it exceeds this share of the load. All were set so that false alarms are rare on the benchmarks' series."""
OWN_SHARE = 0.25
"""The load itself must have moved by this share of the jump. Otherwise only the model expected it to move."""
FEWEST_DAYS = 5
"""Of errors, to know what is usual."""


@dataclass(frozen=True)
class Damped:
    history: History
    """With the newest readings moved towards what was expected."""
    warning: Notice


def damped(fitted: FittedPipeline, history: History, prepared: Prepared, prediction: Prediction) -> Damped | None:
    """None unless the newest readings jump. ``prediction`` is the one that believed them."""
    grid, scale = prepared.grid, fitted.scale
    jump = _jump(fitted, prepared, prediction)
    if jump is None:
        return None
    count, size, limit = jump
    origin = prepared.today * grid.clock.slots + prepared.elapsed
    chosen = (grid.positions >= origin - count) & (grid.positions < origin)
    times = grid.times[chosen & prepared.days.measured.ravel()[grid.positions]]
    if not len(times):
        return None
    # The further a jump passes the limit, the less of it is kept.
    trust = np.interp(count * grid.clock.step, [DOUBTED, CONFIRMED], [0, 1])
    excess = (1 - trust) * (size - limit**2 / size)
    places, load = (times - history.start) // grid.clock.step, history.load.copy()
    places = places[places < len(load)]
    read, expected = load[places[0]], scale.back(scale.forward(load[places[:1]]) - size)[0]
    load[places] = scale.back(scale.forward(load[places]) - excess)
    detail = (
        f"The load jumped to {number_text(read, 6)} {history.settings.unit} at {grid.clock.text(times[0])}, where "
        f"about {number_text(expected, 6)} was expected. The forecast follows the jump in full only once it has lasted "
        f"{CONFIRMED // HOUR} hours. Check whether those readings are complete."
    )
    return Damped(replace(history, load=load), Notice("load_jump", detail))


def _jump(fitted: FittedPipeline, prepared: Prepared, prediction: Prediction) -> tuple[int, float, float] | None:
    """The intervals since a jump that still stands, its size and the limit that it passed, on the load's scale."""
    clock, scale, days = prepared.grid.clock, fitted.scale, prepared.days
    rows = slice(prepared.today - len(prepared.learnt.errors), prepared.today + 1)
    load = scale.forward(days.target[rows])
    errors = np.vstack([prepared.learnt.errors, load[-1] - scale.forward(prediction.roll.uncorrected[0])])
    errors[np.isnan(load)] = np.nan
    known = np.flatnonzero(~np.isnan(errors))
    end = errors.size - clock.slots + prepared.elapsed
    if len(known) < FEWEST_DAYS * clock.slots or known[-1] != end - 1:
        return None
    sizes = _sizes(fitted, errors)
    usual = np.nan_to_num(quantiles(np.abs(sizes[:-1]).T, USUAL_QUANTILE)[0])
    usual = maximum_filter1d(usual, 2 * clock.per_hour + 1, mode="wrap")
    sizes, load, errors = np.nan_to_num(sizes).ravel(), load.ravel(), errors.ravel()
    for index in np.flatnonzero(known >= end - CONFIRMED // clock.step).tolist():
        at, before = known[index], known[index - 1]
        size, level = sizes[at], scale.back(load[[before]])
        limit = max(
            USUAL_MULTIPLE * usual[at % clock.slots],
            NEARBY_MULTIPLE * np.abs(sizes[at - NEARBY_HOURS * clock.per_hour : at]).max(),
            (scale.forward(level + LEAST_JUMP * np.abs(level)) - load[before])[0],
        )
        if not 0 < limit < abs(size) or at - before > NEARBY_HOURS * clock.per_hour:
            continue
        moved = (load[at] - load[before]) / size > OWN_SHARE
        departs = abs(errors[at]) > abs(errors[before])
        stands = (errors[end - 1] - errors[before]) / size > 0.5
        if moved and departs and stands:
            return int(end - at), float(size), float(limit)
    return None


def _sizes(fitted: FittedPipeline, errors: Floats) -> Floats:
    """(days, slots): the innovation of each reading, but no more than the step in the error that led to it."""
    line, gaps = errors.ravel(), np.isnan(errors)
    held = np.nan_to_num(line[np.maximum(last_known(~gaps.ravel()), 0)])
    steps = np.diff(held, prepend=held[0]).reshape(errors.shape)
    innovations = fitted.correction.innovations(held.reshape(errors.shape))
    return np.where(gaps, np.nan, np.clip(innovations, np.minimum(steps, 0), np.maximum(steps, 0)))
