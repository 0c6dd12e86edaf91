import numpy as np
import pytest

from forecasting.learners.radial import fit_radial, gaussians


def test_a_unit_is_one_at_its_centre_and_falls_as_a_gaussian():
    assert gaussians(np.array([[1.0, 1], [4, 5]]), np.array([[1.0, 1]]), 5)[:, 0] == pytest.approx([1, np.exp(-0.5)])


def test_clustered_centres_are_the_means_and_the_width_is_half_the_largest_spread():
    inputs = np.array([[0.0], [1], [10], [14]])
    network = fit_radial(inputs, inputs[:, 0], 2, True, 1, np.random.default_rng(0))
    assert (sorted(network.centres[:, 0]), network.width) == ([0.5, 12], 2)


@pytest.mark.parametrize("clustered", [True, False])
def test_it_learns_a_smooth_curve(clustered):
    inputs = np.linspace(0, 6, 100)[:, None]
    network = fit_radial(inputs, 50 + np.sin(inputs[:, 0]), 12, clustered, 2, np.random.default_rng(0))
    assert network.predict(inputs + 0.01) == pytest.approx(50 + np.sin(inputs[:, 0] + 0.01), abs=0.03)
    assert clustered or np.isin(network.centres, inputs).all()


def test_identical_samples_give_their_mean():
    network = fit_radial(np.ones((6, 2)), np.arange(6.0), 3, True, 1, np.random.default_rng(0))
    assert network.predict(np.ones((1, 2))) == pytest.approx([2.5])
