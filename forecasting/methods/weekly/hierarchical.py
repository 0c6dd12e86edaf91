"""Decomposition, least squares and a radial network as experts under one combiner (Koch et al.'s EHNSML)."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import Bounds, differential_evolution

from forecasting.core.arrays import Floats, Ints
from forecasting.core.progress import Progress
from forecasting.explanations.point import Equation
from forecasting.explanations.sums import bounded, weighted_sum
from forecasting.features.days import Days
from forecasting.features.weeks import Weeks, WeekSamples
from forecasting.learners.radial import RadialNetwork
from forecasting.methods.spec import Method, Parameter, Params
from forecasting.methods.weekly import decomposition, least_squares, rbf_grnn
from forecasting.methods.weekly.rbf_grnn import INPUTS, WeeklyNetwork, WeeklyScale, fit_network, fit_units, scaled_name
from forecasting.methods.weekly.terms import SOURCE, Terms
from forecasting.pipeline.weekly import MIN_DAYS, WeeklyForecaster

EXPERTS = ("decomposition", "least_squares", "rbf_grnn")
_GENERATIONS, _POPULATION_PER_WEIGHT, _TOLERANCE = 150, 8, 1e-3
"""The size of the differential evolution, and when it stops early. Set by judgement."""


@dataclass(frozen=True)
class Experts:
    decomposition: Terms
    least_squares: Terms
    network: WeeklyNetwork

    def combiner_inputs(self, samples: WeekSamples) -> Floats:
        forecasts = (expert.averages(samples) for expert in (self.decomposition, self.least_squares, self.network))
        return self.network.scale.scaled(samples.inputs(INPUTS) | dict(zip(EXPERTS, forecasts, strict=True)))


@dataclass(frozen=True)
class Hierarchy:
    experts: Experts
    network: RadialNetwork | None
    votes: tuple[float, ...]
    """Where there is no network: the bias, and the evolved weight of each input and expert."""

    @property
    def summary(self) -> str:
        combiner = "a second network of Gaussian units" if self.network else "a weighted sum, found by evolution,"
        return (
            f"Three experts forecast a week's average load: decomposition, least squares and a radial network. Then "
            f"{combiner} combines them with the season and the last four weeks' load."
        )

    @property
    def input_names(self) -> tuple[str, ...]:
        names = (*self.experts.decomposition.input_names, *self.experts.least_squares.input_names, *INPUTS)
        return tuple(dict.fromkeys(names))

    def inputs(self, samples: WeekSamples) -> dict[str, Floats]:
        return (
            self.experts.decomposition.inputs(samples)
            | self.experts.least_squares.inputs(samples)
            | samples.inputs(INPUTS)
        )

    def averages(self, samples: WeekSamples) -> Floats:
        inputs = self.experts.combiner_inputs(samples)
        load = self.network.predict(inputs) if self.network else self.votes[0] + inputs @ self.votes[1:]
        return load.clip(self._scale.low, self._scale.high)

    def equations(self, result: str) -> tuple[Equation, ...]:
        names = [scaled_name(name) for name in (*INPUTS, *EXPERTS)]
        # The input counts weeks as least squares does, and decomposition may have begun at another.
        earlier = self.experts.least_squares.first_week - self.experts.decomposition.first_week
        if self.network:
            units, output = self.network.equations(names, "combiner")
        else:
            units, output = [], weighted_sum(zip(self.votes, ["", *names], strict=True))
        return (
            *self.experts.decomposition.equations("decomposition", "decomposition_", f"week + {earlier}"),
            *self.experts.least_squares.equations("least_squares", "least_squares_"),
            *self.experts.network.equations("rbf_grnn"),
            *self._scale.equations(EXPERTS),
            *units,
            Equation(result, bounded(output, self._scale.low, self._scale.high)),
        )

    @property
    def _scale(self) -> WeeklyScale:
        return self.experts.network.scale


def fit_hierarchy(weeks: Weeks, rows: Ints, params: Params) -> Hierarchy:
    experts = Experts(
        decomposition.decompose(weeks, rows, decomposition.METHOD.checked_params(None)),
        least_squares.fit_terms(weeks, rows, least_squares.METHOD.checked_params(None)),
        fit_network(weeks, rows, params),
    )
    rows = weeks.following_measured(rows)
    inputs, load = experts.combiner_inputs(weeks.samples(rows)), weeks.load[rows]
    if params["combiner"] == "rbf":
        return Hierarchy(experts, fit_units(inputs, load, params["combiner_units"], params), ())
    scale = experts.network.scale
    votes = scale.size * _evolve(inputs, (load - scale.mean) / scale.size, params["seed"])
    return Hierarchy(experts, None, (float(votes[0]) + scale.mean, *votes[1:].tolist()))


def _evolve(inputs: Floats, target: Floats, seed: int) -> Floats:
    """The bias and the weights with the least absolute error (eq. 6). No expert's weight may be negative."""
    design = np.column_stack([np.ones(len(inputs)), inputs])

    def errors(population: Floats) -> Any:
        return np.abs(design @ population - target[:, None]).mean(axis=0)

    return differential_evolution(
        errors,
        Bounds([-1.0] * (1 + len(INPUTS)) + [0.0] * len(EXPERTS), [1.0] * design.shape[1]),
        maxiter=_GENERATIONS,
        popsize=_POPULATION_PER_WEIGHT,
        tol=_TOLERANCE,
        seed=np.random.default_rng(seed),
        polish=False,
        updating="deferred",
        vectorized=True,
    ).x


def train(days: Days, params: Params, progress: Progress) -> WeeklyForecaster[Hierarchy]:
    return WeeklyForecaster[Hierarchy].train(days, partial(fit_hierarchy, params=params), progress)


METHOD = Method(
    name="hierarchical",
    summary="Combines decomposition, least squares and rbf-grnn into one forecast of weekly average load.",
    source=SOURCE,
    products=("weekly",),
    min_days=MIN_DAYS,
    train=train,
    forecaster=WeeklyForecaster[Hierarchy],
    parameters=(
        Parameter(
            "combiner",
            "rbf",
            "A second radial network, or a weighted sum found by differential evolution.",
            choices=("rbf", "genetic"),
        ),
        Parameter("combiner_units", 10, "How many Gaussian units the rbf combiner has.", minimum=1, maximum=60),
        *rbf_grnn.METHOD.parameters,
    ),
)
