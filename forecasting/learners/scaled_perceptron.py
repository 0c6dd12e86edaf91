"""Perceptrons that take and give values in their own units. The scaling used in training ends up in the weights."""

from collections.abc import Callable

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.learners.perceptron import Perceptrons, Training, train_perceptrons


def train_in_units(
    inputs: Floats,
    targets: Floats,
    training: Training,
    *,
    spreads: Floats | None = None,
    progress: Callable[[float], None] | None = None,
) -> Perceptrons:
    """``inputs`` is (networks, samples, inputs) and ``targets`` (networks, samples), with NaN for padding.

    Each input is centred, and divided by ``spreads`` (networks, inputs) or by its own standard deviation.
    An input that never varied gets no weight.
    """
    known = np.isfinite(targets)[..., None]
    count = known.sum(axis=1, keepdims=True)
    table = np.where(known, np.concatenate([inputs, targets[..., None]], axis=2), 0.0)
    means = table.sum(axis=1, keepdims=True) / count
    centred = (table - means) * known
    deviations = np.sqrt((centred**2).sum(axis=1, keepdims=True) / count)
    varies = deviations > 1e-9 * np.abs(means)
    if spreads is not None:
        deviations[:, 0, :-1] = spreads
    gains = np.divide(1, deviations, out=np.zeros_like(deviations), where=varies & (deviations > 0))
    scaled = centred * gains
    stack = train_perceptrons(scaled[..., :-1], np.where(known, scaled[..., -1:], np.nan), training, progress=progress)

    # The scaling is folded into the first and last layers.
    input_scale, centre = gains[..., :-1].swapaxes(1, 2), means[..., :-1]
    output_scale = deviations[..., -1:] * varies[..., -1:]
    weights, biases = list(stack.weights), list(stack.biases)
    weights[0] = input_scale * weights[0]
    biases[0] = biases[0] - centre @ weights[0]
    weights[-1], biases[-1] = weights[-1] * output_scale, biases[-1] * output_scale + means[..., -1:]
    skip = None if stack.skip is None else input_scale * stack.skip * output_scale
    if skip is not None:
        biases[-1] = biases[-1] - centre @ skip
    return Perceptrons(stack.activation, tuple(weights), tuple(biases), skip)


def importances(slopes: Floats, inputs: Floats) -> Floats:
    """Each input's share of the output's movement: its mean absolute slope times its spread.

    Both are (..., samples, inputs), and need not have the same samples.
    """
    sizes = np.abs(slopes).mean(axis=-2) * inputs.std(axis=-2)
    total = sizes.sum(axis=-1, keepdims=True)
    return np.divide(sizes, total, out=np.full_like(sizes, 1 / sizes.shape[-1]), where=total > 0)
