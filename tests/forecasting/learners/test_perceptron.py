from copy import deepcopy
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from forecasting.learners.perceptron import Perceptrons, Training, backpropagate, train_perceptrons

ACTIVATIONS = ["sigmoid", "tanh", "relu"]
STEP = 1e-6
X = np.random.default_rng(0).uniform(-2, 2, (200, 2))
CURVED = (X[:, :1] ** 2 + X[:, 1:]) / 2
LINEAR = Training(hidden=(), epochs=300, rate=0.1)


def random_stack(activation, sizes):
    random = np.random.default_rng(1)
    weights = tuple(random.normal(size=(2, *shape)) for shape in pairwise(sizes))
    biases = tuple(random.normal(size=(2, 1, size)) for size in sizes[1:])
    return Perceptrons(activation, weights, biases, random.normal(size=(2, sizes[0], sizes[-1])))


def arrays(stack):
    return [*stack.weights, *stack.biases, stack.skip]


@pytest.mark.parametrize("activation", ACTIVATIONS)
@pytest.mark.parametrize(("huber", "outputs"), [(None, 1), (0.7, 2)])
def test_gradient_matches_finite_differences(activation, huber, outputs):
    random = np.random.default_rng(2)
    stack = random_stack(activation, (3, 4, 3, outputs))
    inputs, targets, shares = random.normal(size=(2, 9, 3)), random.normal(size=(9, outputs)), random.random((9, 1))

    def loss():
        size = np.abs(stack.predict(inputs) - targets)
        each = size**2 / 2 if huber is None else np.where(size < huber, size**2 / 2, huber * (size - huber / 2))
        return (shares * each).sum() / 9

    gradient = deepcopy(stack)
    backpropagate(stack, inputs, targets, shares, huber, into=gradient)
    for values, found in zip(arrays(stack), arrays(gradient), strict=True):
        for index in np.ndindex(values.shape):
            values[index] += STEP
            above = loss()
            values[index] -= 2 * STEP
            below = loss()
            values[index] += STEP
            assert found[index] == pytest.approx((above - below) / (2 * STEP), abs=1e-7)


@pytest.mark.parametrize("activation", ACTIVATIONS)
@pytest.mark.parametrize("sizes", [(2, 4, 3, 2), (2, 1)])
def test_input_gradients_match_finite_differences(activation, sizes):
    stack = random_stack(activation, sizes)
    for column, shift in enumerate(STEP * np.eye(2)):
        expected = (stack.predict(X[:5] + shift) - stack.predict(X[:5] - shift)) / (2 * STEP)
        assert stack.input_gradients(X[:5])[..., column] == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize(
    "training",
    [
        Training((8,), "sigmoid", epochs=400, rate=0.1),
        Training((16, 16), "relu", skip=True, epochs=60, batch_size=32, huber=1.0),
        Training((8,), "tanh", epochs=100, batch_size=20, optimiser="delta", rate=0.05),
    ],
)
def test_learns_a_curved_surface(training):
    errors = train_perceptrons(X, CURVED, training, networks=2).predict(X) - CURVED
    assert np.abs(errors).mean() < 0.06


def test_each_network_learns_its_own_data_and_ignores_padding():
    targets = np.stack([X[:, :1], -X[:, 1:]])
    targets[1, 50:] = np.nan
    stack = train_perceptrons(np.stack([X, 2 * X]), targets, replace(LINEAR, batch_size=64))
    assert stack.weights[0][..., 0] == pytest.approx(np.array([[1, 0], [0, -0.5]]), abs=1e-3)
    assert stack.select(slice(1, 2)).predict(X) == pytest.approx(stack.predict(X)[1:])


def test_sample_weights_give_the_weighted_mean():
    stack = train_perceptrons(np.zeros((2, 1)), np.array([[0.0], [1.0]]), LINEAR, sample_weights=np.array([1.0, 3.0]))
    assert stack.biases[0].item() == pytest.approx(0.75, abs=1e-3)


def test_huber_loss_withstands_an_outlier():
    targets = np.array([[0.0]] * 10 + [[1000.0]])
    stack = train_perceptrons(np.zeros((11, 1)), targets, replace(LINEAR, huber=1.0))
    assert stack.biases[0].item() == pytest.approx(0.1, abs=1e-3)


def test_input_noise_shrinks_a_slope_as_ridge_regression_would():
    inputs = X[:, :1] / X[:, 0].std()
    stack = train_perceptrons(inputs, inputs, replace(LINEAR, input_noise=1.0))
    assert stack.weights[0].item() == pytest.approx(0.5, abs=0.02)


def test_weight_decay_shrinks_weights():
    stack = train_perceptrons(X, X[:, :1], replace(LINEAR, weight_decay=2.0))
    assert 0 < stack.weights[0][0, 0, 0] < 0.8


def test_a_seed_repeats_and_networks_differ():
    training = Training((3,), epochs=2, batch_size=50, input_noise=0.1)
    first, again, other = (
        train_perceptrons(X, CURVED, replace(training, seed=seed), networks=2).predict(X) for seed in (1, 1, 2)
    )
    assert np.array_equal(first, again)
    assert not np.allclose(first, other)
    assert not np.allclose(first[0], first[1])


@pytest.mark.parametrize("dtype", ["float32", "float64"])
def test_keeps_the_precision_asked_for_and_reports_progress(dtype):
    heard = []
    stack = train_perceptrons(X, CURVED, Training((3,), epochs=4, dtype=dtype), progress=heard.append)
    assert stack.weights[0].dtype == dtype
    assert heard == [0.25, 0.5, 0.75, 1.0]


def test_runaway_weights_and_unknown_inputs_are_refused():
    with pytest.raises(FloatingPointError):
        train_perceptrons(X, CURVED, replace(LINEAR, optimiser="delta", rate=100.0))
    with pytest.raises(ValueError, match="finite"):
        train_perceptrons(X * np.nan, CURVED, LINEAR)
