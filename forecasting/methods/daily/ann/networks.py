"""A network for each month and kind of day: what the four models of ``ann`` are each made of."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.progress import Progress
from forecasting.explanations.model import Part
from forecasting.features.calendar import MONTHS, Calendar
from forecasting.features.days import Days
from forecasting.learners.perceptron import Perceptrons, Training
from forecasting.learners.scaled_perceptron import importances, train_in_units
from forecasting.methods.daily.day_kinds import DAY_KINDS, FIRST_OFF, day_kinds, of_kind
from forecasting.methods.daily.windows import month_window
from forecasting.methods.spec import Params

SUMMARY = (
    "Each month has networks for the next hour, the next day, the peak and the average load, one of each for every "
    "kind of day: the first working day, midweek, the last working day, the first day off and later days off. An "
    "input's importance is how far the networks' outputs move over its usual range."
)
MOST_EVENTS = 6
"""The most event names that become inputs. Set by judgement."""
_FEWEST_DAYS = 4
"""A kind of day with fewer days learns from other kinds too. Set by judgement."""
_MOST_SAMPLES = 8192
"""A network's samples are thinned to this many, which bounds the time of training. Set by judgement."""
_BATCH = 128
"""Samples in each step of training. Set by judgement."""
_RATE = 0.1
"""The learning rate. Set by judgement."""
_PROBES = 128
"""Samples at which a network's drivers are measured. Set by judgement."""


@dataclass(frozen=True)
class KindNetworks:
    stack: Perceptrons
    table: Ints
    """(months, kinds of day): the network that serves each."""
    drivers: Floats
    """(months, inputs): each input's importance, over all kinds of day."""

    def predict(self, calendar: Calendar, inputs: Floats) -> Floats:
        """(days, samples), from (days, samples, inputs)."""
        return self._serving(calendar).predict(inputs)[..., 0]

    def slopes(self, calendar: Calendar, inputs: Floats) -> Floats:
        """The output's change for one unit of each input, shaped like ``inputs``."""
        return self._serving(calendar).input_gradients(inputs)[:, :, 0]

    def parts(self, title: str, products: tuple[str, ...], unit: str, meanings: Mapping[str, str]) -> tuple[Part, ...]:
        return tuple(
            Part(
                f"{title} in {name}",
                products,
                unit,
                meanings,
                month=month,
                drivers=dict(zip(meanings, shares, strict=True)),
            )
            for month, (name, shares) in enumerate(zip(MONTHS, self.drivers.tolist(), strict=True), 1)
        )

    def _serving(self, calendar: Calendar) -> Perceptrons:
        return self.stack.select(self.table[calendar.month - 1, day_kinds(calendar)])


@dataclass(frozen=True)
class TrainingTask:
    """What one model learns from."""

    rows: Ints
    inputs: Floats
    """(rows, samples, inputs)."""
    targets: Floats
    """(rows, samples); NaN where not known, but every row has one."""
    steps: int
    training: Training
    stretch: Floats
    """For each input, the standard deviation that it is given in training."""
    feedthrough: bool
    """Whether the first input is added to the output, so that the network learns only the change from it."""


def fit_kind_networks(days: Days, task: TrainingTask, params: Params, progress: Progress) -> KindNetworks:
    groups, table = _groups(days, task.rows, params)
    inputs, targets = _samples(task, groups, np.random.default_rng(params["seed"]))
    if task.feedthrough:
        targets = targets - inputs[..., 0]
    training = replace(
        task.training,
        epochs=math.ceil(task.steps / math.ceil(targets.shape[1] / _BATCH)),
        batch_size=_BATCH,
        optimiser=params["optimiser"],
        rate=_RATE,
        seed=params["seed"],
    )
    stack = train_in_units(inputs, targets, training, spreads=inputs.std(axis=1) / task.stretch, progress=progress)
    if task.feedthrough:
        skip = np.zeros((len(stack), inputs.shape[2], 1))
        skip[:, 0] = 1
        stack = replace(stack, skip=skip)
    shares = importances(stack.input_gradients(inputs[:, :_PROBES])[:, :, 0], inputs)
    return KindNetworks(stack, table, shares[table].mean(axis=1))


def _groups(days: Days, rows: Ints, params: Params) -> tuple[list[Ints], Ints]:
    """The distinct sets of days to learn from, as positions in ``rows``, and which serves each month and kind."""
    kinds = day_kinds(days.calendar)[rows]
    served = np.arange(len(DAY_KINDS))
    if not params["day_types"]:
        kinds, served = FIRST_OFF * (kinds >= FIRST_OFF), FIRST_OFF * (served >= FIRST_OFF)
    groups: dict[tuple[int, ...], int] = {}
    table = np.empty((12, len(served)), np.int64)
    for month in range(12):
        window = month_window(days, rows, month + 1, params["years"])
        for column, kind in enumerate(served.tolist()):
            group = window[of_kind(kinds[window], kind, _FEWEST_DAYS)]
            table[month, column] = groups.setdefault(tuple(group.tolist()), len(groups))
    return [np.array(group) for group in groups], table


def _samples(task: TrainingTask, groups: list[Ints], random: np.random.Generator) -> tuple[Floats, Floats]:
    """Equally many shuffled samples for each group: small groups repeat theirs, and very large ones are thinned."""
    places = np.arange(task.targets.size).reshape(task.targets.shape)
    known = [places[group][np.isfinite(task.targets[group])] for group in groups]
    count = min(max(map(len, known)), _MOST_SAMPLES)
    chosen = np.array([np.resize(random.permutation(each), count) for each in known])
    return task.inputs.reshape(places.size, -1)[chosen], task.targets.ravel()[chosen]
