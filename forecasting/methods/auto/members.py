"""The members that join the base regression: boosted trees on its errors, and two kinds of perceptron."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from joblib import Parallel, cpu_count, delayed

from forecasting.core.arrays import Floats, Ints
from forecasting.core.progress import Progress
from forecasting.features.blocks import BlockName, recorded
from forecasting.features.context import FeatureContext
from forecasting.learners.boosting import BoostedTrees, fit_trees
from forecasting.learners.perceptron import Perceptrons, Training, train_perceptrons
from forecasting.methods.auto.blocks import NONLINEAR, chosen_blocks
from forecasting.methods.auto.inputs import MemberInputs
from forecasting.methods.regression.training import TrainingSet

_MOST_SAMPLES = 60_000
"""At a fine resolution neighbouring intervals say much the same, so a sample of them is enough."""
_STEPS, _BATCH = 3000, 128
"""These, and the settings of each network below, were chosen on the validation years."""


@dataclass(frozen=True)
class NonlinearMembers:
    blocks: tuple[BlockName, ...]
    trees: BoostedTrees
    interval_networks: Perceptrons
    day_networks: Perceptrons
    means: Floats
    """(inputs, 1, slots), in training."""
    day_means: Floats

    def inputs(self, context: FeatureContext) -> MemberInputs:
        return MemberInputs.of(NONLINEAR.build(self.blocks, context), context.base.shape)

    def predict(self, inputs: MemberInputs) -> Floats:
        """(3, samples, slots): the base regression's error by the trees, then the load by each kind of network."""
        by_interval, shape = inputs.by_interval(), inputs.values.shape[1:]
        intervals = self.interval_networks.predict(by_interval - self.means.mean(axis=(1, 2))).mean(axis=0)
        days = self.day_networks.predict(inputs.by_day() - self.day_means).mean(axis=0)
        return np.array([self.trees.predict(by_interval).reshape(shape), intervals.reshape(shape), days])


@dataclass(frozen=True)
class Examples:
    inputs: MemberInputs
    targets: Floats
    """(days, slots), with NaN for gaps."""
    regression: Floats
    """(folds + 1, days, slots): its forecasts when trained without each fold, and when trained on all."""
    weights: Floats
    folds: Ints
    seed: int


def fit_members(
    training: TrainingSet, by_regression: Floats, seed: int, progress: Progress
) -> tuple[NonlinearMembers, Floats]:
    """The members, and their held-out predictions in the form of ``NonlinearMembers.predict``."""
    blocks = NONLINEAR.build(chosen_blocks(training.context.preprocessing), training.context)
    inputs = MemberInputs.of(blocks, training.targets.shape)
    examples = Examples(inputs, training.targets, by_regression, training.weights, training.folds, seed)
    means = examples.inputs.values.mean(axis=1, keepdims=True)
    day_means = examples.inputs.by_day().mean(axis=0)
    done = np.zeros(3)

    def report(job: int, share: float) -> None:
        done[job] = share
        progress(float(done.mean()))

    trees, intervals, days = Parallel(min(cpu_count(), 3), prefer="threads")(
        [
            delayed(_trees)(examples, partial(report, 0)),
            delayed(_interval_networks)(examples, means.mean(axis=(1, 2)), partial(report, 1)),
            delayed(_day_networks)(examples, day_means, partial(report, 2)),
        ]
    )
    members = NonlinearMembers(recorded(blocks), trees[0], intervals[0], days[0], means, day_means)
    return members, np.array([trees[1], intervals[1], days[1]])


def _samples(examples: Examples) -> Ints:
    known = np.flatnonzero(~np.isnan(examples.targets))
    return np.sort(np.random.default_rng(examples.seed).permutation(known)[:_MOST_SAMPLES])


def _trees(examples: Examples, progress: Progress) -> tuple[BoostedTrees, Floats]:
    samples, slots, inputs = _samples(examples), examples.targets.shape[1], examples.inputs.by_interval()
    folds, errors = np.repeat(examples.folds, slots), examples.targets - examples.regression
    # A fold's trees learn the errors of the base regression that did not see that fold, or the fold would leak in.
    tasks = [(np.flatnonzero(folds[samples] != fold), each.ravel()[samples]) for fold, each in enumerate(errors)]
    held_out = np.empty(len(folds))
    for fold, trees in enumerate(fit_trees(inputs[samples], examples.weights[samples // slots], tasks, examples.seed)):
        if (own := folds == fold).any():
            held_out[own] = trees.predict(inputs[own])
        progress((fold + 1) / len(tasks))
    return trees, held_out.reshape(-1, slots)


def _interval_networks(examples: Examples, means: Floats, progress: Progress) -> tuple[Perceptrons, Floats]:
    samples, slots = _samples(examples), examples.targets.shape[1]
    inputs, folds = examples.inputs.by_interval() - means, np.repeat(examples.folds, slots)
    # Trained for long, a network learns the days by heart: they are few, however many intervals they have.
    epochs = int(np.clip(round(_STEPS * _BATCH / len(samples)), 1, 18))
    training = Training(
        (48, 48), "relu", True, epochs, _BATCH, rate=0.012, huber=0.3, weight_decay=0.3, seed=examples.seed
    )
    targets, weights = examples.targets.reshape(-1, 1)[samples], examples.weights[samples // slots]
    networks = _leaving_out(inputs[samples], targets, weights, folds[samples], training, progress)
    return networks, _held_out(networks, inputs, folds).reshape(-1, slots)


def _day_networks(examples: Examples, means: Floats, progress: Progress) -> tuple[Perceptrons, Floats]:
    inputs = examples.inputs.by_day() - means
    training = Training(
        (96,), "relu", True, 60, 64, rate=0.004, huber=0.3, weight_decay=0.3, input_noise=0.05, seed=examples.seed
    )
    networks = _leaving_out(inputs, examples.targets, examples.weights, examples.folds, training, progress)
    return networks, _held_out(networks, inputs, examples.folds)


def _leaving_out(
    inputs: Floats, targets: Floats, weights: Floats, folds: Ints, training: Training, progress: Progress
) -> Perceptrons:
    """A network for each fold, trained without it. Their mean forecasts, so no further fit is needed."""
    own = weights * (folds != np.arange(folds.max() + 1)[:, None])
    return train_perceptrons(inputs, targets, training, sample_weights=own, progress=progress)


def _held_out(networks: Perceptrons, inputs: Floats, folds: Ints) -> Floats:
    found = np.zeros((len(inputs), networks.weights[-1].shape[2]))
    for fold in range(len(networks)):
        found[folds == fold] = networks.select(slice(fold, fold + 1)).predict(inputs[folds == fold])[0]
    return found
