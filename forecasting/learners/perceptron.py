"""Layered perceptrons, trained by back-propagation.

Everything works on a stack of independent networks of one shape, along the leading axis: a step of a small network
costs mostly overhead, so hundreds train in little more time than one. Inputs and targets should come scaled.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

import numpy as np

from forecasting.core.arrays import Floats, Ints

Activation = Literal["sigmoid", "tanh", "relu"]

_OUTPUT_INITIAL_SCALE = 0.1
"""Small first weights in the last layer let the linear part lead, and leave little of the random start.

Set by judgement.
"""


@dataclass(frozen=True)
class Training:
    """The shape of the networks, and how they learn."""

    hidden: tuple[int, ...]
    activation: Activation = "sigmoid"
    skip: bool = False
    """Whether the inputs also feed the outputs directly, through linear weights."""
    epochs: int = 100
    batch_size: int | None = None
    """None takes all samples in each step."""
    optimiser: Literal["adam", "delta"] = "adam"
    """Adam, with a rate that falls along half a cosine, or the generalised delta rule at a constant rate."""
    rate: float = 0.01
    momentum: float = 0.9
    huber: float | None = None
    """The error beyond which the loss grows linearly; None for squared error."""
    weight_decay: float = 0.0
    """Each step shrinks the layers' weights, but not the biases or the skip, by this times the rate."""
    input_noise: float = 0.0
    """The standard deviation of Gaussian noise, drawn afresh for the inputs of each step."""
    seed: int = 0
    twins: bool = False
    """Whether all networks share one start and order of samples, so that none depends on its place in the stack."""
    dtype: Literal["float32", "float64"] = "float32"


@dataclass(frozen=True)
class Perceptrons:
    """A stack of networks with linear outputs."""

    activation: str
    weights: tuple[Floats, ...]
    """For each layer, (networks, inputs, outputs)."""
    biases: tuple[Floats, ...]
    """For each layer, (networks, 1, outputs)."""
    skip: Floats | None
    """(networks, inputs, outputs)."""

    def __len__(self) -> int:
        return len(self.weights[0])

    def select(self, which: Ints | slice) -> "Perceptrons":
        return replace(
            self,
            weights=tuple(layer[which] for layer in self.weights),
            biases=tuple(layer[which] for layer in self.biases),
            skip=None if self.skip is None else self.skip[which],
        )

    def predict(self, inputs: Floats) -> Floats:
        """(networks, samples, outputs), from shared (samples, inputs) or (networks, samples, inputs).

        The arithmetic has the precision of ``inputs`` or of the weights, whichever is higher.
        """
        return self._forward(inputs)[-1]

    def input_gradients(self, inputs: Floats) -> Floats:
        """(networks, samples, outputs, inputs): the change of each output for one unit of each input."""
        hidden = self._forward(inputs)[1:-1]
        slopes = self.weights[-1].swapaxes(1, 2)[:, None]
        for state, weights in zip(reversed(hidden), reversed(self.weights[:-1]), strict=True):
            slopes = (slopes * _slope(self.activation, state)[:, :, None]) @ weights.swapaxes(1, 2)[:, None]
        if self.skip is not None:
            slopes = slopes + self.skip.swapaxes(1, 2)[:, None]
        return np.broadcast_to(slopes, (len(self), inputs.shape[-2], *slopes.shape[2:]))

    def _forward(self, inputs: Floats) -> list[Floats]:
        """The state of every layer, from the inputs to the outputs."""
        states = [inputs]
        for depth, (weights, biases) in enumerate(zip(self.weights, self.biases, strict=True), start=1):
            state = states[-1] @ weights
            state += biases
            if depth < len(self.weights):
                _activate(self.activation, state)
            states.append(state)
        if self.skip is not None:
            states[-1] += inputs @ self.skip
        return states


def train_perceptrons(
    inputs: Floats,
    targets: Floats,
    training: Training,
    *,
    networks: int = 1,
    sample_weights: Floats | None = None,
    progress: Callable[[float], None] | None = None,
) -> Perceptrons:
    """Trains a stack of networks, by default each from its own random start and in its own order of samples.

    ``inputs`` is (samples, inputs), ``targets`` (samples, outputs) and ``sample_weights`` (samples,). Any of them may
    have a leading axis that gives each network its own, which then sets the number of networks. A NaN target is
    ignored, so networks with fewer samples can be padded. ``progress`` is given the share done after each epoch.

    Raises ``FloatingPointError`` if the rate is so high that the weights diverge.
    """
    dtype, random = np.dtype(training.dtype), np.random.default_rng(training.seed)
    samples = inputs.shape[-2]
    if not samples or not np.isfinite(inputs).all():
        raise ValueError("A perceptron needs at least one sample, and finite inputs.")
    shares = _shares(targets, sample_weights)
    data = [np.ascontiguousarray(each, dtype) for each in (inputs, np.nan_to_num(targets), shares)]
    networks = max([len(each) for each in data if each.ndim == 3], default=networks)
    distinct = 1 if training.twins else networks
    sizes = (inputs.shape[-1], *training.hidden, targets.shape[-1])

    values, stack = _allocate(networks, sizes, training)
    flat_gradient, gradient = _allocate(networks, sizes, training)
    for layer in stack.weights:
        layer[:] = random.standard_normal((distinct, *layer.shape[1:])) / math.sqrt(layer.shape[1])
    stack.weights[-1][:] *= _OUTPUT_INITIAL_SCALE
    decaying = values[: sum(layer.size for layer in stack.weights)]

    batches = math.ceil(samples / (training.batch_size or samples))
    optimiser = (_Adam if training.optimiser == "adam" else _DeltaRule)(values, training, training.epochs * batches)
    with np.errstate(over="ignore", invalid="ignore"):
        for epoch in range(training.epochs):
            for batch_inputs, batch_targets, share in _batches(data, networks, distinct, batches, random):
                if training.input_noise:
                    noise = random.standard_normal(batch_inputs.shape[-2:], dtype=dtype)
                    batch_inputs = batch_inputs + training.input_noise * noise
                backpropagate(stack, batch_inputs, batch_targets, share, training.huber, into=gradient)
                rate = optimiser.step(flat_gradient)
                if training.weight_decay:
                    decaying *= 1 - rate * training.weight_decay
            if progress:
                progress((epoch + 1) / training.epochs)
    if not np.isfinite(values).all():
        raise FloatingPointError("The weights ran away. Lower the rate.")
    return stack


def backpropagate(
    stack: Perceptrons, inputs: Floats, targets: Floats, shares: Floats, huber: float | None, *, into: Perceptrons
) -> None:
    """Writes the gradient of each network's loss into the arrays of ``into`` (Park et al., eqs. 4 to 9).

    The loss is the mean over the samples of ``shares`` times half the squared error, or times Huber's loss.
    """
    *states, delta = stack._forward(inputs)
    delta -= targets
    if huber is not None:
        np.clip(delta, -huber, huber, out=delta)
    delta *= shares
    delta /= delta.shape[1]
    if into.skip is not None:
        np.matmul(inputs.swapaxes(-1, -2), delta, out=into.skip)
    ones = np.ones((1, delta.shape[1]), delta.dtype)
    for depth in reversed(range(len(states))):
        np.matmul(states[depth].swapaxes(-1, -2), delta, out=into.weights[depth])
        np.matmul(ones, delta, out=into.biases[depth])
        if depth:
            back = stack.weights[depth].swapaxes(1, 2)
            # matmul does not hand an outer product to BLAS.
            delta = delta * back if back.shape[1] == 1 else delta @ back
            delta *= _slope(stack.activation, states[depth])


def _activate(activation: str, state: Floats) -> None:
    if activation == "relu":
        np.maximum(state, 0, out=state)
    elif activation == "tanh":
        np.tanh(state, out=state)
    else:
        # The logistic function by way of tanh, which cannot overflow.
        state *= 0.5
        np.tanh(state, out=state)
        state += 1
        state *= 0.5


def _slope(activation: str, state: Floats) -> np.ndarray:
    """The activation's derivative, from its value."""
    if activation == "relu":
        return state > 0
    return 1 - state * state if activation == "tanh" else state * (1 - state)


def _shares(targets: Floats, sample_weights: Floats | None) -> Floats:
    """The weight of each target in its network's loss: zero where it is unknown, and summing to 1 a sample."""
    shares = np.isfinite(targets) * (1.0 if sample_weights is None else sample_weights[..., None])
    total = shares.sum(axis=(-2, -1), keepdims=True)
    return shares * targets.shape[-2] / np.where(total > 0, total, 1)


def _allocate(networks: int, sizes: tuple[int, ...], training: Training) -> tuple[Floats, Perceptrons]:
    """A flat buffer of zeros, the layers' weights first, and the networks that are views of it."""
    layers = list(pairwise(sizes))
    shapes = [*layers, *((1, outputs) for _, outputs in layers), *([(sizes[0], sizes[-1])] if training.skip else [])]
    ends = np.cumsum([networks * rows * columns for rows, columns in shapes])
    flat = np.zeros(ends[-1], training.dtype)
    views = [part.reshape(networks, *shape) for part, shape in zip(np.split(flat, ends[:-1]), shapes, strict=True)]
    weights, biases = tuple(views[: len(layers)]), tuple(views[len(layers) : 2 * len(layers)])
    return flat, Perceptrons(training.activation, weights, biases, views[-1] if training.skip else None)


def _batches(
    data: list[Floats], networks: int, orders: int, count: int, random: np.random.Generator
) -> Iterator[list[Floats]]:
    """One epoch, in batches of nearly equal size."""
    if count == 1:
        yield data
        return
    samples = data[0].shape[-2]
    order = random.permuted(np.broadcast_to(np.arange(samples), (orders, samples)), axis=1)
    offsets = samples * np.arange(networks)[:, None]
    tables = [(each.reshape(-1, each.shape[-1]), each.ndim == 3) for each in data]
    for shared in np.array_split(order, count, axis=1):
        own = shared + offsets
        yield [table.take(own if stacked else shared, axis=0) for table, stacked in tables]


class _DeltaRule:
    """Gradient descent with momentum (Park et al., eq. 10)."""

    def __init__(self, values: Floats, training: Training, steps: int) -> None:
        self.values, self.training, self.change = values, training, np.zeros_like(values)

    def step(self, gradient: Floats) -> float:
        """Moves the values, using up ``gradient``, and returns the rate."""
        gradient *= self.training.rate
        self.change *= self.training.momentum
        self.change -= gradient
        self.values += self.change
        return self.training.rate


class _Adam:
    """Kingma and Ba's Adam. Both moments are kept as plain decaying sums, and scaled when used."""

    BETA_2, EPSILON = 0.999, 1e-8
    """The standard values. ``Training.momentum`` is the first beta."""

    def __init__(self, values: Floats, training: Training, steps: int) -> None:
        self.values, self.training, self.steps, self.taken = values, training, steps, 0
        self.sum, self.squares = np.zeros_like(values), np.zeros_like(values)

    def step(self, gradient: Floats) -> float:
        """Moves the values, using up ``gradient``, and returns the rate."""
        rate = self.training.rate * (1 + math.cos(math.pi * self.taken / self.steps)) / 2
        self.taken += 1
        first, second = self.training.momentum, self.BETA_2
        mean_scale = (1 - first) / (1 - first**self.taken)
        root_scale = math.sqrt((1 - second) / (1 - second**self.taken))
        # The moments of a dead unit would otherwise decay into subnormal numbers, which are very slow.
        gradient += 1e-15
        self.sum *= first
        self.sum += gradient
        gradient *= gradient
        self.squares *= second
        self.squares += gradient
        change = np.sqrt(self.squares, out=gradient)
        change += self.EPSILON / root_scale
        np.divide(self.sum, change, out=change)
        change *= rate * mean_scale / root_scale
        self.values -= change
        return rate
