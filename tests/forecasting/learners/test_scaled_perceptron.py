import numpy as np
import pytest

from forecasting.learners.perceptron import Training
from forecasting.learners.scaled_perceptron import importances, train_in_units

TRAINING = Training((3,), skip=True, epochs=300, rate=0.05, twins=True)
INPUTS = np.random.default_rng(0).normal([5e6, -3, 7], [1e5, 0.01, 0], (1, 80, 3))
TARGETS = 40 + 1e-5 * INPUTS[..., 0] - 300 * INPUTS[..., 1]


def test_networks_work_in_the_datas_units_and_ignore_an_input_that_never_varied():
    stack = train_in_units(INPUTS, TARGETS, TRAINING)
    assert stack.predict(INPUTS)[..., 0] == pytest.approx(TARGETS, abs=0.1 * TARGETS.std())
    assert stack.input_gradients(INPUTS)[0, :, 0].mean(axis=0) == pytest.approx([1e-5, -300, 0], rel=0.02)


def test_a_constant_target_is_given_back_for_any_input():
    assert train_in_units(INPUTS, np.full((1, 80), 0.1), TRAINING).predict(9 * INPUTS) == pytest.approx(0.1)


def test_a_twin_depends_on_neither_its_company_nor_its_padding():
    targets = np.vstack([-TARGETS, TARGETS])
    targets[1, 60:] = np.nan
    together = train_in_units(np.vstack([INPUTS, INPUTS]), targets, TRAINING).predict(INPUTS)[1]
    alone = train_in_units(INPUTS[:, :60], TARGETS[:, :60], TRAINING).predict(INPUTS)[0]
    assert together == pytest.approx(alone, abs=0.01)


def test_importance_is_slope_times_spread():
    inputs = np.array([[0.0, 0], [2, 6]])
    assert importances(np.array([[1.0, -1]]), inputs) == pytest.approx([0.25, 0.75])
    assert importances(np.zeros((1, 2)), inputs) == pytest.approx([0.5, 0.5])
