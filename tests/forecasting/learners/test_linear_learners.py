import numpy as np
import pytest

from forecasting.learners.blending import Blend
from forecasting.learners.ridge import Table, fit_ridge
from forecasting.learners.updating import Updater

RANDOM = np.random.default_rng


def problem(samples, seed=0):
    random = RANDOM(seed)
    table = Table(random.standard_normal((2, samples)), random.standard_normal((6, samples, 24)))
    truth = 3 + 2 * table.shared[0][:, None] - np.linspace(0, 2, 24) * table.own[0]
    return table, truth, truth + random.normal(0, 0.3, truth.shape)


def fitted(table, targets):
    samples = len(targets)
    return fit_ridge(table, targets, np.ones(samples), np.arange(samples) % 4, np.array([0, 0, 1, 2, 2, 2, 2, 2]))


def test_ridge_finds_the_weights_despite_wild_and_missing_targets():
    table, _, targets = problem(300)
    targets[::25] += 30
    targets[1::7, 5] = np.nan
    fresh, truth, _ = problem(50, seed=1)
    assert np.abs(fitted(table, targets)[0].predict(fresh) - truth).mean() < 0.3


def test_a_group_that_explains_nothing_is_held_down():
    table, _, targets = problem(40)
    weights = fitted(table, targets)[0].weights
    assert np.abs(weights[3:]).mean() < 0.03
    assert weights[2, -1] == pytest.approx(-2, abs=0.25)


def test_held_out_errors_are_larger_than_those_of_the_fit():
    table, _, targets = problem(30)
    ridge, by_fold = fitted(table, targets)
    held_out = by_fold[np.arange(30) % 4, np.arange(30)]
    assert np.abs(held_out - targets).mean() > 1.03 * np.abs(ridge.predict(table) - targets).mean()


def test_the_blend_favours_the_better_member_and_drops_a_harmful_one():
    random = RANDOM(0)
    targets, noise = random.standard_normal((3000, 24)), random.standard_normal((2, 3000, 24))
    members = targets + np.array([2 * noise[0], noise[1], 4 * noise[0]])
    weights = Blend.fit(members, targets, np.array([0.3, 0.3])).weights
    assert weights.mean(axis=1) == pytest.approx([0.2, 0.8, 0], abs=0.07)


def test_an_update_learns_a_changed_weight_from_earlier_days_only():
    table, _, _ = problem(100)
    updater = Updater.fit(table, np.ones(100), np.ones(table.by_slot.shape[2]), np.ones((100, 24)))
    recent, days, off = problem(56, seed=1)[0], np.arange(56), np.zeros(56, bool)
    errors = np.tile(recent.shared[1][:, None], 24)
    lesson, corrections = updater.learn(recent, days, off, errors)
    # Fifty-six days with a weight of 1, which count 1.4 times, against a hundred with 0.
    assert lesson.shifts[1] == pytest.approx(78 / 178, abs=0.12)
    errors[30:] = 0
    assert updater.learn(recent, days, off, errors)[1][:31] == pytest.approx(corrections[:31])
