import numpy as np
import pytest

from forecasting.explanations.calculator import work_through
from forecasting.formatting.equations import element_kinds, rounded_expression
from forecasting.learners.abductive_network import Element, Network, Scale
from forecasting.methods.daily.gmdh.readable import ReadableNetwork

SCALES = Scale(4000, 400), Scale(20, 5), Scale(0.5, 0.5)
CURVED = Element(0.1, ((0,), (1,), (2,), (1, 1), (1, 2), (2, 2)), (0.5, 0.2, 0.4, 0.3, 0.1, 0.05), -1, 2)
NETWORK = Network(("L24", "ETmax", "WRK"), SCALES, (CURVED,), Scale(5000, 800))


def by_equations(values, factor):
    known = {**dict(zip(NETWORK.inputs, values, strict=True)), "F": factor}
    return work_through(NETWORK.equations("Load", {"L24": "F*L24"}), known)["Load"] / factor


@pytest.mark.parametrize("values", [(4100.0, 24.0, 1.0), (3000.0, 17.0, 0.0), (4500.0, 44.0, 1.0)])
def test_the_polynomial_and_the_contributions_give_the_networks_result_even_past_a_bound(values):
    readable, expected = ReadableNetwork(NETWORK, ["L24"], 1.04), by_equations(values, 1.04)
    polynomial = readable.polynomial(np.array(values))
    assert work_through([polynomial], dict(zip(NETWORK.inputs, values, strict=True)))["Load"] == pytest.approx(expected)
    assert sum(readable.contributions(np.array(values)).values()) == pytest.approx(expected)


def test_the_polynomial_is_in_the_inputs_own_units():
    assert rounded_expression(ReadableNetwork(NETWORK, ["L24"]).polynomial().expression) == (
        "4800 + 1*(L24 - 4000) + 16*(ETmax - 20) + 640*WRK + 9.6*(ETmax - 20)**2 + 32*(ETmax - 20)*WRK"
    )


def test_effects_and_slopes_are_in_load_for_each_unit():
    readable, values = ReadableNetwork(NETWORK, ["L24"]), np.array([4100.0, 24, 1])
    assert readable.sensitivities(values) == pytest.approx({"L24": 1, "ETmax": 16 + 9.6 * 8 + 32, "WRK": 640 + 32 * 4})
    assert readable.contributions(values)["L24"] == pytest.approx(100)
    assert readable.contributions(values)["baseline"] == pytest.approx(5080)


def test_a_long_polynomial_is_left_out():
    cubes = [Element(0, ((last,), (last,) * 3), (1, 0.1), -9, 9) for last in (3, 4, 5)]
    assert ReadableNetwork(Network(NETWORK.inputs, SCALES, (CURVED, *cubes), Scale(0, 1)), []).polynomial() is None


def test_only_a_networks_lines_have_kinds():
    assert [*element_kinds(each.name for each in NETWORK.equations("Load"))] == ["X", "Triple"]
    assert element_kinds(["X1", "Trend"]) == {}
