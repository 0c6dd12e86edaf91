"""Gradient-boosted trees, kept as LightGBM's own text so that they outlive its upgrades."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.learners.openmp import require_openmp

if TYPE_CHECKING:
    from lightgbm import Booster

_ROUNDS = 80
"""Trees in a model. Set by judgement."""
_SETTINGS = {
    "objective": "huber",
    "alpha": 0.5,
    "num_leaves": 16,
    "learning_rate": 0.12,
    "feature_fraction": 0.4,
    "min_data_in_leaf": 40,
    "max_bin": 63,
    "bin_construct_sample_cnt": 20_000,
    "extra_trees": True,
    "force_col_wise": True,
    "deterministic": True,
    # One thread gives the same trees on every machine, and OpenMP can hang after a fork.
    "num_threads": 1,
    "verbose": -1,
}
"""Small, randomised trees on a robust loss, which train fast. Set by judgement."""


@dataclass(frozen=True)
class BoostedTrees:
    text: str

    def predict(self, inputs: Floats) -> Floats:
        return np.asarray(self._booster.predict(inputs, num_threads=1))

    @cached_property
    def _booster(self) -> "Booster":
        require_openmp()
        import lightgbm

        return lightgbm.Booster(model_str=self.text)


def fit_trees(
    inputs: Floats, weights: Floats, tasks: Iterable[tuple[Ints, Floats]], seed: int
) -> Iterator[BoostedTrees]:
    """A model for each task: the samples to use, and a target for every sample. The inputs are binned once."""
    require_openmp()
    import lightgbm

    settings = {**_SETTINGS, "seed": seed}
    whole = lightgbm.Dataset(inputs, np.zeros(len(inputs)), weight=weights, params=settings)
    for samples, targets in tasks:
        part = whole.subset(samples.tolist()).construct().set_label(targets[samples])
        yield BoostedTrees(lightgbm.train(settings, part, _ROUNDS).model_to_string())
