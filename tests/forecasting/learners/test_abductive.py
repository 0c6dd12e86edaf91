import numpy as np
import pytest

from forecasting.explanations.calculator import work_through
from forecasting.learners.abductive import grow_network, predicted_squared_error
from forecasting.learners.abductive_classical import grow_classical_network, regularity
from forecasting.learners.abductive_network import Element, Network, NetworkBank, Scale

NAMES = list("abcdef")
GROWERS = [grow_network, grow_classical_network]


def sample(seed, count=600):
    random = np.random.default_rng(seed)
    values = random.uniform(-2, 2, (6, count))
    return values, 100 + 5 * values[0] + 3 * values[1] * values[2] + values[0] ** 3 + random.normal(0, 0.1, count)


def predict(network, values):
    bank = NetworkBank([network])
    return bank.predict(values[[NAMES.index(name) for name in bank.inputs]])[0]


def test_the_criteria_follow_equations_2_and_3():
    assert predicted_squared_error(0.1, 10, 1000, 0.5, cpm=5) == pytest.approx(0.15)
    assert regularity(np.array([3.0, 4]), np.array([3.0, 3])) == pytest.approx(0.2)


def test_the_network_of_figure_2_gives_what_its_published_equations_give():
    normalisers = tuple(
        Scale(shift / gain, 1 / gain) for shift, gain in ((4.52, 0.00303), (4.66, 0.00295), (5.61, 0.00315))
    )
    triple = Element(0, ((0,), (2,), (0, 1), (0, 2), (1, 2)), (0.125, 0.868, -0.115, 0.0506, 0.0582), -9, 9)
    network = Network(("L3", "L20", "L24"), normalisers, (triple,), Scale(1600, 312))
    x1, x2, x3 = -4.52 + 0.00303 * 1700, -4.66 + 0.00295 * 2400, -5.61 + 0.00315 * 2000
    published = 1600 + 312 * (0.125 * x1 + 0.868 * x3 - 0.115 * x1 * x2 + 0.0506 * x1 * x3 + 0.0582 * x2 * x3)
    assert NetworkBank([network]).predict(np.array([[1700.0], [2400], [2000]])).item() == pytest.approx(published)
    assert triple.kind == "triple"


def test_finds_the_inputs_and_terms_that_matter_and_no_others():
    network = grow_network(NAMES, *sample(0))
    values, target = sample(1)
    assert network.inputs == ("a", "b", "c")
    assert network.coefficients <= 8
    assert np.abs(predict(network, values) - target).mean() < 0.05 * target.std()


def test_the_classical_algorithm_adds_layers_to_reach_three_inputs():
    network = grow_classical_network(NAMES, *sample(0))
    values, target = sample(1)
    assert max(network.layers) > 1
    assert np.abs(predict(network, values) - target).mean() < 0.15 * target.std()


def test_a_higher_penalty_gives_a_simpler_network():
    sizes = [grow_network(NAMES, *sample(0), cpm=cpm).coefficients for cpm in (0.01, 100)]
    assert sizes[0] > sizes[1]


def test_one_linear_input_gives_a_wire():
    values, _ = sample(0)
    assert [each.kind for each in grow_network(NAMES, values, 3 * values[4]).elements] == ["wire"]


@pytest.mark.parametrize("grow", GROWERS)
@pytest.mark.parametrize("scale", [1, 50])
def test_the_equations_are_the_network_within_and_beyond_training(grow, scale):
    network, values = grow(NAMES, *sample(0)), scale * sample(1, 10)[0]
    for column, expected in zip(values.T, predict(network, values), strict=True):
        found = work_through(network.equations("Load"), dict(zip(NAMES, column.tolist(), strict=True)))
        assert found["Load"] == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("grow", GROWERS)
def test_far_outside_training_a_network_goes_on_in_a_straight_line(grow):
    far = predict(grow(NAMES, *sample(0)), np.ones((6, 1)) * [1000, 2000, 3000])
    assert far[2] - far[1] == pytest.approx(far[1] - far[0])


@pytest.mark.parametrize("grow", GROWERS)
def test_constant_data_gives_the_mean(grow):
    values, target = sample(0, 30)
    assert predict(grow(NAMES, values, np.full(30, 5.0)), values) == pytest.approx(5)
    assert predict(grow(NAMES, np.ones_like(values), target), values) == pytest.approx(target.mean(), rel=1e-5)
