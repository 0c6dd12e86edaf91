"""A radial basis function network on the week of the year and the last four weeks' load (Koch et al.)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.progress import Progress
from forecasting.explanations.point import Equation
from forecasting.explanations.sums import bounded, less, number
from forecasting.features.days import Days
from forecasting.features.weeks import LAGS, Weeks, WeekSamples, harmonic_names
from forecasting.learners.radial import RadialNetwork, fit_radial
from forecasting.methods.spec import Method, Parameter, Params
from forecasting.methods.weekly.terms import SOURCE
from forecasting.pipeline.weekly import MIN_DAYS, WeeklyForecaster

SEASON = harmonic_names(1)
"""The week number as a place on a circle: a running number would leave every unit behind once training ends."""
INPUTS = (*SEASON, *LAGS)
_LOAD_DEVIATIONS = 3.0
"""This many standard deviations of load count as far as the radius of the year's circle. Set by judgement."""
_MARGIN = 0.25
"""A network feeds on its own forecasts, so they are kept within this share of the training range outside it.

Set by judgement.
"""
_WEEKS_PER_UNIT = 4
"""A network has at most one unit for so many weeks, or it would overfit a short history. Set by judgement."""


@dataclass(frozen=True)
class WeeklyScale:
    """Brings loads to the size of the other inputs, and bounds a network's output."""

    mean: float
    size: float
    low: float
    high: float

    @classmethod
    def of(cls, load: Floats) -> "WeeklyScale":
        low, high, mean = float(load.min()), float(load.max()), float(load.mean())
        size = max(_LOAD_DEVIATIONS * float(load.std()), 1e-6 * abs(mean)) or 1.0
        return cls(mean, size, low - _MARGIN * (high - low), high + _MARGIN * (high - low))

    def scaled(self, inputs: Mapping[str, Floats]) -> Floats:
        """(samples, inputs)."""
        return np.column_stack([x if name in SEASON else (x - self.mean) / self.size for name, x in inputs.items()])

    def equations(self, names: Iterable[str]) -> list[Equation]:
        return [
            Equation(scaled_name(name), f"{less(name, self.mean)}/{number(self.size)}")
            for name in names
            if name not in SEASON
        ]


def scaled_name(name: str) -> str:
    return name if name in SEASON else f"scaled_{name}"


@dataclass(frozen=True)
class WeeklyNetwork:
    scale: WeeklyScale
    network: RadialNetwork

    @property
    def summary(self) -> str:
        return (
            "Each unit stands for a kind of week, and gives from 0 to 1 as the season and the last four weeks' load "
            "come near to it. A week's average load is a weighted sum of the units, kept near the range of training."
        )

    @property
    def input_names(self) -> tuple[str, ...]:
        return INPUTS

    def inputs(self, samples: WeekSamples) -> dict[str, Floats]:
        return samples.inputs(INPUTS)

    def averages(self, samples: WeekSamples) -> Floats:
        return self.network.predict(self.scale.scaled(self.inputs(samples))).clip(self.scale.low, self.scale.high)

    def equations(self, result: str) -> tuple[Equation, ...]:
        units, output = self.network.equations([scaled_name(name) for name in INPUTS], "unit")
        return (
            *self.scale.equations(INPUTS),
            *units,
            Equation(result, bounded(output, self.scale.low, self.scale.high)),
        )


def fit_units(inputs: Floats, target: Floats, units: int, params: Params) -> RadialNetwork:
    random = np.random.default_rng(params["seed"])
    units = min(units, max(len(target) // _WEEKS_PER_UNIT, 1))
    return fit_radial(inputs, target, units, params["centres"] == "clustered", params["width"], random)


def fit_network(weeks: Weeks, rows: Ints, params: Params) -> WeeklyNetwork:
    scale, rows = WeeklyScale.of(weeks.load[rows]), weeks.following_measured(rows)
    inputs = scale.scaled(weeks.samples(rows).inputs(INPUTS))
    return WeeklyNetwork(scale, fit_units(inputs, weeks.load[rows], params["units"], params))


def train(days: Days, params: Params, progress: Progress) -> WeeklyForecaster[WeeklyNetwork]:
    return WeeklyForecaster[WeeklyNetwork].train(days, partial(fit_network, params=params), progress)


METHOD = Method(
    name="rbf-grnn",
    summary="A network of Gaussian units that forecasts a week's average load from its season and the four before.",
    source=SOURCE,
    products=("weekly",),
    min_days=MIN_DAYS,
    train=train,
    forecaster=WeeklyForecaster[WeeklyNetwork],
    parameters=(
        Parameter("units", 15, "How many Gaussian units.", minimum=1, maximum=60),
        Parameter(
            "centres",
            "clustered",
            "Centre the units on clusters of the training weeks, or on weeks drawn at random.",
            choices=("clustered", "random"),
        ),
        Parameter(
            "width", 6.0, "The units' width, in halves of the largest cluster's spread.", minimum=0.1, maximum=20
        ),
        Parameter("seed", 0, "Seeds every random choice.", minimum=0, maximum=2**32 - 1),
    ),
)
